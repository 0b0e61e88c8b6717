package io.github.hessketch.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FourierFeaturesTest {
  private static final FourierFeatures SMALL =
      FourierFeatures.of(new double[] {1, -2}, new double[] {2, 0.5}, 3, 1.5, 42);

  private static DenseMatrix random(int rows, int columns) {
    return DenseMatrix.wrap(
        new Random(1).doubles((long) rows * columns, 5, 9).toArray(), rows, columns);
  }

  /** Saved models depend on these bits. The second list is the manual's definition, in Python. */
  @Test
  void theMapIsTheSameInEveryRelease() {
    assertThat(SMALL.transform(new double[] {0.25, 3}))
        .containsExactly(-0.5491837192487887, -0.1005445743003106, -0.3762692234369679)
        .containsExactly(
            new double[] {-0.5491837192487892, -0.10054457430031066, -0.3762692234369687},
            within(1e-14));
  }

  @Test
  void productsOfFeaturesApproachTheGaussianKernel() {
    double[] deviations = {2, 0.5, 10};
    FourierFeatures features = FourierFeatures.of(new double[] {1, 2, 3}, deviations, 40_000, 2, 7);
    double[] origin = features.transform(new double[] {4, 2, -5});
    for (double step : new double[] {0, 0.5, 1, 2, 5}) {
      double[] other = features.transform(new double[] {4 + 2 * step, 2 - step / 2, 10 * step - 5});
      // The standard error is at most 1/√D, which is 0.005.
      assertThat(Vectors.dot(origin, other))
          .isCloseTo(Math.exp(-3 * step * step / 8), within(0.02));
    }
  }

  @Test
  void everyWayToTheFeaturesGivesTheSameBits() {
    DenseMatrix rows = random(203, 5);
    FourierFeatures features = FourierFeatures.of(rows, 37, 9, 3).withWidth(0.7);
    double[] held = features.transform(rows).toEjml().data;
    assertThat(features.view(rows).toEjml().data).containsExactly(held);
    assertThat(features.transform(rows, new double[203 * 37], 5).toEjml().data)
        .containsExactly(held);
    FourierFeatures restored =
        FourierFeatures.of(features.means(), features.deviations(), 37, 0.7, 3);
    double[] row = new double[5];
    rows.copyRow(202, row);
    assertThat(restored.transform(row))
        .containsExactly(Arrays.copyOfRange(held, 202 * 37, 203 * 37));
  }

  @Test
  void columnsAreStandardisedAndAConstantOneHasNoEffect() {
    LocalMatrix rows = LocalMatrix.of(new double[][] {{0.1, 1}, {0.1, 3}, {0.1, 8}});
    FourierFeatures features = FourierFeatures.of(rows, 10, 1, 0);
    assertThat(features.means()).containsExactly(0.1, 4);
    assertThat(features.deviations()).containsExactly(0, Math.sqrt(26.0 / 3));
    assertThat(features.transform(new double[] {7, 2}))
        .containsExactly(features.transform(new double[] {0.1, 2}));
  }

  @Test
  void farRowsStayBoundedAndMissingOnesAreNotHidden() {
    for (double far = 1e10; far < 1e300; far *= 37) {
      assertThat(Vectors.largest(SMALL.transform(new double[] {far, 0}))).isLessThan(0.82);
    }
    assertThat(SMALL.transform(new double[] {Double.NaN, 0})[0]).isNaN();
    assertThat(SMALL.transform(new double[] {0, Double.NEGATIVE_INFINITY})[2]).isNaN();
  }

  @Test
  void badInputIsNamed() {
    assertThatThrownBy(() -> SMALL.withWidth(0)).hasMessageContaining("width");
    assertThatThrownBy(() -> SMALL.transform(new double[3])).hasMessageContaining("take 2 columns");
    assertThatThrownBy(() -> FourierFeatures.of(random(3, 2), 0, 1, 0))
        .hasMessageContaining("at least 1");
    assertThatThrownBy(
            () -> FourierFeatures.of(LocalMatrix.of(new double[][] {{1, Double.NaN}}), 4, 1, 0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("row 1, column 2");
  }
}
