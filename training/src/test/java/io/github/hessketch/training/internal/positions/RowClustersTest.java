package io.github.hessketch.training.internal.positions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.corpus.Corpus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class RowClustersTest {
  private static final Stage SILENT = new Stage("clustering", progress -> {});

  private static DraftSketch cluster(List<DMatrixRMaj> matrices, int m) {
    Corpus corpus = Fixtures.corpus(matrices.stream().map(LocalMatrix::of).toList(), 0);
    return RowClusters.of(corpus, m, new SplittableRandom(1), SILENT);
  }

  @Property(tries = 10, seed = "1")
  void repeatedRowsAreSketchedExactly(
      @ForAll long seed, @ForAll @IntRange(min = 12, max = 30) int m) {
    int[] kinds = new SplittableRandom(seed).ints(200, 0, 12).toArray();
    List<DMatrixRMaj> repeated = new ArrayList<>();
    for (DMatrixRMaj few : Fixtures.matrices(4, 12, 3, row -> 1, seed)) {
      repeated.add(CommonOps_DDRM.extract(few, kinds, kinds.length, new int[] {0, 1, 2}, 3, null));
    }
    DraftSketch sketch = cluster(repeated.subList(0, 3), m);
    assertThat(Fixtures.contraction(sketch.toSketch(), 0, repeated.get(3))).isLessThan(1e-12);
    assertThat(sketch.norm()).isCloseTo(1, within(1e-12));
  }

  @Property(tries = 10, seed = "1")
  void kMeansLowersTheScatterAndEmptiesNoCluster(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int m) {
    double[][] points = Vectors.rowsOf(Fixtures.skewed(1, 300, 4, seed).get(0));
    int[] clusters = Bisection.clusters(points, m);
    double before = scatter(points, clusters);
    int[] sizes = KMeans.improve(points, clusters, m);
    assertThat(scatter(points, clusters)).isLessThanOrEqualTo(before + 1e-12);
    for (int c = 0; c < m; c++) {
      assertThat(sizes[c])
          .isPositive()
          .isEqualTo(Collections.frequency(Arrays.stream(clusters).boxed().toList(), c));
    }
  }

  @Test
  void rowsThatWereZeroAreDealtOutEvenly() {
    DraftSketch sketch = cluster(Fixtures.matrices(3, 130, 2, row -> row < 10 ? 1 : 0, 1), 6);
    int[] sizes = new int[6];
    Arrays.stream(sketch.positions, 10, 130).forEach(bucket -> sizes[bucket]++);
    assertThat(sizes).containsOnly(20);
    assertThat(Arrays.stream(sketch.values, 10, 130)).containsOnly(1.0, -1.0);
  }

  /** By pairs: a cluster's scatter is the sum of their squared distances, over its size. */
  private static double scatter(double[][] points, int[] clusters) {
    double sum = 0;
    for (int i = 0; i < points.length; i++) {
      int cluster = clusters[i];
      int[] members =
          IntStream.range(0, points.length).filter(j -> clusters[j] == cluster).toArray();
      for (int j : members) {
        sum +=
            Math.pow(Vectors.norm(Vectors.plus(points[i], -1, points[j])), 2) / 2 / members.length;
      }
    }
    return sum;
  }
}
