package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.models.internal.Embedding;

/**
 * Predicts the nanoseconds of one core that each plan takes, from {@link UnitCost} and counts of
 * passes. Only ratios matter, and the thread count takes no part, so that it cannot change the
 * result's bits.
 */
public final class CostModel {
  /** Newton's method makes about this many factors: 3 to 6 on real data. */
  public static final int NEWTON_FACTORS = 5;

  /** Its passes with exact factors. Squared losses need one, and with a sketch one more. */
  private static final int NEWTON_PASSES = 9;

  /** An exponential and a logarithm, and what a pass does with them. */
  private static final double NEWTON_ROW = 50;

  /** A further product with rows that are in the cache, as a share of a pass. */
  static final double CACHED_PRODUCT = 0.35;

  /** The same in a product with many vectors at once, which runs as fast as a Gram matrix. */
  private static final double SHARED_PRODUCT = 0.15;

  /** The factors that each later step of a path makes, under a loss other than the squared one. */
  private static final double FACTORS_PER_STEP = 0.5;

  /** The share of the error that a pass leaves with a factor that was made at a path's guess. */
  private static final double FRESH_SHARE = 0.005;

  /** A factorisation does about this many multiply-adds while a pass reads one entry. */
  private static final double FACTORING_SPEED = 16;

  /** Spectral steps take this many times the passes of conjugate gradients. */
  private static final double SPECTRAL_SLOWDOWN = 1.3;

  /** Near the rounding of an ill-conditioned problem, they take a run of precise passes. */
  private static final int PRECISE_RUN = 25;

  /** A step with a factor in single precision leaves about 1e-4 of the error. */
  private static final double SINGLE_DIGITS = digits(1e-4);

  /** Copying an entry that is read on demand, or clearing and writing one of a sketch. */
  private static final double COPY = 0.5;

  /** Up to this width a Gram matrix fits a core's cache, which halves the time to scatter to it. */
  private static final int CACHED_COLUMNS = 350;

  private final RowSource rows;
  private final boolean copied;
  private final boolean quadratic;
  private final boolean smooth;
  private final double d;
  private final double digits;
  private final int steps;

  /** Models a path of this many steps, which begins with the objective. */
  CostModel(Objective objective, double tolerance, int steps) {
    this(
        objective.problem.rows,
        !objective.problem.rows.randomAccess() && objective.problem.rows.passOverhead() == 0,
        objective.problem.quadratic(),
        objective.smooth(),
        tolerance,
        steps);
  }

  private CostModel(
      RowSource rows,
      boolean copied,
      boolean quadratic,
      boolean smooth,
      double tolerance,
      int steps) {
    this.steps = steps;
    this.rows = rows;
    this.copied = copied;
    this.quadratic = quadratic;
    this.smooth = smooth;
    d = rows.columns();
    digits = digits(tolerance);
  }

  /** Returns the model for later solves to 1e-10, without constraints, of such rows in memory. */
  public static CostModel ofLater(RowSource rows, boolean quadratic) {
    return new CostModel(rows, false, quadratic, true, 1e-10, 1);
  }

  /** Returns the model for later paths of this many steps like this one, but of rows in memory. */
  public static CostModel ofLater(Objective objective, double tolerance, int steps) {
    return new CostModel(
        objective.problem.rows,
        false,
        objective.problem.quadratic(),
        objective.smooth(),
        tolerance,
        steps);
  }

  /** Returns the logarithm of the factor by which a solve must cut the error. */
  static double digits(double tolerance) {
    return -Math.log(Math.max(tolerance, 1e-24));
  }

  /** Returns the time of a Cholesky factorisation of some columns, in passes over all. */
  public static double passesOfCholesky(RowSource rows, double columns) {
    return columns * columns * columns / 6 / FACTORING_SPEED / entriesOfPass(rows);
  }

  /** Returns the time of a pass, in entries that could be read in it. */
  public static double entriesOfPass(RowSource rows) {
    return rows.nonzeros() + rows.rows() + rows.passOverhead();
  }

  /**
   * Returns whether a path's next step is faster with a new exact factor than with one whose
   * curvatures have changed so. A pass leaves about the changed share of the error.
   */
  boolean renewalPays(Movement change) {
    // The guess has three digits. A curvature that has fallen makes the certificate ask for more.
    double wanted = Math.max(1, digits - digits(1e-3));
    double stale =
        (wanted - Math.log(change.leastRatio()) / 2)
            / -Math.log(Math.min(0.5, FRESH_SHARE + change.changedShare()));
    double fresh = wanted / -Math.log(FRESH_SHARE);
    // A new factor also serves the steps after this one, which is worth half of its cost.
    return !((stale - fresh) * iteration()
        < (gramOfRows() + besidesArithmetic(d * d) + cholesky()) / 2);
  }

  /** Returns the time of a direct solve, by the Gram matrix or by QR. */
  public double direct(boolean cholesky) {
    double factor = cholesky ? gramOfRows() + cholesky() : householder(rows.rows());
    return solve(factor + besidesArithmetic(d * d), 0);
  }

  /** Returns the time of a direct solve with a Gram matrix in single precision, and its check. */
  double directInSingle() {
    double factor = rows.rows() * d * UnitCost.SINGLE_GRAM.at(d) + cholesky() + read();
    return solve(factor + besidesArithmetic(d * d), Math.floor(digits / SINGLE_DIGITS));
  }

  /** A random sketch of m rows leaves about sqrt(d/m) of the error after each pass. */
  double sketch(int m, int workPerEntry, boolean cholesky) {
    return sketch(m, workPerEntry, cholesky, Math.sqrt(d / m));
  }

  /** Returns the time with a sketch that leaves this share of the error after each pass. */
  public double sketch(int m, int workPerEntry, boolean cholesky, double contraction) {
    UnitCost layer = rows.sparse() ? UnitCost.SPARSE_SKETCH : UnitCost.DENSE_SKETCH;
    double apply = workPerEntry * rows.rows() * layer.at(filled()) + 2 * COPY * m * d;
    double factor = cholesky ? gram(m) + cholesky() : householder(m);
    double passes = 1 + (smooth ? 1 : SPECTRAL_SLOWDOWN) * digits / -Math.log(contraction);
    passes += cholesky || (smooth && quadratic) ? 0 : PRECISE_RUN;
    return solve(apply + factor + besidesArithmetic(m * d), passes);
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

  /** Returns the time of one pass of an iteration, with its triangular solves. */
  double iteration() {
    int outputs = Math.max(1, rows.outputs());
    double products = read() * (1 + CACHED_PRODUCT * (quadratic ? outputs - 1 : 1));
    return products + besidesArithmetic(d) + outputs * d * UnitCost.DENSE_PASS.at(d);
  }

  /** Returns the time of the Gram matrix of A itself. */
  double gramOfRows() {
    return GramPass.scatters(rows)
        ? rows.nonzeros() * UnitCost.SPARSE_GRAM.at(filled()) / (d <= CACHED_COLUMNS ? 2 : 1)
        : gram(rows.rows());
  }

  /** Returns the time of the Gram matrix of this many dense rows. */
  double gram(long height) {
    return height * d * UnitCost.DENSE_GRAM.at(d);
  }

  /** Returns the time from a Gram matrix to its factor. */
  double cholesky() {
    return d * d * UnitCost.CHOLESKY.at(d);
  }

  private double householder(long height) {
    return height * d * UnitCost.QR.at(d);
  }

  /** Adds up a path whose steps each make this many more passes than with exact factors. */
  private double solve(double factor, double morePasses) {
    if (!quadratic) {
      double factors = NEWTON_FACTORS + FACTORS_PER_STEP * (steps - 1);
      return factors * (factor + CACHED_PRODUCT * read())
          + steps * (NEWTON_PASSES + morePasses) * iteration();
    }
    // The steps share their passes, unless they have both a constraint and a sketch.
    double further = smooth || morePasses == 0 ? SHARED_PRODUCT : 1;
    return factor + (1 + morePasses) * (1 + further * (steps - 1)) * iteration();
  }

  private double filled() {
    return (double) rows.nonzeros() / rows.rows();
  }

  private double read() {
    return rows.rows() * (rows.sparse() ? UnitCost.SPARSE_PASS : UnitCost.DENSE_PASS).at(filled());
  }

  /**
   * What any pass costs in copying or computing its rows, in the loss, and on a cluster for a sum
   * of this size.
   */
  private double besidesArithmetic(double sumEntries) {
    double cluster = rows.passOverhead() + rows.sumOverhead() * sumEntries;
    return ((copied ? COPY : 0) + rows.computingTime()) * rows.nonzeros()
        + (quadratic ? 0 : NEWTON_ROW * rows.rows())
        + cluster * read() / Math.max(1, rows.nonzeros());
  }
}
