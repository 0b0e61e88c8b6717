package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Direct solves that are large enough for a Gram matrix in single precision. */
class SinglePrecisionTest {
  private static final int ROWS = 40_000;
  private static final int COLUMNS = 520;

  @BeforeAll
  static void needsTheVectorKernels() {
    assumeTrue(Kernels.get().lanes() > 1);
  }

  /** The targets are A times known coefficients, so the best predictions are the targets. */
  private static Solution solveExactly(Consumer<double[]> spoil) {
    SplittableRandom random = new SplittableRandom(1);
    double[] entries = random.doubles((long) ROWS * COLUMNS).toArray();
    spoil.accept(entries);
    DenseMatrix a = DenseMatrix.wrap(entries, ROWS, COLUMNS);
    double[] b = a.multiply(random.doubles(COLUMNS, -1, 1).toArray());
    Solution solution = Solver.builder().direct().build().solve(Problem.leastSquares(a, b));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(Oracles.norm(Oracles.minus(a.multiply(solution.x()), b)))
        .isLessThan(1e-10 * Oracles.norm(b));
    return solution;
  }

  /** A Gram matrix in double precision would take two passes. */
  @Test
  void aFewMorePassesGiveAllDigits() {
    assertThat(solveExactly(entries -> {}).passes()).isBetween(4, 6);
  }

  @Test
  void columnsBeyondTheRangeOfFloatsAreSolvedInDoubles() {
    for (double scale : new double[] {1e30, 1e-30}) {
      Solution solution =
          solveExactly(
              entries -> {
                for (int at = 7; at < entries.length; at += COLUMNS) {
                  entries[at] *= scale;
                }
              });
      assertThat(solution.rank()).isEqualTo(COLUMNS);
    }
  }

  /** The sample that foresees the condition number does not have this row. */
  @Test
  void oneEnormousRowIsNoticedAfterwards() {
    solveExactly(
        entries -> {
          for (int j = 0; j < COLUMNS; j++) {
            entries[200 * COLUMNS + j] *= 1e6;
          }
        });
  }
}
