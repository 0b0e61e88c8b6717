package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The loss's Hessian on some columns, as its diagonal and the compressed rows of one triangle.
 * Where A's rows are short, it has far fewer entries than A has in those columns.
 */
final class SparseGram {
  /**
   * A Hessian serves about 15 products, each of which would read the columns twice. So a Gram
   * matrix may take this many operations for each of their entries.
   */
  private static final double WORTH = 30;

  /** Clearing, adding up and compressing a triangle take this many operations for each entry. */
  private static final double TRIANGLE_COST = 6;

  /** Work is cut into at most this many parts, which gives common thread counts equal shares. */
  private static final int PARTS = 8;

  final double[] diagonal;
  private final SparseColumns columns;

  /** The places of the columns, fullest first. Most sums then lie in the triangle's small top. */
  private final int[] order;

  private final List<ColumnMajorBlock.ByRow> blocks;
  private final int[][] indices;
  private final double[][] values;
  private final long entries;

  /** Sums the Hessian at the last evaluated point. An earlier one must be of the same columns. */
  SparseGram(SparseColumns columns, int[] working, @Nullable SparseGram earlier) {
    this.columns = columns;
    order =
        IntStream.range(0, working.length)
            .mapToLong(k -> (long) -columns.entries[working[k]] << 32 | k)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray();
    blocks = earlier == null ? columns.byRow(Indices.pick(working, order)) : earlier.blocks;
    double products = products(columns.height, columns.entriesOf(working));
    columns.countRead((long) products);
    double affordable = products / (TRIANGLE_COST * triangle(working.length));
    int parts =
        Math.min(
            blocks.size(), Integer.highestOneBit((int) Math.max(2, Math.min(PARTS, affordable))));
    double[][][] triangles = new double[parts][][];
    int threads = columns.threadsFor((long) products);
    Threads.forEach(parts, threads, part -> triangles[part] = sum(part, parts));
    diagonal = new double[working.length];
    indices = new int[working.length][];
    values = new double[working.length][];
    Threads.forEach(PARTS, threads, part -> compress(part, triangles));
    entries = Arrays.stream(indices).mapToLong(row -> row.length).sum();
  }

  /**
   * Returns whether the Gram matrix of columns with this many entries is worth its cost, and fits.
   */
  static boolean pays(long rows, int columns, long entries) {
    double cost = products(rows, entries) + TRIANGLE_COST * triangle(columns);
    // The triangles take up to 64 bytes for an entry, and share half the heap with the copies of A.
    return cost <= WORTH * (double) entries
        && Memory.fits(2 * (64 * triangle(columns) + 24.0 * entries));
  }

  /** A row of m entries takes m(m + 1)/2 products. */
  private static double products(long rows, long entries) {
    return (double) entries * ((double) entries / (double) rows + 1) / 2;
  }

  private static double triangle(int columns) {
    return columns * (columns + 1.0) / 2;
  }

  private double[][] sum(int part, int parts) {
    double[][] triangle = new double[order.length][];
    Arrays.setAll(triangle, k -> new double[k + 1]);
    for (int b = part; b < blocks.size(); b += parts) {
      Threads.checkInterrupt();
      blocks.get(b).addHessian(triangle);
    }
    return triangle;
  }

  private void compress(int part, double[][][] triangles) {
    int[] found = new int[order.length];
    for (int k = part; k < order.length; k += PARTS) {
      double[] sums = triangles[0][k];
      for (int other = 1; other < triangles.length; other++) {
        Vectors.axpy(1, triangles[other][k], sums);
      }
      int count = 0;
      for (int j = 0; j < k; j++) {
        // Whether a sum is 0 cannot be predicted, so its bits count it without a branch.
        long bits = Double.doubleToRawLongBits(sums[j]);
        found[count] = j;
        count += (int) ((bits | -bits) >>> 63);
      }
      diagonal[order[k]] = sums[k];
      indices[k] = Arrays.copyOf(found, count);
      values[k] = Indices.pick(sums, indices[k]);
    }
  }

  /** Returns the Hessian without its diagonal, times v. */
  double[] times(double[] v) {
    Threads.checkInterrupt();
    columns.countRead(entries);
    double[] ordered = Indices.pick(v, order);
    double[][] images = new double[PARTS][];
    Threads.forEach(
        PARTS, columns.threadsFor(entries), part -> images[part] = times(part, ordered));
    for (int part = 1; part < PARTS; part++) {
      Vectors.axpy(1, images[part], images[0]);
    }
    double[] image = new double[v.length];
    for (int k = 0; k < v.length; k++) {
      image[order[k]] = images[0][k];
    }
    return image;
  }

  private double[] times(int part, double[] v) {
    double[] image = new double[v.length];
    for (int k = part; k < v.length; k += PARTS) {
      int[] others = indices[k];
      double[] row = values[k];
      double own = v[k];
      double sum = 0;
      for (int p = 0; p < others.length; p++) {
        sum += row[p] * v[others[p]];
        image[others[p]] += row[p] * own;
      }
      image[k] += sum;
    }
    return image;
  }
}
