package io.github.hessketch.linalg;

import io.github.hessketch.linalg.internal.DenseStorage;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Waves;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;

/**
 * Random Fourier features, on which a linear model approximates one with the Gaussian kernel
 * exp(−‖z − z′‖² / 2W²).
 *
 * <pre>{@code
 * FourierFeatures features = FourierFeatures.of(inputs, 1000, 2.0, 0);
 * Problem problem = Problem.leastSquares(features.transform(inputs), b).withRidge(1e-3);
 * }</pre>
 *
 * <p>Each of the D features is √(2/D) cos(ω′z/W + φ). Here z is a row with its columns
 * standardised, W is the width, ω is standard normal and φ is uniform. The seed decides ω and φ.
 * The features have the same bits on any machine, on any number of threads and in every release. A
 * row with a NaN or an infinity gets features that are NaN. The map is immutable.
 */
public final class FourierFeatures {
  /** Rows that go to a kernel at a time. Their inputs stay in the cache. */
  private static final int BLOCK = 64;

  /**
   * Beyond this many widths from the mean, rounding leaves nothing of a phase. Larger inputs are
   * reduced below it, so that their features stay bounded.
   */
  private static final double FARTHEST = 0x1p40;

  private final double[] means;
  private final double[] deviations;
  private final int count;
  private final double width;
  private final long seed;
  private final Waves waves;

  private FourierFeatures(
      double[] means, double[] deviations, int count, double width, long seed, Waves waves) {
    if (!(width > 0 && Double.isFinite(width))) {
      throw new InvalidInputException("a kernel's width must be a number above 0, not " + width);
    }
    this.means = means;
    this.deviations = deviations;
    this.count = count;
    this.width = width;
    this.seed = seed;
    this.waves = waves;
  }

  /** Returns {@code count} features that standardise each column as it is in these rows. */
  public static FourierFeatures of(LocalMatrix rows, int count, double width, long seed) {
    int inputs = rows.columns();
    double[] row = new double[inputs];
    double[] means = new double[inputs];
    double[] squares = new double[inputs];
    // Welford's update leaves a constant column a deviation of exactly 0.
    for (int i = 0; i < rows.rowCount(); i++) {
      rows.copyRow(i, row);
      for (int k = 0; k < inputs; k++) {
        if (!Double.isFinite(row[k])) {
          throw new InvalidInputException(
              "row " + (i + 1) + ", column " + (k + 1) + " is " + row[k] + ", not a finite number");
        }
        double step = row[k] - means[k];
        means[k] += step / (i + 1);
        squares[k] += step * (row[k] - means[k]);
      }
    }
    int n = Math.max(1, rows.rowCount());
    return of(
        means, Arrays.stream(squares).map(s -> Math.sqrt(s / n)).toArray(), count, width, seed);
  }

  /**
   * Returns {@code count} features that standardise by these means and standard deviations. A
   * column whose deviation is 0 has no effect.
   */
  public static FourierFeatures of(
      double[] means, double[] deviations, int count, double width, long seed) {
    if (count < 1) {
      throw new InvalidInputException("there must be at least 1 kernel feature, not " + count);
    }
    if (means.length != deviations.length) {
      throw new InvalidInputException(
          "there are " + means.length + " means, but " + deviations.length + " deviations");
    }
    for (int k = 0; k < means.length; k++) {
      if (!(Double.isFinite(means[k]) && Double.isFinite(deviations[k]) && deviations[k] >= 0)) {
        throw new InvalidInputException(
            "column %s cannot be standardised by a mean of %s and a deviation of %s; rescale it"
                .formatted(k + 1, means[k], deviations[k]));
      }
    }
    return new FourierFeatures(
        means.clone(), deviations.clone(), count, width, seed, draw(means.length, count, seed));
  }

  /** Saved models hold only the seed, so these steps never change. */
  private static Waves draw(int inputs, int count, long seed) {
    double[] frequencies = Memory.matrix(inputs, count, "the kernel's frequencies").data;
    double[] phases = new double[count];
    for (int j = 0; j < count; j++) {
      long key = SplitMix64.hash(seed, j);
      phases[j] = uniform(key, 0);
      for (int k = 0; k < inputs; k++) {
        double radius = Math.sqrt(-2 * StrictMath.log(uniform(key, 2L * k + 1)));
        double normal = radius * StrictMath.cos(2 * Math.PI * uniform(key, 2L * k + 2));
        frequencies[k * count + j] = normal / (2 * Math.PI);
      }
    }
    return new Waves(phases, frequencies, Math.sqrt(2.0 / count));
  }

  /** Uniform on (0, 1]. */
  private static double uniform(long key, long index) {
    return (double) ((SplitMix64.hash(key, index) >>> 11) + 1) * 0x1p-53;
  }

  /** Returns the features of another width, with the same ω and φ. */
  public FourierFeatures withWidth(double width) {
    return new FourierFeatures(means, deviations, count, width, seed, waves);
  }

  /** Returns the number of columns that a row of inputs has. */
  public int inputs() {
    return means.length;
  }

  /** Returns D, the number of features. */
  public int count() {
    return count;
  }

  /** Returns W, in standard deviations of the inputs. */
  public double width() {
    return width;
  }

  /** Returns the seed of ω and φ. */
  public long seed() {
    return seed;
  }

  /** Returns what is taken off each input. */
  public double[] means() {
    return means.clone();
  }

  /** Returns what each input is then divided by. */
  public double[] deviations() {
    return deviations.clone();
  }

  /** Returns the features of one row. */
  public double[] transform(double[] row) {
    double[] features = new double[count];
    transform(DenseMatrix.wrap(row, 1, row.length), features, 1);
    return features;
  }

  /**
   * Returns the features of all rows, computed on all processors. If they would take over half of
   * the heap, it returns a {@link #view} instead.
   */
  public DenseMatrix transform(LocalMatrix rows) {
    return fitInMemory(rows.rows())
        ? transform(rows, new double[rows.rowCount() * count], Threads.available())
        : view(rows);
  }

  /** Returns whether the features of this many rows fit in one array and in half of the heap. */
  public boolean fitInMemory(long rows) {
    double entries = (double) rows * count;
    return entries <= Memory.LONGEST_ARRAY && Memory.fits(2 * Double.BYTES * entries);
  }

  /**
   * Writes the features of all rows to an array, one row after another, and returns a matrix that
   * wraps it. One array can so serve many widths in turn.
   */
  public DenseMatrix transform(LocalMatrix rows, double[] into, int threads) {
    requireInputs(rows);
    DenseMatrix features = DenseMatrix.wrap(into, rows.rowCount(), count);
    Threads.forEach(
        (int) ((rows.rows() + BLOCK - 1) / BLOCK),
        threads,
        block -> {
          int first = block * BLOCK;
          write(rows, first, Math.min(BLOCK, rows.rowCount() - first), into, first * count);
        });
    return features;
  }

  /** Returns a matrix of the features that takes no memory, as each pass computes them anew. */
  public DenseMatrix view(LocalMatrix rows) {
    requireInputs(rows);
    return DenseMatrix.backedBy(rows.rowCount(), count, new OnDemand(rows));
  }

  /** Tells the solver what a pass costs, so that it prefers ways with few of them. */
  private final class OnDemand implements DenseMatrix.RowReader, DenseStorage.Reader {
    /** Nanoseconds for a feature's cosine and for each of its inputs, measured with AVX-512. */
    private static final double COSINE = 0.4;

    private static final double PRODUCT = 0.06;

    private final LocalMatrix rows;

    OnDemand(LocalMatrix rows) {
      this.rows = rows;
    }

    @Override
    public void read(int first, int height, double[] into) {
      for (int i = 0; i < height; i += BLOCK) {
        write(rows, first + i, Math.min(BLOCK, height - i), into, i * count);
      }
    }

    /** A block's rows share each load of the frequencies. */
    @Override
    public int preferredRows() {
      return BLOCK / 2;
    }

    @Override
    public double computingTime() {
      int lanes = Math.max(2, Kernels.get().lanes()); // HotSpot vectorises the plain loops
      return (COSINE + PRODUCT * inputs()) * Kernels.MOST_LANES / lanes;
    }
  }

  private void requireInputs(LocalMatrix rows) {
    if (rows.columns() != inputs()) {
      throw new InvalidInputException(
          "the kernel's features take " + inputs() + " columns, but there are " + rows.columns());
    }
  }

  private void write(LocalMatrix rows, int first, int height, double[] into, int offset) {
    int inputs = inputs();
    double[] row = new double[inputs];
    double[] z = new double[height * inputs];
    for (int i = 0; i < height; i++) {
      rows.copyRow(first + i, row);
      for (int k = 0; k < inputs; k++) {
        // Multiplying by 0 keeps a NaN.
        double scaled =
            deviations[k] == 0 ? 0 * row[k] : (row[k] - means[k]) / deviations[k] / width;
        z[i * inputs + k] = Math.abs(scaled) < FARTHEST ? scaled : scaled % FARTHEST;
      }
    }
    Kernels.get().evaluate(waves, z, height, into, offset);
  }

  @Override
  public String toString() {
    return count + " Fourier features of " + inputs() + " columns, with a width of " + width;
  }
}
