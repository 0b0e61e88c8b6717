package io.github.hessketch.models;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.models.internal.SketchNames;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StretchTest {
  private static final int N = 120;
  private static final int D = 24;

  /** Orthonormal columns, each spread over so many rows. */
  private static LocalMatrix spreadOver(int rows) {
    DMatrixRMaj u = new DMatrixRMaj(N, D);
    for (int i = 0; i < rows * D; i++) {
      u.set(i, i / rows, 1 / Math.sqrt(rows));
    }
    return LocalMatrix.of(u);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, D, 6 * D})
  void noRandomSketchStretchesMoreThanItSays(int buckets) {
    List<LocalMatrix> bases =
        List.of(
            spreadOver(1),
            spreadOver(4),
            LocalMatrix.of(RandomMatrices_DDRM.orthogonal(N, D, new Random(1))));
    for (String name : SketchNames.RANDOM) {
      for (int seed = 0; seed < 10; seed++) {
        RandomSketch sketch =
            SketchNames.random(name)
                .orElseThrow()
                .withRows(SketchSize.rows(buckets))
                .withSeed(seed);
        Embedding embedding =
            (seed % 2 == 0 ? sketch : sketch.withKeptRows(SketchSize.rows(5))).embedding(N, D, 0);
        for (LocalMatrix u : bases) {
          assertThat(NormOps_DDRM.inducedP2(embedding.apply(u.source(), 1)))
              .isLessThan(embedding.stretch());
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0.1, 3, 1", "0, 0, 1", "0, 1, 1", "0, 8, 8", "5, 6, 4", "6, 6, 8", "0.2, 0.3, 0.25"})
  void theScaleIsTheValuesSize(double first, double second, double scale) {
    LearnedSketch sketch = LearnedSketch.of(1, new int[1][2], new double[][] {{first, -second}});
    assertThat(sketch.embedding(2, 1, 0).scale()).isEqualTo(scale);
  }

  @Test
  void dividingByTheScaleUndoesAFactorOnTheValues() {
    LocalMatrix u = LocalMatrix.of(RandomMatrices_DDRM.orthogonal(N, D, new Random(1)));
    Embedding plain = withEveryKindOfRow(1);
    DMatrixRMaj expected = plain.apply(u.source(), 1);
    assertThat(NormOps_DDRM.inducedP2(expected)).isLessThan(plain.stretch());
    for (double factor : new double[] {0x1p-700, 0x1p40}) {
      Embedding scaled = withEveryKindOfRow(factor);
      DMatrixRMaj found = scaled.apply(u.source(), 1);
      CommonOps_DDRM.divide(found, scaled.scale());
      assertThat(found.data).containsExactly(expected.data);
      assertThat(scaled.stretch() / scaled.scale()).isEqualTo(plain.stretch());
    }
  }

  private static Embedding withEveryKindOfRow(double value) {
    double[] values = new double[N];
    Arrays.fill(values, value);
    return LearnedSketch.of(
            30, new int[][] {new Random(2).ints(N, 0, 30).toArray()}, new double[][] {values})
        .withCandidates(new int[] {3, 5, 8, 13}, 2)
        .withKeptRows(SketchSize.rows(7))
        .embedding(N, D, 0);
  }
}
