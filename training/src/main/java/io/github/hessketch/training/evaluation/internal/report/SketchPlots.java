package io.github.hessketch.training.evaluation.internal.report;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.evaluation.internal.Statistics;
import io.github.hessketch.training.evaluation.internal.report.Chart.Series;
import io.github.hessketch.training.evaluation.internal.report.Chart.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The charts of what a sketch file records about its training. */
public final class SketchPlots {
  /** About the width of the plot in pixels. More bars than this merge into a block. */
  private static final int MOST_BARS = 600;

  /** The running median reaches this many steps to each side, or a tenth of a short run. */
  private static final int SMOOTHING_REACH = 12;

  private SketchPlots() {}

  public static Optional<Chart> trainingCurve(LearnedSketch sketch) {
    String steps = sketch.rounds() > 1 ? "step, one round after another" : "step";
    return diagnostic(sketch, "training_loss")
        .map(
            loss ->
                new Chart(
                    Style.CURVE,
                    "Training curve",
                    steps,
                    "loss",
                    withKeptStep(
                        sketch,
                        Series.counted("each batch", loss),
                        Series.counted("running median", runningMedian(loss)))));
  }

  /** The first round's median contraction on the validation problems, as it descended. */
  public static Optional<Chart> validationCurve(LearnedSketch sketch) {
    double[] steps = diagnostic(sketch, "validation_steps").orElse(new double[0]);
    return diagnostic(sketch, "validation_contractions")
        .filter(contractions -> contractions.length == steps.length)
        .map(
            contractions ->
                new Chart(
                    Style.CURVE,
                    "Validation",
                    "step",
                    "contraction",
                    withKeptStep(sketch, new Series("held-out problems", steps, contractions))));
  }

  /** Adds an upright line, as high as the first series, at the step whose values were kept. */
  private static List<Series> withKeptStep(LearnedSketch sketch, Series... lines) {
    List<Series> all = new ArrayList<>(List.of(lines));
    String kept = sketch.metadata().getOrDefault("stop_step", "").split(",", -1)[0];
    if (kept.matches("[0-9]{1,9}")) {
      DoubleSummaryStatistics range = Arrays.stream(lines[0].y()).summaryStatistics();
      double step = Integer.parseInt(kept);
      all.add(
          new Series(
              "kept step",
              new double[] {step, step},
              new double[] {range.getMin(), range.getMax()}));
    }
    return all;
  }

  /** A bar for each row where they fit, and else the rows ranked, the most often heavy first. */
  public static Optional<Chart> heavyRows(LearnedSketch sketch) {
    return diagnostic(sketch, "heavy_frequency")
        .map(shares -> Arrays.stream(shares).map(s -> Double.isFinite(s) ? 100 * s : 0).toArray())
        .map(
            percentages -> {
              boolean bars = percentages.length <= MOST_BARS;
              return new Chart(
                  bars ? Style.BARS : Style.RANKING,
                  "How often each row is heavy",
                  bars ? "row" : "rows, ranked",
                  "% of training problems",
                  List.of(bars ? Series.counted("heavy", percentages) : ranked(percentages)));
            });
  }

  private static Optional<double[]> diagnostic(LearnedSketch sketch, String name) {
    return Optional.ofNullable(sketch.diagnostics().get(name)).filter(values -> values.length > 0);
  }

  private static double[] runningMedian(double[] values) {
    int reach = Math.min(SMOOTHING_REACH, values.length / 10);
    double[] medians = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      int from = Math.max(0, i - reach);
      int to = Math.min(values.length, i + reach + 1);
      medians[i] = Statistics.median(Arrays.copyOfRange(values, from, to));
    }
    return medians;
  }

  /** The corners of the staircase that the sorted values make. */
  private static Series ranked(double[] values) {
    double[] rising = Arrays.stream(values).sorted().toArray();
    int n = rising.length;
    int[] ranks =
        IntStream.rangeClosed(1, n)
            .filter(rank -> rank == 1 || rank == n || rising[n - rank + 1] != rising[n - rank - 1])
            .toArray();
    return new Series(
        "heavy",
        Arrays.stream(ranks).asDoubleStream().toArray(),
        Arrays.stream(ranks).mapToDouble(rank -> rising[n - rank]).toArray());
  }
}
