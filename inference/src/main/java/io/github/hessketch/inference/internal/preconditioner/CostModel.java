package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.models.internal.Embedding;

/**
 * Predicts the nanoseconds of one core that each plan takes. Only ratios matter, and the thread
 * count takes no part, so that it cannot change the result's bits.
 */
public final class CostModel {
  /** How often Newton's method factors a new Hessian, about. */
  private static final int NEWTON_FACTORINGS = 6;

  private final RowSource rows;
  private final boolean inMemory;
  private final double d;
  private final double digits;
  private final int factorings;
  private final double slowdown;
  private final double multiplyAdd = 0.3 / Kernels.get().lanes();

  CostModel(Objective objective, double tolerance) {
    this(
        objective.problem.rows,
        objective.problem.rows.randomAccess(),
        objective.problem.quadratic(),
        objective.smooth(),
        tolerance);
  }

  private CostModel(
      RowSource rows, boolean inMemory, boolean quadratic, boolean smooth, double tolerance) {
    this.rows = rows;
    this.inMemory = inMemory;
    d = rows.columns();
    digits = digits(tolerance);
    factorings = quadratic ? 1 : NEWTON_FACTORINGS;
    // Spectral steps take more passes than conjugate gradients, and each solves a subproblem.
    slowdown = quadratic && smooth ? 1 : 1.3;
  }

  /** Returns the model for later solves to 1e-10, without constraints, of such rows in memory. */
  public static CostModel ofLater(RowSource rows, boolean quadratic) {
    return new CostModel(rows, true, quadratic, true, 1e-10);
  }

  /** Returns the time of a direct solve. */
  public double direct(boolean cholesky) {
    return cholesky ? gram() : qr();
  }

  /** Returns the logarithm of the factor by which a solve must cut the error. */
  static double digits(double tolerance) {
    return -Math.log(Math.max(tolerance, 1e-24));
  }

  private double perEntry() {
    return rows.sparse() ? 1.2 : Kernels.get().lanes() > 1 ? 0.45 : 0.7;
  }

  /** Rows that are read on demand are first copied. */
  private double read() {
    double copying = inMemory || rows.passOverhead() > 0 ? 0 : 0.4;
    return (perEntry() + copying) * rows.nonzeros() + 8.0 * rows.rows();
  }

  /** What a cluster charges for one pass with a sum of this size. */
  private double overhead(double sumEntries) {
    return perEntry() * (rows.passOverhead() + rows.sumOverhead() * sumEntries);
  }

  double iteration() {
    double transcendental = factorings > 1 ? 50.0 * rows.rows() : 0;
    return read() * (0.6 + 0.4 * Math.max(1, rows.outputs()))
        + overhead(d)
        + transcendental
        + rows.outputs() * d * d;
  }

  private double denseGram(long height) {
    return height * d * (0.6 + (d + 24) / 2 * multiplyAdd);
  }

  private double householder(long height) {
    boolean fast = 2 * d * d * height > 1e8 && Factorisations.nativeAvailable();
    return height * d * (fast ? 18 + 0.03 * d : 2 + 0.6 * d);
  }

  double gram() {
    double filled = (double) rows.nonzeros() / rows.rows();
    double products =
        rows.sparse() && filled < 0.2 * d
            ? rows.nonzeros() * (filled + 1) * (d > 350 ? 1.2 : 0.5)
            : denseGram(rows.rows());
    return factorings * (products + overhead(d * d) + read() / 2 + iteration())
        + (factorings > 1 ? 2 * iteration() : 0);
  }

  double qr() {
    return factorings * (householder(rows.rows()) + overhead(d * d) + read() + iteration())
        + 2 * iteration();
  }

  /** A random sketch of m rows leaves about sqrt(d/m) of the error after each pass. */
  double sketch(int m, int workPerEntry, boolean cholesky) {
    return sketch(m, workPerEntry, cholesky, Math.sqrt(d / m));
  }

  /** Returns the time with a sketch whose contraction is known. */
  public double sketch(int m, int workPerEntry, boolean cholesky, double contraction) {
    double apply = read() * workPerEntry * (inMemory && !rows.sparse() ? 1.2 : 2) + 1.5 * m * d;
    double factor = cholesky ? denseGram(m) : householder(m);
    double passes = slowdown * digits / -Math.log(contraction) + 1 + factorings;
    // Near the rounding of an ill-conditioned problem, spectral steps take a run of precise passes.
    passes += slowdown > 1 && !cholesky ? 25 : 0;
    return factorings * (apply + overhead(m * d) + factor) + passes * iteration();
  }

  /** Returns the cheapest m. It stays a small share of A and of the heap, but at least 4d + 20. */
  int bestRows(int workPerEntry, boolean cholesky) {
    double entries =
        Math.min(
            Math.max(rows.nonzeros() / 5.0, 12 * d * d), Runtime.getRuntime().maxMemory() / 64.0);
    double most =
        Math.min(
            Embedding.MOST_ROWS, Math.min(entries, rows.sumOverhead() > 0 ? 1 << 25 : 1 << 28) / d);
    int best = (int) (4 * d + 20);
    for (double m = best; m <= most; m *= 1.2) {
      if (sketch((int) m, workPerEntry, cholesky) < sketch(best, workPerEntry, cholesky)) {
        best = (int) m;
      }
    }
    return best;
  }
}
