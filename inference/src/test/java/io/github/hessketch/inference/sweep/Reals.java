package io.github.hessketch.inference.sweep;

import java.util.Arrays;
import java.util.function.IntFunction;

/** Textbook linear algebra on arrays of {@link Real}. */
final class Reals {
  private Reals() {}

  static Real[] vector(int length, IntFunction<Real> entry) {
    Real[] vector = new Real[length];
    Arrays.setAll(vector, entry);
    return vector;
  }

  static Real[][] matrix(int rows, IntFunction<Real[]> row) {
    Real[][] matrix = new Real[rows][];
    Arrays.setAll(matrix, row);
    return matrix;
  }

  static Real[] of(double[] values, int digits) {
    return vector(values.length, i -> Real.of(values[i], digits));
  }

  static double[] toDoubles(Real[] x) {
    return Arrays.stream(x).mapToDouble(Real::toDouble).toArray();
  }

  static Real sum(int count, IntFunction<Real> term) {
    Real sum = Real.ZERO;
    for (int i = 0; i < count; i++) {
      sum = sum.plus(term.apply(i));
    }
    return sum;
  }

  static Real dot(Real[] x, Real[] y) {
    return sum(x.length, i -> x[i].times(y[i]));
  }

  static Real largest(Real[] x) {
    return Arrays.stream(x).map(Real::abs).reduce(Real.ZERO, Real::max);
  }

  static Real[] scaled(Real[] x, Real factor) {
    return vector(x.length, i -> x[i].times(factor));
  }

  /** Returns x + t y. */
  static Real[] plus(Real[] x, Real t, Real[] y) {
    return vector(x.length, i -> x[i].plus(t.times(y[i])));
  }

  static Real[] minus(Real[] x, Real[] y) {
    return vector(x.length, i -> x[i].minus(y[i]));
  }

  static Real[] times(Real[][] a, Real[] x) {
    return vector(a.length, i -> dot(a[i], x));
  }

  static Real[] transposeTimes(Real[][] a, Real[] y) {
    return vector(a[0].length, j -> sum(a.length, i -> a[i][j].times(y[i])));
  }

  /** Returns A' diag(weights) A. */
  static Real[][] gram(Real[][] a, Real[] weights) {
    int d = a[0].length;
    Real[][] gram = new Real[d][d];
    for (int j = 0; j < d; j++) {
      int column = j;
      Real[] weighted = vector(a.length, i -> a[i][column].times(weights[i]));
      for (int k = 0; k <= j; k++) {
        int other = k;
        gram[j][k] = sum(a.length, i -> weighted[i].times(a[i][other]));
        gram[k][j] = gram[j][k];
      }
    }
    return gram;
  }

  static Real[][] plusDiagonal(Real[][] h, IntFunction<Real> diagonal) {
    Real[][] sum = matrix(h.length, j -> h[j].clone());
    for (int j = 0; j < h.length; j++) {
      sum[j][j] = h[j][j].plus(diagonal.apply(j));
    }
    return sum;
  }

  /** Solves a positive definite system by elimination. */
  static Real[] solve(Real[][] h, Real[] y) {
    int d = y.length;
    Real[][] upper = matrix(d, j -> h[j].clone());
    Real[] x = y.clone();
    for (int j = 0; j < d; j++) {
      if (upper[j][j].signum() <= 0) {
        throw new Undecided("a Hessian is singular at this precision");
      }
      for (int i = j + 1; i < d; i++) {
        Real factor = upper[j][i].over(upper[j][j]);
        for (int k = i; k < d; k++) {
          upper[i][k] = upper[i][k].minus(factor.times(upper[j][k]));
        }
        x[i] = x[i].minus(factor.times(x[j]));
      }
    }
    for (int j = d - 1; j >= 0; j--) {
      for (int k = j + 1; k < d; k++) {
        x[j] = x[j].minus(upper[j][k].times(x[k]));
      }
      x[j] = x[j].over(upper[j][j]);
    }
    return x;
  }
}
