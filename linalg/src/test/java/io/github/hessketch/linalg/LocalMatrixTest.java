package io.github.hessketch.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class LocalMatrixTest {
  @Test
  void repeatedSparseEntriesAreSummedInACopy() {
    int[] columns = {2, 0, 2};
    double[] values = {1, 2, 4};
    SparseMatrix a = SparseMatrix.csr(2, 3, new int[] {0, 0, 3}, columns, values);
    assertThat(a.toEjml().data).containsExactly(0, 0, 0, 2, 0, 5);
    assertThat(a.transpose().toEjml().data).containsExactly(0, 2, 0, 0, 0, 5);
    assertThat(a.multiply(new double[] {1, 1, 10})).containsExactly(0, 52);
    assertThat(columns).containsExactly(2, 0, 2);
    assertThat(values).containsExactly(1, 2, 4);
    assertThat(
            SparseMatrix.builder().add(1, 2, 1).add(0, 1, 7).add(1, 2, 2).build(2, 3).toEjml().data)
        .containsExactly(0, 7, 0, 0, 0, 3);
  }

  @Test
  void malformedMatricesAreRefused() {
    List<Runnable> attempts =
        List.of(
            () -> LocalMatrix.of(new double[][] {{1, 2}, {3}}),
            () -> DenseMatrix.wrap(new double[5], 2, 3),
            () -> DenseMatrix.builder(2).addRow(new double[1]),
            () -> SparseMatrix.csr(1, 2, new int[] {0, 1}, new int[] {2}, new double[1]),
            () -> SparseMatrix.csr(1, 2, new int[] {0, 2}, new int[] {0}, new double[1]),
            () -> SparseMatrix.builder().add(2, 0, 1).build(2, 2));
    for (Runnable attempt : attempts) {
      assertThatThrownBy(attempt::run).isInstanceOf(InvalidInputException.class);
    }
  }
}
