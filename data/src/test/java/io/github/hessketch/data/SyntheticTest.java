package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SyntheticTest {
  private static double condition(DMatrixRMaj a) {
    double[] singular = SingularOps_DDRM.singularValues(a);
    Arrays.sort(singular);
    return singular[singular.length - 1] / singular[0];
  }

  private static double norm(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
  }

  private static void assertConditioned(LocalMatrix a, double condition) {
    assertThat(condition(a.toEjml())).isBetween(condition / 1.5, condition * 1.5);
    DMatrixRMaj scaled = a.toEjml();
    CommonOps_DDRM.divideCols(
        scaled, IntStream.range(0, a.columns()).mapToDouble(j -> norm(a.column(j))).toArray());
    assertThat(condition(scaled)).as("with columns of norm 1").isGreaterThan(condition / 5);
  }

  @Test
  void aKernelSearchHasFeaturesWhoseProductsAreTheKernel() {
    Family search = Synthetic.kernelSearch(30, 20_000, new double[] {1, 2}, 0);
    assertThat(search.targets(1).data).isEqualTo(search.targets(0).data);
    DMatrixRMaj narrow = search.matrix(0).toEjml();
    DMatrixRMaj wide = search.matrix(1).toEjml();
    double[] near = CommonOps_DDRM.multTransB(1e-4, narrow, narrow, null).data;
    double[] far = CommonOps_DDRM.multTransB(1e-4, wide, wide, null).data;
    // Halving the width raises exp(−r² / 2w²) to the fourth power.
    for (int k = 0; k < near.length; k++) {
      assertThat(Math.abs(near[k] - Math.pow(far[k], 4))).isLessThan(0.08);
    }
    assertThat(near[0]).isBetween(0.98, 1.02);
    assertThat(Arrays.stream(near).min().orElseThrow()).isLessThan(0.1);
  }

  /** The rows of the largest norm. */
  private static List<Integer> heaviest(LocalMatrix a, int count) {
    double[][] rows = FileTest.rows(a);
    return IntStream.range(0, rows.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -norm(rows[i])))
        .limit(count)
        .toList();
  }

  private static long sharedHeavyRows(LocalMatrix first, LocalMatrix second) {
    return heaviest(first, 20).stream().filter(heaviest(second, 20)::contains).count();
  }

  @ParameterizedTest
  @CsvSource({"2, 1e6", "30, 1", "31, 1e2", "40, 1e6", "33, 1e10"})
  void hasTheConditionNumberWhichScalingDoesNotRemove(int columns, double condition) {
    assertConditioned(Synthetic.dense(4000, columns, condition, 1), condition);
    assertConditioned(Synthetic.sparse(6000, columns, 0.2, condition, 1), condition);
  }

  @Test
  void fillsTheStatedShare() {
    assertThat(Synthetic.sparse(500, 1000, 0.01, 1e6, 1).nonzeros()).isEqualTo(5000);
    assertThat(Synthetic.sparseFamily(2, 500, 100, 0.07, RowScales.UNIFORM, 1).matrix(1).nonzeros())
        .isEqualTo(3500);
    assertThat(Synthetic.sparse(9, 1, 0.5, 1, 1).nonzeros()).isEqualTo(9);
  }

  @Test
  void dependsOnlyOnTheSeed() {
    assertThat(Synthetic.dense(9000, 40, 10, 1).toEjml().data)
        .isEqualTo(Synthetic.dense(9000, 40, 10, 1).toEjml().data)
        .isNotEqualTo(Synthetic.dense(9000, 40, 10, 2).toEjml().data);
    // The first is made on several threads, the second on one.
    double[] threaded =
        Synthetic.denseFamily(9, 9000, 40, RowScales.HEAVY_TAILED, 1).matrix(7).toEjml().data;
    assertThat(Arrays.copyOf(threaded, 8000))
        .isEqualTo(
            Synthetic.denseFamily(8, 200, 40, RowScales.HEAVY_TAILED, 1).matrix(7).toEjml().data);
  }

  @Test
  void heavyRowsLastUntilTheyDrift() {
    Family heavy = Synthetic.denseFamily(2, 1000, 30, RowScales.HEAVY_TAILED, 1);
    Family sparse = Synthetic.sparseFamily(2, 1000, 100, 0.2, RowScales.HEAVY_TAILED, 1);
    Family uniform = Synthetic.denseFamily(2, 1000, 30, RowScales.UNIFORM, 1);
    Family loads = Family.panel(Synthetic.loadPanel(400, 300, 1), 9);
    Family drifted = Family.panel(Synthetic.driftedLoadPanel(400, 300, 1), 9);
    assertThat(sharedHeavyRows(heavy.matrix(0), heavy.matrix(1))).isGreaterThan(14);
    assertThat(sharedHeavyRows(sparse.matrix(0), sparse.matrix(1))).isGreaterThan(14);
    assertThat(sharedHeavyRows(loads.matrix(0), loads.matrix(280))).isGreaterThan(14);
    assertThat(sharedHeavyRows(uniform.matrix(0), uniform.matrix(1))).isLessThan(5);
    assertThat(sharedHeavyRows(loads.matrix(0), drifted.matrix(0))).isLessThan(5);
    assertThat(heavy.targets(1).numRows).isEqualTo(1000);
  }

  @Test
  void targetsHaveTheStatedNoise() {
    LocalMatrix a = Synthetic.dense(20_000, 5, 10, 1);
    double[] exact = Synthetic.targets(a, 0, 2);
    double[] noisy = Synthetic.targets(a, 0.3, 2);
    double[] errors =
        IntStream.range(0, exact.length).mapToDouble(i -> noisy[i] - exact[i]).toArray();
    assertThat(norm(errors) / norm(exact)).isCloseTo(0.3, within(0.01));
    assertThat(SingularOps_DDRM.rank(Synthetic.targets(a, 7, 0, 2), 1e-8)).isEqualTo(5);
  }

  @Test
  void labelsFollowTheirModelWithoutBeingSeparable() {
    LocalMatrix a = Synthetic.dense(20_000, 5, 10, 1);
    double[] margins = Synthetic.targets(a, 0, 2);
    double[] labels = Synthetic.logisticLabels(a, 2);
    assertThat(Arrays.stream(labels).distinct().toArray()).containsExactlyInAnyOrder(-1, 1);
    assertThat(IntStream.range(0, labels.length).filter(i -> labels[i] * margins[i] > 0).count())
        .isBetween(15_000L, 16_500L);
    double largest = Arrays.stream(margins).map(Math::abs).max().orElseThrow();
    double expected = Arrays.stream(margins).map(margin -> Math.exp(3 * margin / largest)).sum();
    assertThat(Arrays.stream(Synthetic.poissonCounts(a, 2)).sum())
        .isCloseTo(expected, within(5 * Math.sqrt(expected)));
  }

  @Test
  void refusesImpossibleRequests() {
    FileTest.assertRefused(() -> Synthetic.dense(0, 3, 10, 1), "0 x 3");
    FileTest.assertRefused(() -> Synthetic.dense(5, 3, 0.5, 1), "condition");
    FileTest.assertRefused(() -> Synthetic.sparse(5, 3, 0, 10, 1), "fill");
    FileTest.assertRefused(() -> Synthetic.dense(2_000_000_000, 1000, 10, 1), "MB");
  }
}
