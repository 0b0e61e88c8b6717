package io.github.hessketch.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.models.internal.KeptRowsEmbedding;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeptRowsTest {
  /** Enough rows for several parts, whose held rows then compete. */
  private static final int N = 60_000;

  private static final int D = 9;
  private static final int KEPT = 25;
  private static final SketchSize BUCKETS = SketchSize.rows(14);

  private static LearnedSketch learned(int n, double size) {
    Random random = new Random(1);
    return LearnedSketch.of(
        14,
        new int[][] {random.ints(n, 0, 14).toArray()},
        new double[][] {random.doubles(n).map(u -> u < 0.5 ? -size : size).toArray()});
  }

  static List<Sketch> sketches() {
    return List.of(
        RandomSketch.countSketch().withRows(BUCKETS),
        RandomSketch.sjlt(3).withRows(BUCKETS),
        RandomSketch.gaussian().withRows(BUCKETS),
        learned(N, 0.25));
  }

  private static Sketch keeping(Sketch sketch, int rows) {
    return sketch instanceof LearnedSketch learned
        ? learned.withKeptRows(SketchSize.rows(rows))
        : ((RandomSketch) sketch).withKeptRows(SketchSize.rows(rows));
  }

  @ParameterizedTest
  @MethodSource("sketches")
  void theLongestWeightedRowsLeaveTheirBucketsAndFollowThem(Sketch sketch) {
    Random random = new Random(2);
    DMatrixRMaj a = new DMatrixRMaj(N, D);
    SparseMatrix.Builder sparse = SparseMatrix.builder();
    double[] weights = random.doubles(N).map(u -> u < 0.1 ? 0 : u).toArray();
    double[] targets = random.doubles(N).toArray();
    DMatrixRMaj whole = new DMatrixRMaj(N, D + 2);
    double[] lengths = new double[N];
    for (int i = 0; i < N; i++) {
      // A row of this size would wipe out its bucket if it ever entered it.
      double size = i % 7001 == 0 ? 1e30 : 1 + i / 1e4;
      double root = Math.sqrt(weights[i]);
      whole.set(i, 0, root);
      for (int j = i % 2; j < D; j += 2) {
        a.set(i, j, size * random.nextGaussian());
        sparse.add(i, j, a.get(i, j));
        whole.set(i, j + 1, root * a.get(i, j));
      }
      lengths[i] = NormOps_DDRM.normF(CommonOps_DDRM.extractRow(whole, i, null));
      whole.set(i, D + 1, root * targets[i]);
    }
    int[] longest =
        IntStream.range(0, N)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -lengths[i]))
            .limit(KEPT)
            .mapToInt(i -> i)
            .sorted()
            .toArray();
    Embedding embedding = keeping(sketch, KEPT).embedding(N, D + 1, 0);
    DMatrixRMaj kept = CommonOps_DDRM.extract(whole, longest, KEPT, range(D + 2), D + 2, null);
    CommonOps_DDRM.scale(embedding.scale(), kept);
    for (int row : longest) {
      Arrays.fill(whole.data, row * (D + 2), (row + 1) * (D + 2), 0);
    }
    double[] expected =
        CommonOps_DDRM.concatRowsMulti(sketch.apply(LocalMatrix.of(whole), 0), kept).data;

    for (LocalMatrix matrix : List.of(LocalMatrix.of(a), sparse.build(N, D))) {
      RowSource source =
          ((LocalSource) matrix.source())
              .withWeights(weights)
              .withTargets(targets, 1)
              .withOnes(new double[D]);
      double[] found = embedding.apply(source, 3).data;
      assertThat(found).containsExactly(expected, within(1e-9));
      assertThat(found).containsExactly(embedding.apply(source, 1).data);
      assertThat(KeptRowsEmbedding.keptOf(source, KEPT, 2))
          .containsExactly(Arrays.stream(longest).asLongStream().toArray());
    }
  }

  private static int[] range(int count) {
    return IntStream.range(0, count).toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-200, 1e200})
  void tiesGoToTheEarlierRowInAnyUnit(double unit) {
    double[] column = Arrays.stream(new double[] {1, -3, 2, 0, -2, 2}).map(v -> v * unit).toArray();
    DMatrixRMaj sketched =
        keeping(RandomSketch.countSketch().withRows(SketchSize.rows(1)), 2)
            .apply(LocalMatrix.of(DMatrixRMaj.wrap(6, 1, column)), 0);
    assertThat(sketched.data).endsWith(-3 * unit, 2 * unit);
  }

  @Test
  void withRoomForEveryRowAnySketchIsExact() {
    DMatrixRMaj a = RandomMatrices_DDRM.rectangleGaussian(50, 4, 0, 1, new Random(3));
    for (Sketch sketch :
        List.of(RandomSketch.leverage(), learned(50, 8).withCandidates(range(20), 3))) {
      assertThat(SketchQuality.of(keeping(sketch, 1000), LocalMatrix.of(a), 0).contraction())
          .isLessThan(1e-12);
    }
  }
}
