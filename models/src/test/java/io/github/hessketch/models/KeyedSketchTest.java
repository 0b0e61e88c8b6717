package io.github.hessketch.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.models.internal.Embedding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyedSketchTest {
  private static final int N = 60;
  private static final int M = 6;

  private static RowKeys keys(int from, int to) {
    return RowKeys.of(IntStream.range(from, to).toArray());
  }

  /** Row i is in bucket i mod M, with the value 1/√k of a cluster, times a sign or not. */
  private static LearnedSketch sketch(boolean clustered) {
    double[] values =
        IntStream.range(0, N)
            .mapToDouble(i -> clustered ? Math.sqrt(0.1) + 1e-12 * i : i % 7 < 3 ? 1 : -1)
            .toArray();
    return LearnedSketch.of(
        M, new int[][] {IntStream.range(0, N).map(i -> i % M).toArray()}, new double[][] {values});
  }

  private static DMatrixRMaj matrixOf(Embedding embedding, double[] weights) {
    LocalSource identity = LocalSource.of(CommonOps_DDRM.identity(weights.length));
    return embedding.apply(identity.withWeights(weights), 1);
  }

  /** The file is never rewritten: every release must read it. Another program wrote it. */
  @Test
  void aVersionTwoFileLoadsWholeAndSavesAgain(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("sketch");
    try (InputStream in = KeyedSketchTest.class.getResourceAsStream("version-2.safetensors")) {
      Files.copy(in, file);
    }
    LearnedSketch.load(file).save(folder.resolve("copy"));
    for (Path path : List.of(file, folder.resolve("copy"))) {
      LearnedSketch sketch = LearnedSketch.load(path);
      RowKeys stored = sketch.rowKeys().orElseThrow();
      assertThat(RowKeys.of(List.of("Doña Ana", "autauga", "Autauga")).rowsIn(stored))
          .containsExactly(1, -1, 0);
      assertThat(RowKeys.of(new long[] {-7, 35013}).rowsIn(stored)).containsExactly(3, 2);
      assertThat(sketch.positions(0)).containsExactly(0, 1, 1, 2);
      assertThat(sketch.values(0)).containsExactly(1, 0.5, -0.5, -1);
      assertThat(sketch.diagnostics().get("row_presence")).containsExactly(1, 0.5, 1, 1);
      assertThat(Files.readString(path, StandardCharsets.ISO_8859_1))
          .containsPattern("\"format_version\": ?\"2\"");
    }
    sketch(false).save(file);
    assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
        .contains("\"format_version\":\"1\"");
  }

  @Test
  void theBoundHoldsForAnyRowsAndWeights() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      double spread = 3 * random.nextDouble();
      double size = Math.exp(2 * random.nextGaussian());
      double[] values =
          random
              .doubles(N)
              .map(u -> size * Math.exp(spread * random.nextGaussian()) * (u < 0.2 ? -1 : 1))
              .toArray();
      LearnedSketch sketch =
          LearnedSketch.of(M, new int[][] {random.ints(N, 0, M).toArray()}, new double[][] {values})
              .withRowKeys(keys(0, N));
      sketch =
          trial % 2 == 0
              ? sketch.withDiagnostic("row_presence", random.doubles(N).toArray())
              : sketch;
      sketch = trial % 3 == 0 ? sketch.withKeptRows(SketchSize.rows(4)) : sketch;
      sketch = trial % 5 == 0 ? sketch.withCandidates(new int[] {1, 5, 9, 40}, 2) : sketch;
      int[] rows = random.ints(1 + random.nextInt(2 * N), 0, 2 * N).distinct().toArray();
      double[] weights = random.ints(rows.length, 0, 3).mapToDouble(k -> Math.min(1, k)).toArray();
      Embedding embedding = sketch.forRows(RowKeys.of(rows)).embedding(rows.length, 1, 0);
      assertThat(NormOps_DDRM.inducedP2(matrixOf(embedding, weights)))
          .isLessThanOrEqualTo(embedding.stretch() * (1 + 1e-12));
    }
  }

  @Test
  void theOrderOfTheRowsChangesNothing() {
    List<Integer> order = new ArrayList<>(IntStream.range(10, N + 30).boxed().toList());
    List<double[]> sketches = new ArrayList<>();
    for (int trial = 0; trial < 2; trial++) {
      Collections.shuffle(order, new Random(trial));
      double[][] a =
          order.stream()
              .map(key -> new double[] {Math.sin(key), 1.0 / key})
              .toArray(double[][]::new);
      RowKeys keys = RowKeys.of(order.stream().map(String::valueOf).toList());
      sketches.add(
          sketch(true).withRowKeys(keys(0, N)).forRows(keys).apply(LocalMatrix.of(a), 0).data);
    }
    assertThat(sketches.get(0)).containsExactly(sketches.get(1), within(1e-13));
  }

  /** Each bucket's rows are equal, so the right Gram matrix is known for every subset. */
  @Test
  void clustersStayExactWhenRowsAreMissingWeightlessOrNew() {
    int[] rows = IntStream.range(0, N + 5).filter(i -> i % 7 != 0).toArray();
    double[] weights = Arrays.stream(rows).mapToDouble(i -> i % 5 == 0 ? 0 : 1).toArray();
    DMatrixRMaj a =
        new DMatrixRMaj(
            Arrays.stream(rows)
                .mapToObj(i -> new double[] {1, i < N ? i % M : i})
                .toArray(double[][]::new));
    LearnedSketch fitted = sketch(true).withRowKeys(keys(0, N)).forRows(RowKeys.of(rows));
    Embedding embedding = fitted.embedding(rows.length, 2, 0);
    DMatrixRMaj sketched = embedding.apply(LocalSource.of(a).withWeights(weights), 1);

    CommonOps_DDRM.multRows(weights, a);
    assertThat(CommonOps_DDRM.multTransA(sketched, sketched, null).data)
        .containsExactly(CommonOps_DDRM.multTransA(a, a, null).data, within(1e-5));
    assertThat(embedding.scale()).isEqualTo(1);
    assertThat(fitted.unknownRows()).isEqualTo(4);
    assertThat(fitted.missingRows()).isEqualTo(9);
  }

  @Test
  void bucketsOfSignsAreNotRescaled() {
    double[] weights = IntStream.range(0, N).mapToDouble(i -> i % 5 == 0 ? 0 : 1).toArray();
    DMatrixRMaj matrix = matrixOf(sketch(false).embedding(N, 1, 0), weights);
    assertThat(Arrays.stream(matrix.data).map(Math::abs).distinct().toArray())
        .containsExactlyInAnyOrder(0, 1);
  }

  /** A sketch this large is summed bucket by bucket. Each bucket has four rows, and loses one. */
  @Test
  void aLargeSketchIsRescaledToo() {
    int m = 1 << 19;
    int[] positions = IntStream.range(0, 4 * m).map(i -> i % m).toArray();
    double[] values = IntStream.range(0, 4 * m).mapToDouble(i -> i == 0 ? 1 : 0.5).toArray();
    double[] ones = new double[4 * m];
    Arrays.fill(ones, 1);
    double[] weights = IntStream.range(0, 4 * m).mapToDouble(i -> i < m ? 0 : 1).toArray();
    LocalSource rows =
        ((LocalSource) DenseMatrix.wrap(ones, 4 * m, 1).source()).withWeights(weights);
    DMatrixRMaj sketched =
        LearnedSketch.of(m, new int[][] {positions}, new double[][] {values})
            .embedding(4L * m, 1, 0)
            .apply(rows, 2);
    assertThat(sketched.get(m - 1, 0)).isCloseTo(Math.sqrt(3), within(1e-12));
  }

  @Test
  void placesServeASketchWithoutKeys() {
    double[][] a = {{1}, {10}};
    assertThat(
            sketch(false)
                .forRows(RowKeys.ofPlaces(new int[] {3, 7}, N))
                .apply(LocalMatrix.of(a), 0)
                .data)
        .containsExactly(0, 10, 0, -1, 0, 0);
  }

  @Test
  void rowsThatCannotBeMatchedAreRefused() {
    LocalMatrix a = LocalMatrix.of(new double[N][1]);
    assertThatThrownBy(() -> RowKeys.of(List.of("a", "b", "a")))
        .hasMessageContaining("rows 1 and 3 both have the key \"a\"");
    assertThatThrownBy(() -> RowKeys.of(List.of("a", ""))).hasMessageContaining("row 2 has no key");
    assertThatThrownBy(() -> sketch(false).forRows(keys(0, N)))
        .hasMessageContaining("trained without them");
    assertThatThrownBy(() -> sketch(false).withRowKeys(keys(0, N)).apply(a, 0))
        .hasMessageContaining("by key");
    assertThatThrownBy(() -> sketch(false).withRowKeys(keys(0, N)).forRows(keys(0, 3)).apply(a, 0))
        .hasMessageContaining("3 row keys");
    assertThatThrownBy(() -> sketch(false).forRows(RowKeys.ofPlaces(new int[] {1}, N + 1)))
        .hasMessageContaining("--row-key");
  }

  @Test
  void keptRowsThatTheHeapCannotHoldAreRefused() {
    int rows = 1 << 23;
    DenseMatrix huge = DenseMatrix.backedBy(rows, 1 << 14, (first, count, into) -> {});
    RandomSketch keeping =
        RandomSketch.countSketch().withRows(SketchSize.rows(1)).withKeptRows(SketchSize.rows(rows));
    assertThatThrownBy(() -> keeping.apply(huge, 0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("keep fewer rows");
  }
}
