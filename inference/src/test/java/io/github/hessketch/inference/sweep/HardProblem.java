package io.github.hessketch.inference.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One synthetic problem, in doubles. Its fields are set once, by {@link ProblemGenerator}. */
final class HardProblem {
  final long number;

  /** Words for what is hard about it. */
  final List<String> traits = new ArrayList<>();

  /** The rows whose entries or weight were made enormous. */
  final List<Integer> dominant = new ArrayList<>();

  ExactLoss loss;
  double[][] a;

  /** By output, then by row. Logistic targets are in [0, 1]. */
  double[][] b;

  double[] weights;
  double[] offsets;
  boolean intercept;
  Restrictions restrictions;

  /**
   * If not null, the last column is twin[0] times the first plus twin[1], rounded. Such columns
   * count as dependent, so the oracle takes that column unrounded.
   */
  double[] twin;

  /** If not null, the minimiser that B was built around. */
  PlantedOptimum planted;

  HardProblem(long number) {
    this.number = number;
  }

  /** Even cases use only the losses, constraints and options of version 0.1.0. */
  boolean isBasic() {
    return number >= 0 && number % 2 == 0;
  }

  /** Half of the cases below 0 have the Tweedie loss, and their penalties have factors. */
  boolean hasTweedieOrFactors() {
    return number < 0;
  }

  int rows() {
    return a.length;
  }

  int columns() {
    return a[0].length;
  }

  /** The number of unknowns for each output; the intercept is the last. */
  int unknowns() {
    return columns() + (intercept ? 1 : 0);
  }

  double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  int[] weightedRows() {
    return IntStream.range(0, rows()).filter(i -> weight(i) > 0).toArray();
  }

  /** Returns an entry of A with the intercept's column. */
  double entry(int row, int column) {
    return column == columns() ? 1 : a[row][column];
  }

  /** Returns the rows that have weight, with the intercept's column. */
  Real[][] exactRows(int digits) {
    int[] kept = weightedRows();
    return Reals.matrix(kept.length, i -> exactRow(kept[i], digits));
  }

  private Real[] exactRow(int row, int digits) {
    Real[] exact = Reals.vector(unknowns(), j -> Real.of(entry(row, j), digits));
    if (twin != null) {
      exact[columns() - 1] = exact[0].times(twin[0]).plus(Real.of(twin[1]));
    }
    return exact;
  }

  String inFull() {
    return "%s%nA = %s%nb = %s%nweights = %s%noffsets = %s%n%s"
        .formatted(
            loss,
            Arrays.deepToString(a).replace("], ", "],\n     "),
            Arrays.deepToString(b),
            Arrays.toString(weights),
            Arrays.toString(offsets),
            restrictions);
  }

  @Override
  public String toString() {
    return "%s %dx%d %s".formatted(loss.formula(), rows(), columns(), String.join(" ", traits));
  }
}
