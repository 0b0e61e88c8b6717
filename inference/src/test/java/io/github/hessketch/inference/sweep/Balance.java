package io.github.hessketch.inference.sweep;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Scales, all powers of 2, that give each column a median near 1 and each row a maximum near 1. */
final class Balance {
  /** The solver's cutoff is 1e-13; a pivot can exceed the least singular value some times over. */
  private static final int GREY_DIGITS = 11;

  final double[] columns;

  /** For the rows that have weight. */
  final double[] rows;

  /** The decimal digits that the rows' scales span. */
  final int spread;

  Balance(HardProblem problem) {
    int[] kept = problem.weightedRows();
    columns = new double[problem.unknowns()];
    Arrays.setAll(
        columns, j -> median(Arrays.stream(kept).mapToDouble(i -> problem.entry(i, j)).toArray()));
    rows = Arrays.stream(kept).mapToDouble(i -> largest(problem, i)).toArray();
    spread = span(rows);
  }

  /** Returns the decimal digits from the least of some positive numbers, or 1, to the greatest. */
  static int span(double[] values) {
    double most = Arrays.stream(values).reduce(1, Math::max);
    return (int) Math.log10(most / Arrays.stream(values).filter(v -> v > 0).reduce(1, Math::min));
  }

  /** Returns the lower median of the nonzero magnitudes, rounded to a power of 2. */
  static double median(double[] values) {
    double[] sizes = Arrays.stream(values).map(Math::abs).filter(v -> v > 0).sorted().toArray();
    return sizes.length == 0 ? 1 : powerOfTwo(sizes[(sizes.length - 1) / 2]);
  }

  private double largest(HardProblem problem, int row) {
    return powerOfTwo(
        IntStream.range(0, columns.length)
            .mapToDouble(j -> Math.abs(problem.entry(row, j)) / columns[j])
            .reduce(0, Math::max));
  }

  private static double powerOfTwo(double size) {
    return size == 0 ? 1 : Math.scalb(1.0, Math.getExponent(size));
  }

  Real[][] apply(Real[][] a) {
    return Reals.matrix(
        a.length, i -> Reals.vector(columns.length, j -> a[i][j].times(1 / rows[i] / columns[j])));
  }

  /**
   * Requires each combination of the columns to be either exactly 0 or well above the cutoff for
   * dependence, and returns the rank. In between, more than one answer is right.
   */
  int clearRank(HardProblem problem) {
    int digits = 70 + 2 * spread;
    Real[][] a = apply(problem.exactRows(digits));
    Real[][] gram = Reals.gram(a, Reals.vector(a.length, i -> Real.ONE));
    int d = gram.length;
    Real[] squares = Reals.vector(d, j -> gram[j][j].max(Real.tenTo(-4 * digits)));
    for (int rank = 0; rank < d; rank++) {
      Real[] left = Reals.vector(d, j -> gram[j][j].over(squares[j]));
      int best = IntStream.range(0, d).reduce(0, (j, k) -> left[j].below(left[k]) ? k : j);
      if (left[best].below(Real.tenTo(25 - digits))) {
        return rank;
      }
      if (left[best].below(Real.tenTo(-2 * GREY_DIGITS))) {
        throw new Undecided("columns are nearly dependent, close to the cutoff");
      }
      Real[] pivotRow = gram[best];
      Arrays.setAll(
          gram, j -> Reals.plus(gram[j], pivotRow[j].over(pivotRow[best]).negate(), pivotRow));
    }
    return d;
  }
}
