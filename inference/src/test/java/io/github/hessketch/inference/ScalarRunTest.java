package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The build runs this module's tests twice. The second run is worthless on the same kernels. */
class ScalarRunTest {
  @Test
  @EnabledIfSystemProperty(named = "expected.kernels", matches = "scalar")
  void theSecondRunHasNoVectorKernels() {
    Problem line = Problem.leastSquares(new double[][] {{1}, {2}}, new double[] {2, 4});
    assertThat(Solver.create().solve(line).kernels()).isEqualTo("scalar");
  }
}
