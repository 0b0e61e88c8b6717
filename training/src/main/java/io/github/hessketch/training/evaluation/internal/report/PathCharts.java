package io.github.hessketch.training.evaluation.internal.report;

import io.github.hessketch.inference.CrossValidation;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.training.evaluation.internal.report.Chart.Series;
import io.github.hessketch.training.evaluation.internal.report.Chart.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Charts of a path of penalties or radii. */
public final class PathCharts {
  /** As many as the palette has colours and the legend has room. */
  private static final int NAMED = 4;

  private static final int LONGEST_NAME = 14;

  /** More lines than this merge into a grey area. */
  private static final int DRAWN = 60;

  private PathCharts() {}

  /** The held-out loss and its standard error. */
  public static Chart heldOutLoss(CrossValidation search, String penalty) {
    double[] x = search.penalties();
    List<Series> lines = new ArrayList<>();
    lines.add(new Series("", x, Vectors.plus(search.losses(), -1, search.standardErrors())));
    lines.add(new Series("", x, Vectors.plus(search.losses(), 1, search.standardErrors())));
    lines.add(new Series("mean", x, search.losses()));
    lines.add(choice(search, lines));
    return new Chart(Style.PATH, "Cross-validation", penalty, "held-out loss of a row", lines);
  }

  /** The mean of the folds' coefficients, in the units that the penalty saw. */
  public static Chart coefficients(CrossValidation search, String penalty, List<String> names) {
    int outputs = search.solution().coefficients().numCols;
    DMatrixRMaj path = standardised(search.coefficientPath(), outputs, search.deviations());
    List<Series> lines = lines(search.penalties(), path, outputs, names);
    lines.add(choice(search, lines));
    String axis = axis(search.deviations()) + (search.folds() > 1 ? ", mean over the folds" : "");
    return new Chart(Style.PATH, "Coefficient paths", penalty, axis, lines);
  }

  /**
   * Takes a row for each step, which holds X row by row. There may be no names. With the columns'
   * standard deviations, it plots each coefficient times its own.
   */
  public static Chart coefficients(
      double[] steps,
      DMatrixRMaj path,
      int outputs,
      String varied,
      List<String> names,
      Optional<double[]> deviations) {
    List<Series> lines = lines(steps, standardised(path, outputs, deviations), outputs, names);
    return new Chart(Style.PATH, "Coefficient paths", varied, axis(deviations), lines);
  }

  private static String axis(Optional<double[]> deviations) {
    return deviations.isPresent() ? "standardised coefficient" : "coefficient";
  }

  private static DMatrixRMaj standardised(
      DMatrixRMaj path, int outputs, Optional<double[]> deviations) {
    DMatrixRMaj scaled = path.copy();
    deviations.ifPresent(
        sigma -> Arrays.setAll(scaled.data, p -> path.data[p] * sigma[p % path.numCols / outputs]));
    return scaled;
  }

  /** The coefficients that grow largest, the largest last so that they are drawn on top. */
  private static List<Series> lines(
      double[] steps, DMatrixRMaj path, int outputs, List<String> names) {
    double[] sizes = new double[path.numCols];
    Arrays.setAll(sizes, j -> Vectors.largest(column(path, j)));
    List<Integer> rising =
        IntStream.range(0, sizes.length)
            .boxed()
            .sorted(Comparator.comparing(j -> sizes[j]))
            .toList();
    List<Series> lines = new ArrayList<>();
    for (int place = Math.max(0, sizes.length - DRAWN); place < sizes.length; place++) {
      int j = rising.get(place);
      String name = names.isEmpty() ? "column " + (j / outputs + 1) : names.get(j / outputs);
      if (name.length() > LONGEST_NAME) {
        // The end of an indicator's name is its level.
        name = "…" + name.substring(name.length() - LONGEST_NAME + 1);
      }
      name += outputs > 1 ? " (" + (j % outputs + 1) + ")" : "";
      lines.add(new Series(place >= sizes.length - NAMED ? name : "", steps, column(path, j)));
    }
    return lines;
  }

  private static double[] column(DMatrixRMaj path, int j) {
    return CommonOps_DDRM.extractColumn(path, j, null).data;
  }

  /** An upright line across the others. */
  private static Series choice(CrossValidation search, List<Series> others) {
    DoubleSummaryStatistics range =
        others.stream()
            .flatMapToDouble(line -> Arrays.stream(line.y()))
            .filter(Double::isFinite)
            .summaryStatistics();
    double[] x = {search.penalty(), search.penalty()};
    return new Series("chosen", x, new double[] {range.getMin(), range.getMax()});
  }
}
