package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.internal.Factorisations;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class NativeLibrariesTest {
  /**
   * MLlib loads the system's OpenBLAS if there is one. It has the same name as ours, so our calls
   * then go to it, and a routine that it lacks would end the JVM.
   */
  @Test
  void largeFactorisationsWorkAfterMllibHasLoadedItsOwnLibraries() {
    assertThat(dev.ludovic.netlib.blas.BLAS.getInstance()).isNotNull();
    assertThat(dev.ludovic.netlib.lapack.LAPACK.getInstance()).isNotNull();
    Factorisations large = Factorisations.forWork(1e12);
    DMatrixRMaj a = CommonOps_DDRM.diag(9, 4);
    assertThat(large.cholesky(a).data).containsExactly(3, 0, 0, 2);
    assertThat(Math.abs(large.triangle(a).get(1, 1))).isEqualTo(4);
    assertThat(large.svd(a).values).containsExactly(9, 4);
    assertThat(large.multiply(a, a).data).containsExactly(81, 0, 0, 16);
  }
}
