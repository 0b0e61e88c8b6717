package io.github.hessketch.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SketchTest {
  private static DMatrixRMaj entries(Sketch sketch, int n, int round) {
    SparseMatrix.Builder identity = SparseMatrix.builder();
    IntStream.range(0, n).forEach(i -> identity.add(i, i, 1));
    return sketch.apply(identity.build(n, n), round);
  }

  private static DMatrixRMaj random(int n, int d, long seed) {
    return RandomMatrices_DDRM.rectangleGaussian(n, d, 0, 1, new Random(seed));
  }

  static List<Sketch> oblivious() {
    SketchSize rows = SketchSize.rows(701);
    int[][] positions = {new Random(1).ints(900, 0, 701).toArray()};
    return List.of(
        RandomSketch.gaussian().withRows(SketchSize.rows(20)),
        RandomSketch.countSketch().withRows(rows),
        RandomSketch.sjlt(3).withRows(rows),
        LearnedSketch.of(701, positions, new double[][] {random(1, 900, 2).data}));
  }

  /** The wide matrix is read bucket by bucket, the narrow one in order. */
  @ParameterizedTest
  @MethodSource("oblivious")
  void applyingIsMultiplyingAndTheThreadCountChangesNoBit(Sketch sketch) {
    for (int d : new int[] {5, 400}) {
      DMatrixRMaj a = random(900, d, 3);
      DMatrixRMaj sketched = sketch.embedding(900, d, 1).apply(LocalMatrix.of(a).source(), 3);
      DMatrixRMaj difference =
          CommonOps_DDRM.subtract(
              sketched, CommonOps_DDRM.mult(entries(sketch, 900, 1), a, null), null);
      assertThat(CommonOps_DDRM.elementMaxAbs(difference)).isLessThan(1e-11);
      assertThat(
              Arrays.equals(
                  sketched.data,
                  sketch.embedding(900, d, 1).apply(LocalMatrix.of(a).source(), 1).data))
          .isTrue();
    }
  }

  @Property(tries = 20, seed = "1")
  void sparseSketchesHaveUnitColumnsAndEvenRows(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int nonzeros) {
    RandomSketch sketch = RandomSketch.sjlt(nonzeros).withRows(SketchSize.rows(12)).withSeed(seed);
    DMatrixRMaj s = entries(sketch, 3000, 0);
    assertThat(Arrays.stream(s.data).filter(v -> v != 0).map(Math::abs).toArray())
        .hasSize(3000 * nonzeros)
        .containsOnly(1 / Math.sqrt(nonzeros));
    DMatrixRMaj rowProducts = CommonOps_DDRM.multTransB(s, s, null);
    for (int r = 0; r < 12; r++) {
      assertThat(rowProducts.get(r, r)).isCloseTo(250, within(80.0));
    }
    assertThat(CommonOps_DDRM.elementSum(s)).isCloseTo(0, within(5 * Math.sqrt(3000)));
    assertThat(Arrays.equals(entries(sketch, 3000, 1).data, s.data)).isFalse();
  }

  @Test
  void gaussianEntriesHaveVarianceOneOverM() {
    DMatrixRMaj s = entries(RandomSketch.gaussian().withRows(SketchSize.rows(50)), 1000, 0);
    assertThat(Arrays.stream(s.data).map(v -> 50 * v * v).average().orElseThrow())
        .isCloseTo(1, within(0.03));
    assertThat(Arrays.stream(s.data).map(v -> 2500 * Math.pow(v, 4)).average().orElseThrow())
        .isCloseTo(3, within(0.3));
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 40})
  void theOraclesFindHeavyRows(int d) {
    DMatrixRMaj a = random(1500, d, 4);
    int[] heavy = IntStream.range(0, d * 3 / 2).map(i -> 7 * i + 100).toArray();
    double[] scales = new double[1500];
    Arrays.setAll(scales, i -> Arrays.binarySearch(heavy, i) >= 0 ? 1e4 : 1);
    CommonOps_DDRM.multRows(scales, a);
    int[][] positions = {new Random(5).ints(1500, 0, 6 * d).toArray()};
    double[][] signs = {Arrays.stream(random(1, 1500, 6).data).map(Math::signum).toArray()};
    LearnedSketch plain = LearnedSketch.of(6 * d, positions, signs);
    for (Sketch sketch :
        List.of(
            RandomSketch.leverage(),
            plain.withCandidates(IntStream.range(0, 600).toArray(), 2 * d))) {
      assertThat(SketchQuality.of(sketch, LocalMatrix.of(a), 0).contraction()).isLessThan(0.01);
    }
  }

  @Test
  void qualityMatchesItsDefinition() {
    DMatrixRMaj a = random(200, 5, 7);
    var qr = DecompositionFactory_DDRM.qr();
    qr.decompose(RandomSketch.sjlt().apply(LocalMatrix.of(a), 0));
    DMatrixRMaj inverse = qr.getR(null, true);
    CommonOps_DDRM.invert(inverse);
    DMatrixRMaj whitened = CommonOps_DDRM.mult(a, inverse, null);
    DMatrixRMaj error =
        CommonOps_DDRM.subtract(
            CommonOps_DDRM.multTransA(whitened, whitened, null), CommonOps_DDRM.identity(5), null);
    SketchQuality quality = SketchQuality.of(RandomSketch.sjlt(), LocalMatrix.of(a), 0);
    assertThat(quality.loss()).isCloseTo(NormOps_DDRM.normF(error), within(1e-12));
    assertThat(quality.condition()).isCloseTo(NormOps_DDRM.conditionP2(whitened), within(1e-12));
  }

  @Test
  void sizes() {
    assertThat(SketchSize.parse("6d").resolve(9)).isEqualTo(54);
    assertThat(SketchSize.parse(" 2.5D").resolve(9)).isEqualTo(23);
    assertThat(SketchSize.parse("54")).isEqualTo(SketchSize.rows(54)).hasToString("54");
    for (String bad : List.of("0", "-3", "d", "6x", "", "1e3", "999999999")) {
      assertThatThrownBy(() -> SketchSize.parse(bad)).isInstanceOf(InvalidInputException.class);
    }
  }
}
