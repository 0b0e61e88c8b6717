package io.github.hessketch.data.internal.synthetic;

import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Random matrices with given row scales, or with a given condition number. */
public final class RandomMatrices {
  private RandomMatrices() {}

  public static DenseMatrix scaledDense(double[] scales, int columns, long seed) {
    return Matrices.generate(
        scales.length,
        columns,
        (first, count, into, offset) -> {
          for (int i = 0; i < count; i++) {
            Noise noise = new Noise(seed, Noise.Use.ENTRIES, first + i);
            double scale = scales[first + i];
            for (int j = 0, at = offset + i * columns; j < columns; j++) {
              into[at + j] = scale * noise.bell();
            }
          }
        });
  }

  public static SparseMatrix scaledSparse(double[] scales, int columns, double fill, long seed) {
    int perRow = (int) Math.max(1, Math.round(fill * columns));
    int[] indices = allocate(scales.length, perRow);
    double[] values = new double[indices.length];
    for (int i = 0; i < scales.length; i++) {
      Noise noise = new Noise(seed, Noise.Use.ENTRIES, i);
      for (int k = 0; k < perRow; k++) {
        indices[i * perRow + k] = pick(noise, k, perRow, columns);
        values[i * perRow + k] = scales[i] * noise.bell();
      }
    }
    int[] starts = IntStream.rangeClosed(0, scales.length).map(i -> i * perRow).toArray();
    return SparseMatrix.csr(scales.length, columns, starts, indices, values);
  }

  /** A = G diag(s) V' with independent entries in G, s falling evenly in log, and V orthogonal. */
  public static DenseMatrix conditionedDense(int rows, int columns, double condition, long seed) {
    double[] singular = new double[columns];
    Arrays.setAll(singular, j -> StrictMath.pow(condition, -j / Math.max(1.0, columns - 1)));
    Rotations rotations = Rotations.random(columns, seed);
    return Matrices.generate(
        rows,
        columns,
        (first, count, into, offset) -> {
          // Column by column, so that a rotation is one vectorised loop.
          double[][] tile = new double[columns][count];
          for (int j = 0; j < columns; j++) {
            Noise noise = new Noise(seed, Noise.Use.ENTRIES, (long) first * columns + j);
            for (int i = 0; i < count; i++) {
              tile[j][i] = singular[j] * noise.bell();
            }
          }
          rotations.apply(tile);
          for (int i = 0; i < count; i++) {
            for (int j = 0; j < columns; j++) {
              into[offset + i * columns + j] = tile[j][i];
            }
          }
        });
  }

  /**
   * Column p and column p + d/2 have entries in the same rows: z + s w and z - s w, where s falls
   * from pair to pair down to 1 / condition. All columns then have about the same norm, and the
   * small singular values belong to their differences. An odd d leaves the last column single.
   */
  public static SparseMatrix conditionedSparse(
      int rows, int columns, double fill, double condition, long seed) {
    int pairs = columns / 2;
    int picks = (int) Math.min(pairs, Math.max(1, Math.round(fill * pairs)));
    double[] small = new double[pairs];
    Arrays.setAll(small, p -> StrictMath.pow(condition, -(p + 1.0) / pairs));
    int[] indices = allocate(rows, 2 * picks + columns % 2);
    double[] values = new double[indices.length];
    int[] starts = new int[rows + 1];
    for (int i = 0; i < rows; i++) {
      Noise noise = new Noise(seed, Noise.Use.ENTRIES, i);
      int at = starts[i];
      for (int k = 0; k < picks; k++) {
        int pair = pick(noise, k, picks, pairs);
        // Dividing by the chance of the pick gives every pair the same expected norm.
        double weight =
            Math.sqrt((edge(k + 1, picks, pairs) - edge(k, picks, pairs)) * (double) picks / pairs);
        double common = weight * noise.bell();
        double difference = weight * small[pair] * noise.bell();
        indices[at + k] = pair;
        values[at + k] = common + difference;
        indices[at + picks + k] = pairs + pair;
        values[at + picks + k] = common - difference;
      }
      at += 2 * picks;
      if (columns % 2 == 1 && noise.below(Math.max(1, pairs)) < Math.max(1, picks)) {
        indices[at] = columns - 1;
        values[at++] = Math.sqrt(2) * noise.bell();
      }
      starts[i + 1] = at;
    }
    return starts[rows] == indices.length
        ? SparseMatrix.csr(rows, columns, starts, indices, values)
        : SparseMatrix.csr(
            rows,
            columns,
            starts,
            Arrays.copyOf(indices, starts[rows]),
            Arrays.copyOf(values, starts[rows]));
  }

  /** One column from the k-th of {@code picks} equal bands, so that a row's come out sorted. */
  private static int pick(Noise noise, int k, int picks, int columns) {
    int from = edge(k, picks, columns);
    return from + noise.below(edge(k + 1, picks, columns) - from);
  }

  private static int edge(int k, int picks, int columns) {
    return (int) ((long) k * columns / picks);
  }

  private static int[] allocate(int rows, int perRow) {
    long entries = (long) rows * perRow;
    if (entries > Limits.ENTRIES) {
      throw new InvalidInputException(entries + " entries are over the limit of " + Limits.ENTRIES);
    }
    Memory.require(12 * entries + 4L * rows, "a sparse matrix of " + entries + " entries");
    return new int[(int) entries];
  }
}
