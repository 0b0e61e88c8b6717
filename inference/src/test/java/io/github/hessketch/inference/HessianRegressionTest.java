package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class HessianRegressionTest {
  private static final double[] Y = Examples.gaussian(6, 2);

  private static double[][] gram(double[][] a) {
    DMatrixRMaj matrix = new DMatrixRMaj(a);
    return CommonOps_DDRM.multTransA(matrix, matrix, null).get2DData();
  }

  @Property(tries = 40, seed = "1")
  void solvesTheSystem(
      @ForAll long seed,
      @ForAll boolean descent,
      @ForAll boolean tall,
      @ForAll Route.Layout layout) {
    double[][] a = Examples.conditioned(tall ? 2000 : 300, 6, 100, seed);
    HessianRegression.Builder builder =
        HessianRegression.builder().sketch(Examples.learned(90, a.length, seed));
    Solution solution =
        (descent ? builder.stableSteps() : builder)
            .build()
            .solve(new Route(Route.Hessian.LEARNED, layout).matrix(a), Y);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(Oracles.norm(Oracles.minus(Oracles.times(gram(a), solution.x()), Y)))
        .isLessThan(1.1e-10 * Oracles.norm(Y));
  }

  @Test
  void aSingularSystemGetsItsShortestLeastSquaresSolution() {
    double[][] a = Examples.gaussian(300, 6, 3);
    Arrays.stream(a).forEach(row -> row[5] = row[0] - 2 * row[1]);
    Solution solution = HessianRegression.builder().build().solve(LocalMatrix.of(a), Y);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.rank()).isEqualTo(5);
    assertThat(solution.warnings()).singleElement().asString().contains("singular");
    assertThat(solution.x()).containsExactly(Oracles.shortest(gram(a), Y), within(1e-11));
    assertThat(solution.objective())
        .isCloseTo(
            Oracles.norm(Oracles.minus(Oracles.times(gram(a), solution.x()), Y)), within(1e-9));
  }

  @Test
  void thePapersStepDivergesWithAPoorSketchWhereTheStableOneDoesNot() {
    LocalMatrix a = LocalMatrix.of(Examples.gaussian(300, 6, 3));
    HessianRegression.Builder builder =
        HessianRegression.builder()
            .sketch(RandomSketch.countSketch().withRows(SketchSize.rows(14)))
            .guard(Guard.OFF)
            .maxIterations(50_000);
    assertThat(builder.paperSteps().build().solve(a, Y).status()).isEqualTo(Status.DIVERGED);
    assertThat(builder.stableSteps().build().solve(a, Y).status()).isEqualTo(Status.CONVERGED);
  }

  @Test
  void theBetterPreconditionerIsChosen() {
    double[][] a = Examples.gaussian(300, 6, 3);
    int[][] ownBuckets = {IntStream.range(0, 300).toArray()};
    double[] uneven = IntStream.range(0, 300).mapToDouble(i -> i == 0 ? 1000 : 1).toArray();
    for (double[] values : List.of(Oracles.ones(300), uneven)) {
      Solution solution =
          HessianRegression.builder()
              .sketch(LearnedSketch.of(300, ownBuckets, new double[][] {values}))
              .build()
              .solve(LocalMatrix.of(a), Y);
      assertThat(solution.sketch()).isEqualTo(values[0] == 1 ? "learned" : "countsketch");
    }
  }
}
