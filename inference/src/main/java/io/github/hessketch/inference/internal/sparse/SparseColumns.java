package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A copy of a problem's sparse rows by column, with the loss's Hessian at the last evaluated point.
 * The rows are cut into blocks by their size alone, and the blocks' sums are added in order, so the
 * results have the same bits on any number of threads.
 */
final class SparseColumns {
  /** A block's predictions and curvatures then take 512 KB, and stay in a core's own cache. */
  private static final int BLOCK_ROWS = 1 << 15;

  /** Starting a column's loop costs as much as this many entries, so blocks should have as many. */
  private static final int ENTRIES_PER_COLUMN = 8;

  /** Waking a thread takes as long as reading this many entries. */
  private static final int PARALLEL_ENTRIES = 1 << 16;

  /**
   * A column's square may have underflowed below this, and products may overflow above 1 / this.
   */
  private static final double LEAST_SQUARE = 1e-200;

  final int width;

  /** The number of rows of positive weight, and the least such weight. */
  final int height;

  final double leastWeight;

  /** The number of entries in each column, and in all. */
  final int[] entries;

  private final long nonzeros;

  /** √Σwa² and Σw|a| for each column a, with the rows' own weights w. */
  final double[] lengths;

  final double[] absoluteSums;

  /** For each column, the first one that is equal to it. */
  final int[] originals;

  /** Every column's index. */
  final int[] all;

  private final ColumnMajorBlock[] blocks;
  private final SmoothLoss loss;
  private final int threads;
  private long entriesRead;
  private volatile boolean ordinary = true;

  SparseColumns(ScaledProblem problem, int threads) {
    this.threads = threads;
    loss = problem.loss;
    RowSource rows = problem.rows;
    int n = (int) rows.rows();
    width = rows.columns();
    all = IntStream.range(0, width).toArray();
    // A power of two gives common thread counts equal shares.
    long wanted = Math.min(2L * n / BLOCK_ROWS, rows.nonzeros() / ENTRIES_PER_COLUMN / width);
    blocks = new ColumnMajorBlock[(int) Long.highestOneBit(Math.max(2, wanted))];
    int capacity = (n - 1) / blocks.length + 1;
    Arrays.setAll(blocks, b -> new ColumnMajorBlock(capacity, width));
    copy(rows, capacity);
    height = Arrays.stream(blocks).mapToInt(ColumnMajorBlock::height).sum();
    entries = new int[width];
    double least = Double.POSITIVE_INFINITY;
    for (ColumnMajorBlock block : blocks) {
      for (int j = 0; j < width; j++) {
        entries[j] += block.entries(j);
      }
      for (int i = 0; i < block.height(); i++) {
        least = block.weights[i] < least ? block.weights[i] : least;
      }
    }
    leastWeight = least;
    nonzeros = Math.max(1, entriesOf(all));
    entriesRead = 2 * nonzeros;
    absoluteSums = sum(nonzeros, b -> blocks[b].absoluteSums());
    double[] squares = sum(nonzeros, b -> blocks[b].squares(all, blocks[b].weights));
    lengths = Arrays.stream(squares).map(Math::sqrt).toArray();
    double[] fingerprints = fingerprints();
    originals = new int[width];
    Map<Double, Integer> firsts = new HashMap<>(2 * width);
    for (int j = 0; j < width; j++) {
      Integer first = firsts.putIfAbsent(fingerprints[j], j);
      originals[j] = first != null && squares[first] == squares[j] ? first : j;
      if (fingerprints[j] != 0 && !(squares[j] > LEAST_SQUARE && squares[j] < 1 / LEAST_SQUARE)) {
        ordinary = false;
      }
    }
  }

  /** Returns false if some entry is not finite, or some column is of extreme size. */
  boolean ordinary() {
    return ordinary;
  }

  /** Returns whether a copy of these rows would leave half of the heap to the rest. */
  static boolean fits(RowSource rows) {
    // An entry takes 12 bytes, in this copy and in one by rows; a row has eight numbers.
    double bytes = 24.0 * rows.nonzeros() + 64.0 * rows.rows();
    return rows.sparse() && rows.randomAccess() && Memory.fits(2 * bytes);
  }

  private void copy(RowSource rows, int capacity) {
    Grouping groups = Grouping.of((int) rows.rows(), blocks.length, i -> i / capacity);
    rows.gather(
        groups,
        threads,
        tile -> {
          for (int i = 0; i < tile.count(); i++) {
            if (tile.weight(i) > 0) {
              blocks[(int) tile.row(i) / capacity].count(tile, i);
            } else if (!tile.negligible(i)) {
              ordinary = false;
            }
          }
        });
    Threads.forEach(blocks.length, threads, b -> blocks[b].allocate());
    rows.gather(
        groups,
        threads,
        tile -> {
          for (int i = 0; i < tile.count(); i++) {
            if (tile.weight(i) > 0) {
              // The squared loss's offsets are already in its targets.
              double offset = loss.quadratic() ? 0 : tile.offset(i);
              blocks[(int) tile.row(i) / capacity].append(tile, i, offset);
            }
          }
        });
  }

  /** Returns the work so far in passes, each of which multiplies by A and by A'. */
  double passes() {
    return entriesRead / (2.0 * nonzeros);
  }

  /** Returns the time that it takes to read these columns, in entries. */
  double cost(int[] columns) {
    return (double) entriesOf(columns)
        + (double) ENTRIES_PER_COLUMN * blocks.length * columns.length;
  }

  long entriesOf(int[] columns) {
    long count = 0;
    for (int j : columns) {
      count += entries[j];
    }
    return count;
  }

  /** Runs a task for each block. The tasks read this many entries in all. */
  private void forEachBlock(long read, IntConsumer task) {
    Threads.checkInterrupt();
    entriesRead += read;
    Threads.forEach(blocks.length, threadsFor(read), task);
  }

  /** Returns the threads that are worth waking to read this many entries. */
  int threadsFor(long read) {
    return read < PARALLEL_ENTRIES ? 1 : threads;
  }

  /** Counts entries that were read elsewhere. */
  void countRead(long read) {
    entriesRead += read;
  }

  /** Adds up a vector from each block. */
  private double[] sum(long read, IntFunction<double[]> task) {
    double[][] parts = new double[blocks.length][];
    forEachBlock(read, b -> parts[b] = task.apply(b));
    for (int b = 1; b < parts.length; b++) {
      Vectors.axpy(1, parts[b], parts[0]);
    }
    return parts[0];
  }

  /** Evaluates the loss at x, where the gradient and the Hessian are taken from now on. */
  LossSums evaluate(double[] x) {
    int[] support = Indices.where(width, j -> x[j] != 0);
    double[] values = Indices.pick(x, support);
    LossSums[] sums = new LossSums[blocks.length];
    forEachBlock(
        entriesOf(support) + height, b -> sums[b] = blocks[b].evaluate(loss, support, values));
    return Arrays.stream(sums).reduce(LossSums.NONE, LossSums::plus);
  }

  /** Returns the loss's negative gradient in these columns. */
  double[] descent(int[] columns) {
    return sum(entriesOf(columns), b -> blocks[b].gather(columns, blocks[b].pulls));
  }

  /** Returns the diagonal of the loss's Hessian in these columns. */
  double[] hessianDiagonal(int[] columns) {
    return sum(entriesOf(columns), b -> blocks[b].squares(columns, blocks[b].curvatures));
  }

  /** Returns the loss's Hessian on these columns, times v. */
  double[] hessianTimes(int[] columns, double[] v) {
    return sum(2 * entriesOf(columns), b -> blocks[b].hessianTimes(columns, v));
  }

  /** Returns each block's entries in these columns, row by row. */
  List<ColumnMajorBlock.ByRow> byRow(int[] columns) {
    ColumnMajorBlock.ByRow[] copies = new ColumnMajorBlock.ByRow[blocks.length];
    forEachBlock(2 * entriesOf(columns), b -> copies[b] = blocks[b].byRow(columns));
    return List.of(copies);
  }

  /** Returns the mean of |a'v| / |a|'|v| over the rows a that v touches, on these columns. */
  double uncancelled(int[] columns, double[] v) {
    double[] sums = sum(2 * entriesOf(columns), b -> blocks[b].uncancelled(columns, v));
    return sums[0] / Math.max(1, sums[1]);
  }

  /** Returns each column's product with one random vector. Only equal columns share a product. */
  private double[] fingerprints() {
    return sum(
        nonzeros,
        b -> {
          SplittableRandom random = new SplittableRandom(b);
          Arrays.setAll(blocks[b].work, i -> random.nextDouble());
          return blocks[b].gather(all, blocks[b].work);
        });
  }
}
