package io.github.hessketch.models.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.models.SketchQuality;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeveragePlacementTest {
  @ParameterizedTest
  @CsvSource({"10, 1e-12", "80, 0.3"})
  void probesFindTheHatMatrixsDiagonal(int d, double error) {
    int n = 500;
    Random random = new Random(1);
    DMatrixRMaj a = RandomMatrices_DDRM.rectangleGaussian(n, d, 0, 1, random);
    double[] weights = random.doubles(n).map(u -> Math.exp(6 * u)).toArray();
    RowSource source = LocalSource.of(a.copy()).withWeights(weights);
    double[] found =
        new RowLeverage(HessianFactor.of(source, 1), RowLeverage.PROBES, 0).of(source, 2);

    CommonOps_DDRM.multRows(Arrays.stream(weights).map(Math::sqrt).toArray(), a);
    DMatrixRMaj inverse = new DMatrixRMaj(d, n);
    CommonOps_DDRM.pinv(a, inverse);
    DMatrixRMaj hat = CommonOps_DDRM.mult(a, inverse, null);
    double squares = 0;
    for (int i = 0; i < n; i++) {
      squares += Math.pow(found[i] / hat.get(i, i) - 1, 2);
    }
    assertThat(Math.sqrt(squares / n)).isCloseTo(0, within(error));
  }

  @ParameterizedTest
  @CsvSource({"0, 200, 1.3", "0, 800, 1.3", "1, 200, 4"})
  void thePredictedContractionIsRightForEvenRowsAndElseCautious(
      double skew, int buckets, double slack) {
    Random random = new Random(2);
    DMatrixRMaj a = RandomMatrices_DDRM.rectangleGaussian(2000, 30, 0, 1, random);
    CommonOps_DDRM.multRows(random.doubles(2000).map(u -> Math.pow(u, -skew)).toArray(), a);
    RowSource source = LocalSource.of(a);
    double[] leverage = new RowLeverage(HessianFactor.of(source, 1), 30, 0).of(source, 1);
    double found =
        SketchQuality.of(BucketLoads.place(leverage, buckets, 0), LocalMatrix.of(a), 0)
            .contraction();
    Arrays.sort(leverage);
    assertThat(BucketLoads.contraction(leverage, buckets)).isBetween(found / 1.3, found * slack);
  }

  @Test
  void heavyRowsAreAloneAndUnseenRowsAreSpreadEvenly() {
    double[] leverage = new double[1000];
    leverage[17] = leverage[400] = leverage[999] = 1;
    int[] positions = BucketLoads.place(leverage, 23, 0).positions(0);
    int[] counts = new int[23];
    Arrays.stream(positions).forEach(bucket -> counts[bucket]++);
    assertThat(new int[] {positions[17], positions[400], positions[999]}).containsExactly(0, 1, 2);
    assertThat(Arrays.copyOf(counts, 3)).containsOnly(1);
    assertThat(Arrays.copyOfRange(counts, 3, 23)).containsOnly(49, 50);
  }
}
