package io.github.hessketch.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import io.github.hessketch.linalg.internal.support.Threads;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;

/** Every pass on every kind of storage, against EJML. */
class PassesTest {
  static List<LocalMatrix> storedEveryWay(DMatrixRMaj a) {
    DenseMatrix.Builder blocks = DenseMatrix.builder(a.numCols);
    Arrays.stream(a.get2DData()).forEach(blocks::addRow);
    return List.of(
        LocalMatrix.of(a),
        LocalMatrix.of(a.get2DData()),
        blocks.build(),
        DenseMatrix.backedBy(
            a.numRows,
            a.numCols,
            (first, count, into) ->
                System.arraycopy(a.data, first * a.numCols, into, 0, count * a.numCols)),
        LocalMatrix.of(DConvertMatrixStruct.convert(a, (DMatrixSparseCSC) null, 0)));
  }

  @Property(tries = 25, seed = "1")
  void agreeWithEjmlAndHaveTheSameBitsOnAnyThreadCount(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 2) int outputs, @ForAll boolean thin) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(random.nextBoolean() ? 40 : 12_000);
    int d = 1 + random.nextInt(50);
    DMatrixRMaj a = RandomMatrices_DDRM.rectangle(n, d, -1, 1, random);
    Arrays.setAll(a.data, e -> thin && random.nextInt(10) > 0 ? 0 : a.data[e]);
    DMatrixRMaj b = RandomMatrices_DDRM.rectangle(n, outputs, random);
    DMatrixRMaj x = RandomMatrices_DDRM.rectangle(outputs, d, random);
    double[] weights = random.doubles(n, -0.5, 1).map(weight -> Math.max(0, weight)).toArray();
    DMatrixRMaj weighted = a.copy();
    CommonOps_DDRM.multRows(weights, weighted);
    DMatrixRMaj gram =
        CommonOps_DDRM.multTransA(weighted, CommonOps_DDRM.concatColumnsMulti(a, b), null);
    DMatrixRMaj residual = CommonOps_DDRM.subtract(b, CommonOps_DDRM.multTransB(a, x, null), null);
    DMatrixRMaj descent = CommonOps_DDRM.multTransA(residual, weighted, null);

    for (LocalMatrix matrix : storedEveryWay(a)) {
      RowSource rows =
          ((LocalSource) matrix.source()).withTargets(b.data, outputs).withWeights(weights);
      DMatrixRMaj r = QrPass.of(rows, 3);
      for (DMatrixRMaj full :
          List.of(GramPass.of(rows, 3), CommonOps_DDRM.multTransA(r, r, null))) {
        assertThat(Arrays.copyOf(full.data, gram.data.length))
            .containsExactly(gram.data, within(1e-13 * n));
      }
      SquaredLossPass pass = new SquaredLossPass(x.get2DData(), true);
      assertThat(new DMatrixRMaj(rows.run(pass, 3).descent).data)
          .containsExactly(descent.data, within(1e-13 * n));
      assertThat(rows.run(pass, 3).descent).isDeepEqualTo(rows.run(pass, 1).descent);
      assertThat(GramPass.of(rows, 3).data).containsExactly(GramPass.of(rows, 1).data);
      assertThat(r.data).containsExactly(QrPass.of(rows, 1).data);
      assertThat(Arrays.equals(matrix.toEjml().data, a.data)).isTrue();
      assertThat(matrix.column(d - 1))
          .containsExactly(CommonOps_DDRM.extractColumn(a, d - 1, null).data);
    }
  }

  @Test
  void aMatrixMayHaveMoreThanTwoToThe31Entries() {
    double[] row = new double[1 << 13];
    row[row.length - 1] = 1;
    double[][] rows = new double[(1 << 18) + 1][];
    Arrays.fill(rows, row);
    LocalMatrix a = LocalMatrix.of(rows);
    assertThat(a.nonzeros()).isGreaterThan(1L << 31);
    double[] descent =
        a.source().run(new SquaredLossPass(new double[][] {row}, false), 2).descent[0];
    assertThat(descent[row.length - 1]).isEqualTo(-rows.length);
  }

  @Test
  void oneThreadMeansNoWorker() {
    DMatrixRMaj a = RandomMatrices_DDRM.rectangle(40_000, 30, new Random(1));
    long before = bytesOfWorkers();
    assertThat(HessianFactor.of(LocalSource.of(a), 1).relativeSingularValues(a, 1)[0])
        .isCloseTo(1, within(1e-12));
    // A worker that is going back to rest allocates a few objects; one part of a pass, a stack.
    assertThat(bytesOfWorkers() - before).isLessThan(10_000);
  }

  private static long bytesOfWorkers() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
        .filter(thread -> thread != null && thread.getThreadName().equals("hessketch-worker"))
        .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getThreadId()))
        .sum();
  }

  @Test
  void aWorkersFailureReachesTheCaller() {
    assertThatThrownBy(() -> Threads.forEach(50, 4, task -> Objects.checkIndex(task, 40)))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
