package io.github.hessketch.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NewtonRoundsTest {
  private static final int N = 200;
  private static final int D = 3;

  /** The first six rows are long, and so heavy at x = 0. At the optimum they have no curvature. */
  private static final List<DMatrixRMaj> MATRICES = matrices();

  private static List<DMatrixRMaj> matrices() {
    List<DMatrixRMaj> all = Fixtures.matrices(40, N, D, row -> row < 12 ? 4 : 0.3, 1);
    for (DMatrixRMaj a : all) {
      IntStream.range(0, N).forEach(row -> a.set(row, 0, row < 6 ? -12 : Math.sin(row)));
    }
    return all;
  }

  private static DMatrixRMaj targets(Loss loss, int index) {
    SplittableRandom random = new SplittableRandom(index);
    DMatrixRMaj b = new DMatrixRMaj(N, 1);
    int positive = loss == Loss.LOGISTIC ? 1 : 2;
    for (int row = 6; row < N; row++) {
      boolean likely = Math.sin(row) > 0;
      b.data[row] = random.nextDouble() < (likely ? 0.8 : 0.2) ? positive : 0;
    }
    return b;
  }

  /** Returns sqrt(D)A at the optimum. */
  private static DMatrixRMaj finalFactor(Loss loss, int index) {
    DMatrixRMaj a = MATRICES.get(index).copy();
    double[] b = targets(loss, index).data;
    double[] x =
        Solver.builder().direct().build().solve(Problem.of(loss, LocalMatrix.of(a), b)).x();
    double[] z = LocalMatrix.of(a).multiply(x);
    Arrays.setAll(
        a.data,
        k -> {
          double exp = Math.exp(z[k / D]);
          return a.data[k] * Math.sqrt(loss == Loss.POISSON ? exp : exp / (1 + exp) / (1 + exp));
        });
    return a;
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGISTIC", "POISSON"})
  void laterRoundsSuitTheHessiansThatNewtonReaches(Loss loss) {
    Family past = Fixtures.family(MATRICES.subList(0, 25)).withTargets(i -> targets(loss, i));
    SketchTrainer.Builder builder = SketchTrainer.builder().method(Method.HEAVY).rounds(10);
    LearnedSketch forLoss = builder.loss(loss).build().train(past).sketch();
    LearnedSketch forSquares = builder.loss(Loss.SQUARED).build().train(past).sketch();

    assertThat(forLoss.positions(0)).isEqualTo(forSquares.positions(0));
    assertThat(Arrays.stream(forLoss.positions(0), 0, 6)).anyMatch(bucket -> bucket < 5);
    assertThat(Arrays.stream(forLoss.positions(9), 0, 6)).allMatch(bucket -> bucket >= 5);
    List<DMatrixRMaj> unseen = IntStream.range(25, 40).mapToObj(i -> finalFactor(loss, i)).toList();
    assertThat(Fixtures.medianContraction(forLoss, 9, unseen))
        .isLessThan(Fixtures.medianContraction(forSquares, 9, unseen));
  }

  /** Grows as z^4 far from the target, so its curvature is not that of any loss of ours. */
  private record Quartic(double sign) implements RowLoss {
    @Override
    public double value(double z, double b) {
      return Math.pow(z - b, 2) / 2 + Math.pow(z - b, 4) / 12;
    }

    @Override
    public double derivative(double z, double b) {
      return z - b + Math.pow(z - b, 3) / 3;
    }

    @Override
    public double curvature(double z, double b) {
      return sign * (1 + Math.pow(z - b, 2));
    }
  }

  private static final List<DMatrixRMaj> EVEN =
      Fixtures.matrices(6, N, D, row -> row < 10 ? 3 : 1, 2);

  /** The first ten rows are long, and the first five of them are outliers. */
  private static Family withOutliers(double outlier) {
    return Fixtures.family(EVEN)
        .withTargets(
            i ->
                new DMatrixRMaj(
                    IntStream.range(0, N)
                        .mapToDouble(row -> row < 5 ? outlier : 1 + Math.sin(row) / 2)
                        .toArray()));
  }

  private static double[] heavyFrequency(RowLoss loss, double outlier, int rounds) {
    SketchTrainer.Builder builder =
        SketchTrainer.builder().method(Method.PLACED).loss(loss).rounds(rounds);
    return builder
        .build()
        .train(withOutliers(outlier))
        .sketch()
        .diagnostics()
        .get("heavy_frequency");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void eachLossWeighsRowsByItsOwnCurvature(int rounds) {
    double squared = Arrays.stream(heavyFrequency(Loss.SQUARED, 100, rounds), 0, 5).sum();
    assertThat(squared).isGreaterThan(2);
    assertThat(Arrays.stream(heavyFrequency(RowLoss.huber(2), 100, rounds), 0, 5))
        .containsOnly(0.0);
    assertThat(Arrays.stream(heavyFrequency(Loss.GAMMA, 1e-9, rounds), 0, 5)).containsOnly(0.0);
    assertThat(Arrays.stream(heavyFrequency(new Quartic(1), 100, rounds), 0, 5).sum())
        .isGreaterThan(squared);
  }

  @Test
  void aLossThatIsNotConvexIsRefused() {
    assertThatThrownBy(() -> heavyFrequency(new Quartic(-1), 1, 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("problem 1", "curvature");
  }

  @Test
  void badLabelsAreRefusedEvenForOneRound() {
    Family counts = Fixtures.family(MATRICES).withTargets(i -> targets(Loss.POISSON, i));
    SketchTrainer trainer =
        SketchTrainer.builder().method(Method.HEAVY).loss(Loss.LOGISTIC).build();
    assertThatThrownBy(() -> trainer.train(counts))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("problem 1");
  }
}
