package io.github.hessketch.training.internal.positions;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.corpus.Corpus;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Puts rows that are alike in one bucket, each with the value 1/sqrt(k) if there are k of them.
 *
 * <p>Then U'U - (SU)'SU is the scatter of the rows about their buckets' means: it is what k-means
 * minimises, and zero for equal rows, where random signs would leave noise. Also |S| = 1, so a
 * solver's bound on its error is tight.
 */
public final class RowClusters {
  private RowClusters() {}

  public static DraftSketch of(
      Corpus corpus, int sketchRows, SplittableRandom random, Stage stage) {
    double[][] all = corpus.points();
    int[] seen = IntStream.range(0, all.length).filter(i -> Vectors.largest(all[i]) > 0).toArray();
    double[][] points = Arrays.stream(seen).mapToObj(i -> all[i]).toArray(double[][]::new);
    stage.report(0, 2);
    int[] clusters = Bisection.clusters(points, sketchRows);
    int used = Arrays.stream(clusters).max().orElse(-1) + 1;
    stage.report(1, 2);
    int[] sizes = KMeans.improve(points, clusters, used);
    stage.report(2, 2);

    int[] positions = new int[all.length];
    double[] values = new double[all.length];
    int next = 0;
    for (int i = 0; i < all.length; i++) {
      if (next < seen.length && seen[next] == i) {
        positions[i] = clusters[next++];
        values[i] = 1 / Math.sqrt(sizes[positions[i]]);
      } else {
        // Rows that were zero need not be alike when they wake up, so they are dealt out evenly.
        positions[i] = (used + i - next) % sketchRows;
        values[i] = Seeds.sign(random);
      }
    }
    return new DraftSketch(sketchRows, positions, values);
  }
}
