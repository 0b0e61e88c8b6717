package io.github.hessketch.data;

import io.github.hessketch.data.internal.LastLoaded;
import io.github.hessketch.data.internal.synthetic.KernelFeatures;
import io.github.hessketch.data.internal.synthetic.LoadPanel;
import io.github.hessketch.data.internal.synthetic.Noise;
import io.github.hessketch.data.internal.synthetic.RandomMatrices;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/** Seeded synthetic data. The same arguments give the same matrix on any number of threads. */
public final class Synthetic {
  private static final double FAMILY_NOISE = 0.1;

  private Synthetic() {}

  /**
   * Returns hourly electric loads, with a row for each client and a column for each hour. Clients'
   * sizes are heavy-tailed and last, which is what a sketch learns. See {@link Family#panel}.
   */
  public static DenseMatrix loadPanel(int clients, int hours, long seed) {
    checkShape(clients, hours);
    return LoadPanel.generate(clients, hours, seed, Noise.Use.SCALES);
  }

  /** Returns the {@link #loadPanel} of this seed after every client's size has been drawn anew. */
  public static DenseMatrix driftedLoadPanel(int clients, int hours, long seed) {
    checkShape(clients, hours);
    return LoadPanel.generate(clients, hours, seed, Noise.Use.DRIFT);
  }

  /**
   * Returns dense problems that are generated on demand. Entries are independent apart from their
   * row's scale, and targets are as {@link #targets(LocalMatrix, double, long)} with noise 0.1.
   */
  public static Family denseFamily(
      int size, int rows, int columns, RowScales rowScales, long seed) {
    checkShape(rows, columns);
    double[] scales = scales(rows, rowScales, seed);
    return family(
        size,
        rows,
        columns,
        seed,
        i -> RandomMatrices.scaledDense(scales, columns, seedOf(seed, i)));
  }

  /**
   * As {@link #denseFamily}, with a share {@code fill} of each row filled, at new places each time.
   */
  public static Family sparseFamily(
      int size, int rows, int columns, double fill, RowScales rowScales, long seed) {
    checkShape(rows, columns);
    checkFill(fill);
    double[] scales = scales(rows, rowScales, seed);
    return family(
        size,
        rows,
        columns,
        seed,
        i -> RandomMatrices.scaledSparse(scales, columns, fill, seedOf(seed, i)));
  }

  /**
   * Returns a search over a Gaussian kernel's width: a problem for each width, generated on demand.
   * Each has new random Fourier features of the same observations, and all have the same targets.
   * The four inputs have unit variance, so widths from 1 to 3 suit them, with a small ridge. All
   * rows are about as long, but outlying observations have high leverage in every problem.
   */
  public static Family kernelSearch(int rows, int columns, double[] widths, long seed) {
    checkShape(rows, columns);
    double[] own = widths.clone();
    if (!Arrays.stream(own).allMatch(width -> width > 0 && Double.isFinite(width))) {
      throw new InvalidInputException("widths must be finite and above 0: " + Arrays.toString(own));
    }
    KernelFeatures observed = new KernelFeatures(rows, seed);
    return Family.of(
            own.length, rows, columns, i -> observed.features(columns, own[i], seedOf(seed, i)))
        .withTargets(i -> DMatrixRMaj.wrap(rows, 1, observed.response()));
  }

  /**
   * Returns a dense matrix whose singular values fall evenly on a log scale, in directions that mix
   * the columns. Its condition number is the given one within a factor (1 + r)/(1 - r) or so, where
   * r² = columns / rows.
   */
  public static DenseMatrix dense(int rows, int columns, double condition, long seed) {
    checkShape(rows, columns);
    checkCondition(condition);
    return RandomMatrices.conditionedDense(rows, columns, condition, seed);
  }

  /**
   * Returns a sparse matrix with about this condition number, which comes from pairs of nearly
   * equal columns and so survives column scaling. Half of the singular values are near the largest,
   * and the others fall evenly on a log scale. Entries come in pairs, at least one to a row.
   */
  public static SparseMatrix sparse(
      int rows, int columns, double fill, double condition, long seed) {
    checkShape(rows, columns);
    checkFill(fill);
    checkCondition(condition);
    return RandomMatrices.conditionedSparse(rows, columns, fill, condition, seed);
  }

  /** Returns b = Ax + e for a Gaussian x, with Gaussian errors of norm about {@code noise} ‖Ax‖. */
  public static double[] targets(LocalMatrix a, double noise, long seed) {
    if (!(noise >= 0 && Double.isFinite(noise))) {
      throw new InvalidInputException("the noise must be finite and not negative; found " + noise);
    }
    double[] b = predictions(a, seed);
    double deviation = noise * rootMeanSquare(b);
    Noise errors = new Noise(seed, Noise.Use.ERRORS, 0);
    for (int i = 0; i < b.length; i++) {
      b[i] += deviation * errors.gaussian();
    }
    return b;
  }

  /** Returns several independent {@link #targets(LocalMatrix, double, long)}, as columns. */
  public static DMatrixRMaj targets(LocalMatrix a, int outputs, double noise, long seed) {
    checkShape(a.rowCount(), outputs);
    DMatrixRMaj b = new DMatrixRMaj(a.rowCount(), outputs);
    for (int k = 0; k < outputs; k++) {
      double[] column = targets(a, noise, seedOf(seed, k));
      for (int i = 0; i < column.length; i++) {
        b.set(i, k, column[i]);
      }
    }
    return b;
  }

  /** Returns labels of -1 and 1, drawn from a logistic model whose margins have a spread of 2. */
  public static double[] logisticLabels(LocalMatrix a, long seed) {
    double[] margins = predictions(a, seed);
    double scale = 2 / Math.max(rootMeanSquare(margins), Double.MIN_NORMAL);
    Noise errors = new Noise(seed, Noise.Use.ERRORS, 0);
    return Arrays.stream(margins)
        .map(margin -> errors.uniform() * (1 + StrictMath.exp(-scale * margin)) < 1 ? 1 : -1)
        .toArray();
  }

  /** Returns counts drawn from a Poisson model whose means lie between exp(-3) and exp(3). */
  public static double[] poissonCounts(LocalMatrix a, long seed) {
    double[] logMeans = predictions(a, seed);
    double scale = 3 / Arrays.stream(logMeans).map(Math::abs).reduce(1e-300, Math::max);
    Noise errors = new Noise(seed, Noise.Use.ERRORS, 0);
    return Arrays.stream(logMeans)
        .map(logMean -> errors.poisson(StrictMath.exp(scale * logMean)))
        .toArray();
  }

  private static Family family(
      int size, int rows, int columns, long seed, IntFunction<LocalMatrix> generator) {
    IntFunction<LocalMatrix> matrices = new LastLoaded<>(generator);
    return Family.of(size, rows, columns, matrices)
        .withTargets(
            i ->
                DMatrixRMaj.wrap(
                    rows, 1, targets(matrices.apply(i), FAMILY_NOISE, seedOf(seed, i))));
  }

  private static double[] scales(int rows, RowScales rowScales, long seed) {
    Noise noise = new Noise(seed, Noise.Use.SCALES, 0);
    double[] scales = new double[rows];
    Arrays.setAll(scales, i -> rowScales == RowScales.UNIFORM ? 1 : 1 / noise.uniform());
    return scales;
  }

  private static long seedOf(long seed, int index) {
    return new Noise(seed, Noise.Use.PROBLEM, index).bits();
  }

  private static double[] predictions(LocalMatrix a, long seed) {
    Noise noise = new Noise(seed, Noise.Use.COEFFICIENTS, 0);
    double[] x = new double[a.columns()];
    Arrays.setAll(x, j -> noise.gaussian());
    return a.multiply(x);
  }

  private static double rootMeanSquare(double[] values) {
    double mean = Arrays.stream(values).map(value -> value * value).average().orElse(0);
    boolean representable = mean >= Double.MIN_NORMAL && mean <= Double.MAX_VALUE;
    return representable ? Math.sqrt(mean) : Vectors.norm(values) / Math.sqrt(values.length);
  }

  private static void checkShape(int rows, int columns) {
    if (rows < 1 || columns < 1) {
      throw new InvalidInputException("a matrix cannot be " + rows + " x " + columns);
    }
  }

  private static void checkFill(double fill) {
    if (!(fill > 0 && fill <= 1)) {
      throw new InvalidInputException("the fill must be above 0 and at most 1, not " + fill);
    }
  }

  private static void checkCondition(double condition) {
    if (!(condition >= 1 && Double.isFinite(condition))) {
      throw new InvalidInputException(
          "the condition number must be finite and at least 1, not " + condition);
    }
  }
}
