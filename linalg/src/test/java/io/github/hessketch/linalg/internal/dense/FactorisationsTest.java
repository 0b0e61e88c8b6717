package io.github.hessketch.linalg.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FactorisationsTest {
  static List<Factorisations> both() {
    return List.of(JavaFactorisations.INSTANCE, new OpenBlasFactorisations());
  }

  private static DMatrixRMaj random(int rows, int columns) {
    return RandomMatrices_DDRM.rectangle(rows, columns, -1, 1, new Random(rows));
  }

  private static DMatrixRMaj gram(DMatrixRMaj a) {
    return CommonOps_DDRM.multTransA(a, a, null);
  }

  @ParameterizedTest
  @MethodSource("both")
  void factorsMultiplyBack(Factorisations factorisations) {
    for (DMatrixRMaj a : List.of(random(230, 60), random(5, 8), random(30, 55), random(1, 1))) {
      double[] before = a.data.clone();
      assertThat(gram(factorisations.triangle(a)).data)
          .containsExactly(gram(a).data, within(1e-12));
      DMatrixRMaj r = factorisations.triangle(a);
      assertThat(gram(factorisations.merge(r, r)).data)
          .containsExactly(Vectors.times(2, gram(a).data), within(1e-12));
      Factorisations.Svd svd = factorisations.svd(a);
      assertThat(Vectors.times(-1, svd.values)).isSorted();
      assertThat(factorisations.singularValues(a)).containsExactly(svd.values, within(1e-12));
      CommonOps_DDRM.multCols(svd.u, svd.values);
      assertThat(factorisations.multiply(svd.u, svd.vTransposed).data)
          .containsExactly(a.data, within(1e-12));
      assertThat(a.data).containsExactly(before);
    }
    DMatrixRMaj definite = gram(random(90, 60));
    assertThat(gram(factorisations.cholesky(definite)).data)
        .containsExactly(definite.data, within(1e-12));
    definite.set(30, 30, -1);
    assertThat(factorisations.cholesky(definite)).isNull();
  }

  @Property(tries = 100, seed = "1")
  void theFactorFindsTheRankAndTheShortestSolution(
      @ForAll @IntRange(min = 1, max = 12) int rank, @ForAll @IntRange(max = 6) int extra) {
    int d = rank + extra;
    DMatrixRMaj a = CommonOps_DDRM.mult(random(40, rank), random(rank, d), null);
    HessianFactor factor = HessianFactor.of(LocalMatrix.of(a).source(), 1);
    DMatrixRMaj shortest = CommonOps_DDRM.multTransA(a, random(40, 1), null);
    assertThat(factor.rank()).isEqualTo(rank);
    assertThat(factor.solve(CommonOps_DDRM.mult(gram(a), shortest, null).data))
        .containsExactly(shortest.data, within(1e-7));
  }

  @Test
  void choleskyHasTheSameBitsOnAnyThreadCount() {
    DMatrixRMaj definite = gram(random(500, 410));
    double[][] alone = definite.get2DData();
    double[][] shared = definite.get2DData();
    assertThat(Cholesky.decompose(alone, 1) && Cholesky.decompose(shared, 3)).isTrue();
    assertThat(Arrays.deepEquals(alone, shared)).isTrue();
    for (int i = 0; i < alone.length; i++) {
      Arrays.fill(alone[i], 0, i, 0);
    }
    assertThat(MatrixFeatures_DDRM.isEquals(gram(new DMatrixRMaj(alone)), definite, 1e-11))
        .isTrue();
  }

  @Test
  void householderKeepsColumnsOfAnyScale() {
    DMatrixRMaj a = random(150, 50);
    double[] scales = new double[50];
    Arrays.setAll(scales, j -> j == 7 ? 0 : Math.scalb(1.0, (j % 3 - 1) * 900));
    CommonOps_DDRM.multCols(a, scales);
    DMatrixRMaj r = JavaFactorisations.INSTANCE.triangle(a);
    Arrays.setAll(scales, j -> j == 7 ? 1 : 1 / scales[j]);
    CommonOps_DDRM.multCols(a, scales);
    CommonOps_DDRM.multCols(r, scales);
    assertThat(gram(r).data).containsExactly(gram(a).data, within(1e-12));
  }

  @Test
  void aZeroColumnNeedsNoQrButATinyOneDoes() {
    DMatrixRMaj a = random(40, 5);
    CommonOps_DDRM.multCols(a, new double[] {0, 1, 0, 1, 1});
    HessianFactor factor =
        HessianFactor.fromGram(GramPass.of(LocalSource.of(a), 1), new double[5], 1e6, 1);
    DMatrixRMaj x = new DMatrixRMaj(new double[] {0, 1, 0, 2, 3});
    assertThat(factor.rank()).isEqualTo(3);
    assertThat(factor.solve(CommonOps_DDRM.mult(gram(a), x, null).data))
        .containsExactly(x.data, within(1e-13));
    a.set(17, 2, 1e-200);
    assertThat(HessianFactor.fromGram(GramPass.of(LocalSource.of(a), 1), new double[5], 1e6, 1))
        .isNull();
  }

  /** The host sets its count behind JavaCPP's back, as its environment or native code would. */
  @Test
  void aHostKeepsItsOpenBlasThreads() {
    Factorisations openBlas = new OpenBlasFactorisations();
    OpenBlasThreads host = new OpenBlasThreads();
    int before = host.get();
    assertThat(before).isPositive();
    try {
      host.set(3);
      var unused = openBlas.triangle(random(30, 5));
      assertThat(host.get()).isEqualTo(3);
    } finally {
      host.set(before);
    }
  }

  @Test
  void onlyLargeWorkGoesToOpenBlas() {
    assertThat(Factorisations.forWork(1e6)).isInstanceOf(JavaFactorisations.class);
    assertThat(Factorisations.forWork(1e9)).isInstanceOf(OpenBlasFactorisations.class);
  }
}
