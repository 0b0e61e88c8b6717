package io.github.hessketch.training.internal.positions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.corpus.Corpus;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;

class PlacementTest {
  private static final Stage SILENT = new Stage("placing", progress -> {});

  @Property(tries = 12, seed = "1")
  void eachMoveIsTheBestByBruteForce(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 28) int d) {
    int n = d + 6;
    int m = 4;
    List<DMatrixRMaj> matrices = Fixtures.skewed(3, n, d, seed);
    List<DMatrixRMaj> bases = matrices.stream().map(a -> Fixtures.preconditioned(a, a)).toList();
    int[] rows = IntStream.range(0, n).toArray();
    PlacementError error = new PlacementError(corpus(matrices).thinned(3), rows, m, d);
    int[] positions = new int[n];
    double[] signs = new double[n];
    for (int row : rows) {
      double least = Double.POSITIVE_INFINITY;
      for (int choice = 0; choice < 2 * m; choice++) {
        positions[row] = choice % m;
        signs[row] = choice < m ? 1 : -1;
        least = Math.min(least, squaredError(bases, new DraftSketch(m, positions, signs), row + 1));
      }
      PlacementError.Move move = error.addWhereLeast(row, new int[] {2, 0, 3, 1}, 1);
      positions[row] = move.bucket();
      signs[row] = move.sign();
      assertThat(squaredError(bases, new DraftSketch(m, positions, signs), row + 1))
          .isCloseTo(least, within(1e-9));
    }
  }

  @Test
  void rowsThatAreAlwaysZeroAreSpreadOutAndKeepAValue() {
    Corpus corpus = corpus(Fixtures.matrices(5, 400, 2, row -> row < 4 ? 1 : 0, 1));
    DraftSketch placed = Placement.place(corpus, 12, new SplittableRandom(1), SILENT);
    assertThat(Arrays.stream(placed.positions, 4, 400).distinct().count()).isEqualTo(8);
    assertThat(Arrays.stream(Placement.damped(placed, corpus).values).map(Math::abs))
        .allMatch(size -> size > 0.5 && size < 1.1);
  }

  @Test
  void rowsPastTheBudgetStayClearOfHeavyOnes() {
    int n = 12_000;
    Corpus corpus = corpus(Fixtures.skewed(4, n, 250, 1));
    int[] scored = new int[1];
    Stage stage = new Stage("placing", progress -> scored[0] = progress.total());
    DraftSketch placed = Placement.place(corpus, 1000, new SplittableRandom(1), stage);
    assertThat(scored[0]).isBetween(1000, n - 1000);
    int[] sizes = new int[1000];
    Arrays.stream(placed.positions).forEach(bucket -> sizes[bucket]++);
    assertThat(IntStream.range(0, 200).map(row -> sizes[placed.positions[row]])).containsOnly(1);
    assertThat(Arrays.stream(placed.values, scored[0], n).average().orElseThrow())
        .isCloseTo(0, within(0.1));
  }

  private static Corpus corpus(List<DMatrixRMaj> matrices) {
    return Fixtures.corpus(matrices.stream().map(LocalMatrix::of).toList(), 0);
  }

  private static double squaredError(List<DMatrixRMaj> bases, DraftSketch round, int placedRows) {
    double sum = 0;
    for (DMatrixRMaj basis : bases) {
      DMatrixRMaj u = basis.copy();
      Arrays.fill(u.data, placedRows * u.numCols, u.getNumElements(), 0);
      DMatrixRMaj su = Fixtures.sketch(round.toSketch(), 0, u);
      DMatrixRMaj error = CommonOps_DDRM.multTransA(su, su, null);
      CommonOps_DDRM.multAddTransA(-1, u, u, error);
      sum += Math.pow(NormOps_DDRM.normF(error), 2);
    }
    return sum;
  }
}
