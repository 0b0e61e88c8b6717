package io.github.hessketch.inference.sweep;

import java.util.function.IntToDoubleFunction;

/** Ways to make a Gaussian matrix hard. */
enum MatrixFlaw {
  NONE,
  TWINS,
  NEAR_TWINS,
  ROUNDED_TWINS,
  RARE_INDICATOR,
  /** Indicators that sum to 1, and so depend on an intercept. */
  ONE_HOT,
  CONSTANT_COLUMN,
  MOSTLY_ZERO,
  /** Small whole numbers, with ties and repeated rows. */
  INTEGERS,
  POLYNOMIAL,
  OFFSET_COLUMNS,
  WIDE,
  DOMINANT_ROW,
  DOMINANT_ENTRY,
  FILL_VALUE;

  /** Whether it comes after the targets are drawn, as a fault in the data would. */
  boolean isOutlier() {
    return this == DOMINANT_ROW || this == DOMINANT_ENTRY || this == FILL_VALUE;
  }

  void apply(HardProblem problem, Dice dice) {
    double[][] a = problem.a;
    int n = problem.rows();
    int last = problem.columns() - 1;
    int row = dice.index(n);
    int column = dice.index(last + 1);
    switch (this) {
      case NONE, WIDE -> {}
      case TWINS -> {
        double factor = dice.among(1, 1, -1, 4);
        fill(a, last, i -> factor * a[i][0]);
      }
      case NEAR_TWINS -> {
        double apart = dice.magnitude(-10, -2);
        fill(a, last, i -> a[i][0] + apart * a[i][last]);
      }
      case ROUNDED_TWINS -> {
        double[] twin = {
          dice.among(1, 1.8, 0.3048), problem.intercept ? dice.among(32, 273.15) : 0
        };
        fill(a, last, i -> Math.fma(twin[0], a[i][0], twin[1]));
        problem.twin = twin;
      }
      case RARE_INDICATOR -> {
        int count = dice.between(1, 3);
        fill(a, column, i -> Math.floorMod(i - row, n) < count ? 1 : 0);
      }
      case ONE_HOT -> {
        for (double[] entries : a) {
          int level = dice.between(column, last);
          for (int j = column; j <= last; j++) {
            entries[j] = j == level ? 1 : 0;
          }
        }
      }
      case CONSTANT_COLUMN -> {
        double value = dice.among(0, 1, 0.1);
        fill(a, column, i -> value);
      }
      case MOSTLY_ZERO -> fillAll(a, (i, j) -> dice.chance(0.3) ? a[i][j] : 0);
      case INTEGERS -> fillAll(a, (i, j) -> Math.rint(a[i][j]) + 0.0);
      case POLYNOMIAL -> {
        double start = dice.among(-0.5, 0, 1, 10);
        int lowest = problem.intercept ? 1 : 0;
        fillAll(a, (i, j) -> StrictMath.pow(start + (i + 1.0) / n, j + lowest));
      }
      case OFFSET_COLUMNS -> {
        double[] offsets = Dice.vector(last + 1, j -> j < column ? 0 : dice.magnitude(1, 10));
        fillAll(a, (i, j) -> a[i][j] + offsets[j]);
      }
      case DOMINANT_ROW -> dominate(problem, row, dice);
      case DOMINANT_ENTRY -> a[row][column] = dice.sign() * dice.magnitude(3, 18);
      case FILL_VALUE -> {
        double value = dice.among(-9999, 1e20, -1e30, 9.96921e36);
        for (int count = dice.between(1, 3); count > 0; count--) {
          a[dice.index(n)][dice.chance(0.7) ? column : dice.index(last + 1)] = value;
        }
      }
    }
  }

  private static void dominate(HardProblem problem, int row, Dice dice) {
    double factor = dice.magnitude(3, dice.among(8, 16, 30));
    problem.dominant.add(row);
    problem.a[row] = Dice.vector(problem.columns(), j -> factor * problem.a[row][j]);
    if (problem.loss.inTargetUnits() && dice.chance(0.5)) {
      for (double[] targets : problem.b) {
        targets[row] *= factor;
      }
    }
  }

  private interface EntryRule {
    double at(int row, int column);
  }

  private static void fill(double[][] a, int column, IntToDoubleFunction entry) {
    for (int i = 0; i < a.length; i++) {
      a[i][column] = entry.applyAsDouble(i);
    }
  }

  private static void fillAll(double[][] a, EntryRule rule) {
    for (int j = 0; j < a[0].length; j++) {
      int column = j;
      fill(a, j, i -> rule.at(i, column));
    }
  }
}
