package io.github.hessketch.inference.internal.hessian;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.inference.internal.preconditioner.ConjugateGradients;
import io.github.hessketch.inference.internal.preconditioner.RankCheck;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One system A'Az = y being solved: its products, its best z so far, and when to stop. */
public final class HessianSystem {
  private final RowSource rows;
  private final SolveOptions options;
  private final SolveLog log = new SolveLog();
  private final double[] y;

  /** The part of y in the range of A'A. */
  private final double[] reachable;

  private @Nullable ChosenFactor preconditioner;
  private double[] best;
  private double error = 1;
  private double floor;

  public HessianSystem(RowSource source, double[] y, SolveOptions options) {
    if (source.rows() == 0 || source.columns() == 0 || y.length != source.columns()) {
      throw new InvalidInputException(
          "A is "
              + source.rows()
              + " x "
              + source.columns()
              + " and y has "
              + y.length
              + " entries; y needs one for each column, and A must not be empty");
    }
    for (int j = 0; j < y.length; j++) {
      if (!Double.isFinite(y[j])) {
        throw new InvalidInputException(
            "y, row " + (j + 1) + ": " + y[j] + " is not a finite number");
      }
    }
    rows = source;
    this.options = options;
    this.y = y.clone();
    reachable = y.clone();
    best = new double[y.length];
  }

  public ChosenFactor precondition() {
    preconditioner = ChosenFactor.choose(rows, options, log);
    HessianFactor factor = preconditioner.factor();
    // Beside an enormous row even A's own factor lacks directions that A has, and y can be reached
    // there.
    if (factor.rank() < y.length
        && !RankCheck.losesRank(factor, rows, new double[y.length], options.threads())) {
      factor.shorten(reachable);
    }
    return preconditioner;
  }

  private HessianProducts products(double[][] v) {
    log.countPasses(1);
    return HessianProducts.of(rows, new double[0], v, options.threads());
  }

  private double[] times(double[] v) {
    return products(new double[][] {v}).images[0];
  }

  private double relative(double[] residual) {
    double norm = Vectors.norm(residual);
    return norm == 0 ? 0 : norm / Vectors.norm(y);
  }

  /**
   * Returns y − A'Az, and keeps z if it is the best so far. The product is taken in twice the
   * precision where its rounding would show.
   */
  private double[] residual(double[] z) {
    // Rounding z, or a plain product, moves A'Az by about ε ‖A‖ ‖Dz‖, where D holds the column
    // norms.
    ChosenFactor chosen = Objects.requireNonNull(preconditioner);
    double[] ones = new double[z.length];
    Arrays.fill(ones, 1);
    double size =
        chosen.largest()
            * chosen.factor().scaledNorm(ones)
            * chosen.largest()
            * chosen.factor().scaledNorm(z);
    double rounding = size == 0 ? 0 : Vectors.EPSILON * size / Vectors.norm(y);
    double[] residual = reachable;
    boolean precise = rounding > options.tolerance() / 8;
    if (size != 0) {
      log.countPasses(precise ? 1 : 0);
      double[] image =
          precise
              ? HessianProducts.precisely(rows, new double[][] {z}, options.threads()).images[0]
              : times(z);
      residual = Vectors.plus(reachable, -1, image);
    }
    double bound = relative(residual) + (precise ? 2 * Vectors.EPSILON : rounding);
    if (bound <= error) {
      error = bound;
      best = z;
      floor = rounding;
    }
    return residual;
  }

  /** Returns whether the recomputed residual of the best z meets the tolerance, or is rounding. */
  private boolean solved() {
    return error
        <= Math.max(
            options.tolerance(), Math.min(4 * (floor + Vectors.EPSILON), Roundoff.COARSEST));
  }

  private boolean exhausted() {
    return log.iterations() >= options.maxIterations();
  }

  private void count(double[] z) {
    log.countIteration(
        options.observer(), () -> new Coefficients(new double[][] {z}, new double[0]));
  }

  /**
   * Corrects z until its recomputed residual is small enough.
   *
   * @param lengths the η of each step of gradient descent, or null for conjugate gradients
   */
  public Status iterate(@Nullable IntToDoubleFunction lengths) {
    HessianFactor factor = Objects.requireNonNull(preconditioner).factor();
    double[] z = best;
    double previous = Double.POSITIVE_INFINITY;
    for (double[] residual = residual(z); !solved(); ) {
      double[] whitened = factor.whiten(residual);
      if (exhausted() || (lengths == null && !(Vectors.norm(whitened) < previous / 2))) {
        return exhausted() ? Status.ITERATION_LIMIT : Status.STALLED;
      }
      previous = Vectors.norm(whitened);
      // Gradient descent is z ← z − η (P'A'AP)(P'A'APz − P'y), with Pz as the variable.
      z =
          lengths == null
              ? conjugateGradients(factor, z, whitened, relative(residual))
              : Vectors.plus(
                  z,
                  lengths.applyAsDouble(log.iterations()),
                  factor.solve(times(factor.unwhiten(whitened))));
      residual = residual(z);
      if (!(relative(residual) <= Roundoff.DIVERGED)) {
        return Status.DIVERGED;
      } else if (lengths != null) {
        count(z);
      }
    }
    return Status.CONVERGED;
  }

  /** One run gains at least two digits, and aims for a tenth of the tolerance. */
  private double[] conjugateGradients(
      HessianFactor factor, double[] z, double[] whitened, double left) {
    double share = Math.min(0.01, Math.max(Roundoff.CANCELLED, 0.1 * options.tolerance() / left));
    double[] goals = {share * Vectors.norm(whitened)};
    ConjugateGradients solver =
        new ConjugateGradients(
            this::products, factor, quotient -> {}, new double[][] {whitened}, goals);
    do {
      solver.step();
      count(Vectors.plus(z, 1, solver.solution()[0]));
    } while (!solver.done() && !exhausted());
    return Vectors.plus(z, 1, solver.solution()[0]);
  }

  /** Ends the solve, with its warnings. */
  public SystemResult finish(Status status) {
    if (status == Status.CONVERGED) {
      Outcome.warnOfRounding(log, error, options.tolerance());
    }
    double beyond = relative(Vectors.plus(y, -1, reachable));
    if (beyond
        > Math.max(options.tolerance(), Roundoff.VISIBLE)) { // less is the projection's rounding
      log.warn(
          String.format(
              Locale.ROOT,
              "A'A is singular and cannot reach %.2g of y's norm; this is the shortest least-squares solution",
              beyond));
    }
    return new SystemResult(
        new Coefficients(new double[][] {best}, new double[0]),
        Math.hypot(error, beyond) * Vectors.norm(y),
        error,
        preconditioner,
        log.stop());
  }

  /** The best z, ‖A'Az − y‖, the relative error, and the factor if one was chosen. */
  public record SystemResult(
      Coefficients z,
      double objective,
      double error,
      @Nullable ChosenFactor factor,
      SolveLog log) {}
}
