package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LearnSketchTest {
  private static final int N = 3000;
  private static final int D = 40;
  private static final double[] B = new Random(0).doubles(N, 0.1, 0.9).toArray();

  /** Every row has length 1, but only each 100th has entries in the last 30 columns. */
  private static LocalMatrix features(long seed) {
    Random random = new Random(seed);
    double[][] a = new double[N][];
    for (int i = 0; i < N; i++) {
      int filled = i % 100 == 0 ? D : 10;
      double[] row = new double[D];
      Arrays.setAll(row, j -> j < filled ? random.nextGaussian() : 0);
      double length = Math.sqrt(Arrays.stream(row).map(entry -> entry * entry).sum());
      a[i] = Arrays.stream(row).map(entry -> entry / length).toArray();
    }
    return LocalMatrix.of(a);
  }

  private static LearnedSketch learned(Solver solver, Problem problem) {
    SolverSession session = solver.session();
    assertThat(session.solve(problem).status()).isEqualTo(Status.CONVERGED);
    return session.learnSketch(SketchSize.perColumn(6));
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void oneSolveFindsTheRowsThatMatterInTheNext(Loss loss) {
    LearnedSketch sketch =
        learned(Solver.create(), Problem.of(loss, features(1), B).withIntercept().withRidge(1e-3));
    assertThat(sketch.sketchRows()).isEqualTo(6 * D);
    assertThat(SketchQuality.of(sketch, features(2), 0).contraction()).isLessThan(0.25);
    assertThat(SketchQuality.of(RandomSketch.sjlt(), features(2), 0).contraction())
        .isGreaterThan(0.33);
  }

  @Test
  void aSketchedFactorServesAndTheThreadCountChangesNothing() {
    Problem problem = Problem.leastSquares(features(1), B);
    Solver.Builder solver = Solver.builder().sketch(RandomSketch.sjlt());
    LearnedSketch sketch = learned(solver.threads(3).build(), problem);
    assertThat(SketchQuality.of(sketch, features(2), 0).contraction()).isLessThan(0.25);
    assertThat(learned(solver.threads(1).build(), problem).positions(0))
        .isEqualTo(sketch.positions(0));
  }

  @Test
  void theChosenSizeSolvesTheNextProblemWithoutFallingBack() {
    SolverSession session = Solver.create().session();
    assertThatThrownBy(session::learnSketch).isInstanceOf(InvalidInputException.class);
    session.solve(Problem.leastSquares(features(1), B));
    LearnedSketch sketch = session.learnSketch();
    assertThat(sketch.sketchRows()).isBetween(3 * D, N / 2);
    Solution next =
        Solver.builder().sketch(sketch).build().solve(Problem.leastSquares(features(2), B));
    assertThat(next.sketch()).isEqualTo("learned");
    assertThat(next.passes()).isLessThan(20);
  }

  @Test
  void aProblemWithNothingToLearnSpreadsTheRowsEvenly() {
    SolverSession session = Solver.create().session();
    session.solve(Problem.leastSquares(new double[12][1], new double[12]));
    assertThat(session.learnSketch().positions(0))
        .containsExactly(0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2);
  }
}
