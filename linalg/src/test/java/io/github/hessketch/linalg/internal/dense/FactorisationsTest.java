package io.github.hessketch.linalg.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FactorisationsTest {
  static List<Factorisations> both() {
    return List.of(EjmlFactorisations.INSTANCE, new OpenBlasFactorisations());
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
    for (DMatrixRMaj a : List.of(random(90, 60), random(5, 8), random(1, 1))) {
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
  void onlyLargeWorkGoesToOpenBlas() {
    assertThat(Factorisations.forWork(1e6)).isInstanceOf(EjmlFactorisations.class);
    assertThat(Factorisations.forWork(1e9)).isInstanceOf(OpenBlasFactorisations.class);
  }
}
