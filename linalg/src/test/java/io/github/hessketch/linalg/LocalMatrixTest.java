package io.github.hessketch.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.linalg.internal.DenseStorage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
  void floatsAreSummedInDouble() {
    DenseMatrix a = DenseMatrix.wrap(new float[] {1, 0x1p-40f, 0.1f, 0, 7}, 2, 2);
    assertThat(a.multiply(new double[] {1, 1})).containsExactly(1 + 0x1p-40, 0.1f);
    assertThat(a.toEjml().data).containsExactly(1, 0x1p-40, 0.1f, 0);
  }

  @Test
  void rowsReadAheadServeTheFollowingTiles() {
    List<Integer> reads = new ArrayList<>();
    class Counting implements DenseMatrix.RowReader, DenseStorage.Reader {
      @Override
      public void read(int firstRow, int count, double[] into) {
        reads.add(count);
        Arrays.setAll(into, k -> 2 * firstRow + k);
      }

      @Override
      public int preferredRows() {
        return 150;
      }
    }
    double[] odd = IntStream.range(0, 300).mapToDouble(i -> 2 * i + 1).toArray();
    assertThat(DenseMatrix.backedBy(300, 2, new Counting()).column(1)).isEqualTo(odd);
    assertThat(reads).containsExactly(150, 150, 44);
  }

  @Test
  void malformedMatricesAreRefused() {
    List<Runnable> attempts =
        List.of(
            () -> LocalMatrix.of(new double[][] {{1, 2}, {3}}),
            () -> DenseMatrix.wrap(new double[5], 2, 3),
            () -> DenseMatrix.wrap(new float[5], 2, 3),
            () -> DenseMatrix.builder(2).addRow(new double[1]),
            () -> SparseMatrix.csr(1, 2, new int[] {0, 1}, new int[] {2}, new double[1]),
            () -> SparseMatrix.csr(1, 2, new int[] {0, 2}, new int[] {0}, new double[1]),
            () -> SparseMatrix.builder().add(2, 0, 1).build(2, 2));
    for (Runnable attempt : attempts) {
      assertThatThrownBy(attempt::run).isInstanceOf(InvalidInputException.class);
    }
  }
}
