package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.internal.SparseRows;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.util.Arrays;

/**
 * Consecutive rows of positive weight, stored column by column, with the state of the loss at the
 * last evaluated point. A product with a few columns then reads only those columns. One thread
 * works on a block at a time.
 */
final class ColumnMajorBlock {
  private static final Kernels KERNELS = Kernels.get();

  /** Column j has the entries from {@code starts[j]} up to {@code starts[j + 1]}. */
  private final int[] starts;

  private int[] rows = {};
  private double[] values = {};
  private int height;

  final double[] weights;
  private final double[] targets;
  private final double[] offsets;
  private final double[] predictions;

  /** Each row's weight times its curvature, which is its weight in the Hessian. */
  final double[] curvatures;

  /** Minus each row's weight times its derivative. A' takes these to the negative gradient. */
  final double[] pulls;

  /** Holds one number for each row, between a product with A and one with A'. */
  final double[] work;

  ColumnMajorBlock(int capacity, int columns) {
    starts = new int[columns + 2];
    weights = new double[capacity];
    targets = new double[capacity];
    offsets = new double[capacity];
    predictions = new double[capacity];
    curvatures = new double[capacity];
    pulls = new double[capacity];
    work = new double[capacity];
  }

  /**
   * The first stage of a counting sort: counts the entries of a tile's i-th row. The counts lie two
   * places after their column, so that {@link #append} leaves each column's start in its place.
   */
  void count(Tile tile, int i) {
    SparseRows stored = (SparseRows) tile.rows().stored();
    int ones = starts.length - 2 - stored.columns;
    starts[2] += ones;
    for (int p = stored.starts[i], end = stored.ends[i]; p < end; p++) {
      starts[2 + ones + stored.indices[p]]++;
    }
  }

  /** Makes room for the rows that were counted. */
  void allocate() {
    for (int j = 1; j < starts.length; j++) {
      starts[j] += starts[j - 1];
    }
    rows = new int[starts[starts.length - 1]];
    values = new double[rows.length];
  }

  /** Stores a row that was counted. */
  void append(Tile tile, int i, double offset) {
    SparseRows stored = (SparseRows) tile.rows().stored();
    int ones = starts.length - 2 - stored.columns;
    if (ones > 0) {
      rows[starts[1]] = height;
      values[starts[1]++] = 1;
    }
    for (int p = stored.starts[i], end = stored.ends[i]; p < end; p++) {
      int place = starts[1 + ones + stored.indices[p]]++;
      rows[place] = height;
      values[place] = stored.entries[p];
    }
    weights[height] = tile.weight(i);
    targets[height] = tile.targets(0)[i];
    offsets[height++] = offset;
  }

  int height() {
    return height;
  }

  int entries(int column) {
    return starts[column + 1] - starts[column];
  }

  /** Adds to {@link #work} each of these columns times its factor. */
  private void scatter(int[] columns, double[] factors) {
    int[] rowOf = rows;
    double[] entries = values;
    double[] sums = work;
    for (int k = 0; k < columns.length; k++) {
      double factor = factors[k];
      int start = starts[columns[k]];
      int end = factor == 0 ? start : starts[columns[k] + 1];
      if (end - start == height) {
        KERNELS.axpy(factor, entries, start, sums, 0, height);
      } else {
        for (int p = start; p < end; p++) {
          sums[rowOf[p]] += factor * entries[p];
        }
      }
    }
  }

  /** Returns the product of each of these columns with a number for each row. */
  double[] gather(int[] columns, double[] factors) {
    int[] rowOf = rows;
    double[] entries = values;
    double[] products = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      int start = starts[columns[k]];
      int end = starts[columns[k] + 1];
      double sum = 0;
      if (end - start == height) {
        sum = KERNELS.dot(entries, start, factors, 0, height);
      } else {
        for (int p = start; p < end; p++) {
          sum += entries[p] * factors[rowOf[p]];
        }
      }
      products[k] = sum;
    }
    return products;
  }

  /** Returns Σwa² for each of these columns a, given a weight w for each row. */
  double[] squares(int[] columns, double[] rowWeights) {
    double[] squares = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      double sum = 0;
      for (int p = starts[columns[k]], end = starts[columns[k] + 1]; p < end; p++) {
        sum += rowWeights[rows[p]] * values[p] * values[p];
      }
      squares[k] = sum;
    }
    return squares;
  }

  /** Returns Σw|a| for every column a. */
  double[] absoluteSums() {
    double[] sums = new double[starts.length - 2];
    for (int j = 0; j < sums.length; j++) {
      for (int p = starts[j], end = starts[j + 1]; p < end; p++) {
        sums[j] += weights[rows[p]] * Math.abs(values[p]);
      }
    }
    return sums;
  }

  /** Returns the loss's Hessian on these columns, times v. */
  double[] hessianTimes(int[] columns, double[] v) {
    Arrays.fill(work, 0);
    scatter(columns, v);
    for (int i = 0; i < height; i++) {
      work[i] *= curvatures[i];
    }
    return gather(columns, work);
  }

  /** Returns the sum of |a'v| / |a|'|v| over the rows that v touches, and their number. */
  double[] uncancelled(int[] columns, double[] v) {
    Arrays.fill(work, 0);
    scatter(columns, v);
    double[] terms = new double[height];
    for (int k = 0; k < columns.length; k++) {
      for (int p = starts[columns[k]]; v[k] != 0 && p < starts[columns[k] + 1]; p++) {
        terms[rows[p]] += Math.abs(v[k] * values[p]);
      }
    }
    double[] sums = new double[2];
    for (int i = 0; i < height; i++) {
      if (terms[i] > 0) {
        sums[0] += Math.abs(work[i]) / terms[i];
        sums[1]++;
      }
    }
    return sums;
  }

  /** Moves to the x that has these entries. */
  LossSums evaluate(SmoothLoss loss, int[] support, double[] x) {
    System.arraycopy(offsets, 0, work, 0, height);
    scatter(support, x);
    Expansion row = new Expansion();
    double value = 0;
    double valueLow = 0;
    double magnitude = 0;
    double derivatives = 0;
    double total = 0;
    double moves = 0;
    double energy = 0;
    double longest = 0;
    double greatest = 0;
    double steepest = 0;
    for (int i = 0; i < height; i++) {
      double weight = weights[i];
      double move = Math.abs(work[i] - predictions[i]);
      predictions[i] = work[i];
      loss.expand(work[i], targets[i], row);
      pulls[i] = -weight * row.derivative;
      curvatures[i] = weight * row.curvature;
      double term = weight * row.value;
      valueLow += Compensated.sumError(value, term, value + term);
      value += term;
      magnitude += weight * Math.abs(row.value);
      derivatives += weight * row.derivative * row.derivative;
      total += curvatures[i];
      moves += weight * move * move;
      energy += curvatures[i] * move * move;
      steepest = Math.abs(row.derivative) > steepest ? Math.abs(row.derivative) : steepest;
      longest = move > longest ? move : longest;
      greatest = row.curvature > greatest ? row.curvature : greatest;
    }
    return new LossSums(
        value + valueLow,
        magnitude,
        derivatives,
        total,
        moves,
        energy,
        longest,
        steepest,
        greatest);
  }

  /**
   * Returns the block's entries in these columns row by row, numbered by their place in the list.
   */
  ByRow byRow(int[] columns) {
    int[] rowStarts = new int[height + 2];
    for (int j : columns) {
      for (int p = starts[j], end = starts[j + 1]; p < end; p++) {
        rowStarts[rows[p] + 2]++;
      }
    }
    for (int i = 2; i < rowStarts.length; i++) {
      rowStarts[i] += rowStarts[i - 1];
    }
    int[] places = new int[rowStarts[height + 1]];
    double[] entries = new double[places.length];
    for (int k = 0; k < columns.length; k++) {
      for (int p = starts[columns[k]], end = starts[columns[k] + 1]; p < end; p++) {
        int next = rowStarts[rows[p] + 1]++;
        places[next] = k;
        entries[next] = values[p];
      }
    }
    return new ByRow(rowStarts, places, entries);
  }

  /** Some of a block's columns, in compressed rows. */
  final class ByRow {
    private final int[] rowStarts;
    private final int[] places;
    private final double[] entries;

    private ByRow(int[] rowStarts, int[] places, double[] entries) {
      this.rowStarts = rowStarts;
      this.places = places;
      this.entries = entries;
    }

    /**
     * Adds the Hessian's lower triangle, whose k-th row has k + 1 entries. It takes two entries of
     * a row at a time, which halves the number of short loops.
     */
    void addHessian(double[][] triangle) {
      for (int i = 0; i < height; i++) {
        int start = rowStarts[i];
        for (int p = rowStarts[i + 1] - 1; p >= start; p -= 2) {
          double[] last = triangle[places[p]];
          double lastFactor = curvatures[i] * entries[p];
          last[places[p]] += lastFactor * entries[p];
          if (p > start) {
            double[] other = triangle[places[p - 1]];
            double otherFactor = curvatures[i] * entries[p - 1];
            for (int q = start; q < p; q++) {
              int place = places[q];
              double entry = entries[q];
              last[place] += lastFactor * entry;
              other[place] += otherFactor * entry;
            }
          }
        }
      }
    }
  }
}
