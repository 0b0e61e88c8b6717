package io.github.hessketch.training.evaluation.internal.report;

import io.github.hessketch.inference.KernelTuner;
import io.github.hessketch.training.evaluation.internal.report.Chart.Series;
import io.github.hessketch.training.evaluation.internal.report.Chart.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Charts of a search over a kernel's widths and a penalty. */
public final class KernelCharts {
  private static final String LOSS = "held-out loss of a row";

  /** The charts span this many times the spread of the widths. Worse fits would flatten them. */
  private static final double RANGE = 3;

  private final KernelTuner.Result search;
  private final String penalty;
  private final double[] widths;

  /** The least loss at each width. */
  private final double[] least;

  private final double ceiling;

  public KernelCharts(KernelTuner.Result search, String penalty) {
    this.search = search;
    this.penalty = penalty;
    widths = search.widths();
    least = new double[widths.length];
    Arrays.setAll(least, w -> Arrays.stream(search.losses(w)).min().orElseThrow());
    DoubleSummaryStatistics range = Arrays.stream(least).summaryStatistics();
    double spread = range.getMax() - range.getMin();
    ceiling = spread > 0 ? range.getMin() + RANGE * spread : Double.POSITIVE_INFINITY;
  }

  /** The least loss at each width, with a grey line for each penalty that all widths tried. */
  public Chart byWidth() {
    double[] grid = search.penalties(0);
    boolean shared =
        IntStream.range(0, widths.length).allMatch(w -> Arrays.equals(search.penalties(w), grid));
    List<Series> lines = new ArrayList<>();
    for (int p = 0; shared && p < grid.length; p++) {
      int step = p;
      double[] losses = new double[widths.length];
      Arrays.setAll(losses, w -> search.losses(w)[step]);
      lines.add(new Series("", widths, visible(losses)));
    }
    lines.add(new Series("best " + penalty, widths, least));
    return new Chart(Style.PATH, "Loss by width", "kernel width", LOSS, lines);
  }

  /** A line for each width, of which the chosen one is named. */
  public Chart byPenalty() {
    List<Series> lines = new ArrayList<>();
    for (int w = 0; w < widths.length; w++) {
      lines.add(new Series("", search.penalties(w), visible(search.losses(w))));
    }
    double width = search.features().width();
    Series chosen = lines.remove(Arrays.binarySearch(widths, width));
    lines.add(new Series("width " + NumberText.significant(width, 6), chosen.x(), chosen.y()));
    return new Chart(Style.PATH, "Loss by " + penalty, penalty, LOSS, lines);
  }

  private double[] visible(double[] losses) {
    return Arrays.stream(losses).map(loss -> loss <= ceiling ? loss : Double.NaN).toArray();
  }
}
