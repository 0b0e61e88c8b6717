package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GuardTest {
  private static final int N = 320;
  private static final int D = 9;
  private static final LearnedSketch SKETCH = Examples.learned(6 * D, N, 1);
  private static final double[] B = Examples.gaussian(N, 2);

  /** Rows that share the sketch's fullest bucket carry the column space. */
  private static double[][] blindSpot() {
    int[] positions = SKETCH.positions(0);
    int[] crowded =
        IntStream.range(0, 6 * D)
            .mapToObj(bucket -> IntStream.range(0, N).filter(i -> positions[i] == bucket).toArray())
            .max(Comparator.comparingInt(rows -> rows.length))
            .orElseThrow();
    double[][] a = Examples.gaussian(N, D, 3);
    for (int j = 0; j < Math.min(D, crowded.length); j++) {
      a[crowded[j]][j] = 1e6;
    }
    return a;
  }

  @ParameterizedTest
  @EnumSource
  void aBlindSketchCostsNoAccuracy(Guard guard) {
    double[][] a = blindSpot();
    Solution solution =
        Solver.builder().sketch(SKETCH).guard(guard).build().solve(Problem.leastSquares(a, B));
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(Oracles.fitError(a, B, solution.x(), Oracles.shortest(a, B))).isLessThan(1e-10);
    assertThat(solution.sketch().equals("learned")).isEqualTo(guard == Guard.OFF);
    assertThat(solution.warnings().isEmpty()).isEqualTo(guard == Guard.OFF);
  }

  @Test
  void aPoorSketchFinishesWellBeforeTheIterationLimit() {
    double[][] a = Examples.gaussian(200, 20, 0);
    Arrays.setAll(a, i -> Arrays.stream(a[i]).map(entry -> entry * 200 / (i + 1)).toArray());
    Problem problem = Problem.poisson(a, Examples.targets(Loss.POISSON, a, 0));
    RandomSketch small = RandomSketch.countSketch().withRows(SketchSize.perColumn(3));
    Solution solution = Solver.builder().sketch(small).maxIterations(400).build().solve(problem);
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);

    assertThat(solution.x()).containsExactly(Solver.create().solve(problem).x(), within(1e-8));
  }

  @Test
  void constrainedAndNewtonSolvesFallBackToo() {
    double[][] a = blindSpot();
    double[] labels = Arrays.stream(B).map(Math::signum).toArray();
    for (Problem problem :
        List.of(
            Problem.leastSquares(a, B).inL1Ball(0.1), Problem.logistic(a, labels).withRidge(1))) {
      Solution solution = Solver.builder().sketch(SKETCH).build().solve(problem);
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      assertThat(solution.warnings())
          .singleElement()
          .asString()
          .contains("learned", "falling back");
      assertThat(solution.objective())
          .isCloseTo(Solver.create().solve(problem).objective(), withinPercentage(1e-10));
    }
  }

  @Property(tries = 300, seed = "1")
  void noValuesLeadToAWrongAnswer(@ForAll long seed, @ForAll Guard guard, @ForAll boolean ball) {
    Random random = new Random(seed);
    double[] values = SKETCH.values(0);
    double all = random.nextBoolean() ? 1 : Math.pow(10, random.nextInt(-20, 20));
    Arrays.setAll(values, i -> all * values[i]);
    for (int wild = random.nextInt(4); wild > 0; wild--) {
      values[random.nextInt(N)] *= Math.pow(10, random.nextInt(-5, 25));
    }
    double[][] a = Examples.gaussian(N, D, seed);
    Problem problem = ball ? Problem.leastSquares(a, B).inL1Ball(0.2) : Problem.leastSquares(a, B);
    LearnedSketch sketch =
        LearnedSketch.of(6 * D, new int[][] {SKETCH.positions(0)}, new double[][] {values});
    Solution solution = Solver.builder().sketch(sketch).guard(guard).build().solve(problem);
    if (guard != Guard.OFF || solution.status() == Status.CONVERGED) {
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      double[] best = ball ? Solver.create().solve(problem).x() : Oracles.shortest(a, B);
      assertThat(Oracles.fitError(a, B, solution.x(), best)).as("%s", solution).isLessThan(2e-10);
    }
  }

  @Test
  void estimatesAreExactWhenTheReferenceIsTheMatrix() {
    LocalMatrix orthonormal = LocalMatrix.of(Examples.conditioned(N, D, 1, 4));
    double[] values = SingularOps_DDRM.singularValues(SKETCH.apply(orthonormal, 0));
    SketchEstimate estimate = SketchEstimate.of(SKETCH, orthonormal, 0);
    assertThat(estimate.z1()).isCloseTo(values[D - 1] * values[D - 1], within(1e-12));
    assertThat(estimate.z2())
        .isCloseTo(
            Arrays.stream(values).map(v -> Math.abs(v * v - 1)).max().orElseThrow(), within(1e-12));
  }

  @Test
  void estimatesAreCloseWhenTheReferenceIsASketch() {
    LocalMatrix a = LocalMatrix.of(Examples.conditioned(5000, D, 1e6, 4));
    SketchQuality quality = SketchQuality.of(RandomSketch.sjlt(), a, 0);
    assertThat(SketchEstimate.of(RandomSketch.sjlt(), a, 0).z1())
        .isCloseTo(Math.pow(quality.smallest(), 2), withinPercentage(30));
  }

  @Test
  void theWrongRowCountIsRefused() {
    Problem problem = Problem.leastSquares(Examples.gaussian(300, D, 1), new double[300]);
    assertThatThrownBy(() -> Solver.builder().sketch(SKETCH).build().solve(problem))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("320", "300");
  }
}
