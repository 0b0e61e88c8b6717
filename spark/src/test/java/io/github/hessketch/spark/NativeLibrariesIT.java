package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.internal.dense.Factorisations;
import java.io.IOException;
import java.util.Arrays;
import org.apache.spark.sql.SparkSession;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** Apart from the other tests, because nothing in its JVM may have used MLlib's BLAS before. */
class NativeLibrariesIT {
  /** Where the system has an OpenBLAS of its own, a failure of this test is a crash. */
  @Test
  void largeFactorisationsAndMllibsBlasWorkInOneJvm() throws IOException {
    try (SparkSession spark = LocalSpark.session()) {
      SparkMatrix.builder(Table.dataset(spark, Table.small().rows(), 1)).build().close();
    }
    Factorisations large = Factorisations.forWork(1e12);
    DMatrixRMaj a = CommonOps_DDRM.diag(9, 4);
    assertThat(large.cholesky(a).data).containsExactly(3, 0, 0, 2);
    assertThat(Math.abs(large.triangle(a).get(1, 1))).isEqualTo(4);
    assertThat(large.svd(a).values).containsExactly(9, 4);
    assertThat(large.multiply(a, a).data).containsExactly(81, 0, 0, 16);

    double[] ones = new double[1000];
    Arrays.fill(ones, 1);
    double[] sum = ones.clone();
    dev.ludovic.netlib.blas.BLAS.getInstance().daxpy(1000, 2, ones, 1, sum, 1);
    assertThat(sum).containsOnly(3);
  }
}
