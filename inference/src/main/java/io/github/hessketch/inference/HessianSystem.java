package io.github.hessketch.inference;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One system A'Az = y being solved: its products, its best z so far, and when to stop. */
final class HessianSystem {
  private final RowSource rows;
  private final Settings settings;
  private final Progress progress = new Progress();
  private final double[] y;

  /** The part of y in the range of A'A. */
  private final double[] reachable;

  private @Nullable HessianPreconditioner preconditioner;
  private double[] best;
  private double error = 1;
  private double floor;

  HessianSystem(RowSource source, double[] y, Settings settings) {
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
    this.settings = settings;
    this.y = y.clone();
    reachable = y.clone();
    best = new double[y.length];
  }

  HessianPreconditioner precondition() {
    preconditioner = HessianPreconditioner.choose(rows, settings, progress);
    preconditioner.factor().shorten(reachable);
    return preconditioner;
  }

  private ConjugateGradients.Products products(double[][] v) {
    progress.countPasses(1);
    SquaredLossPass.Sums sum = rows.run(new SquaredLossPass(v, false), settings.threads());
    return new ConjugateGradients.Products(
        new double[][] {Vectors.times(-1, sum.descent[0])}, Vectors.times(2, sum.losses));
  }

  double[] times(double[] v) {
    return products(new double[][] {v}).images[0];
  }

  double relative(double[] residual) {
    double norm = Vectors.norm(residual);
    return norm == 0 ? 0 : norm / Vectors.norm(y);
  }

  /** Returns y − A'Az, and keeps z if it is the best so far. */
  double[] residual(double[] z) {
    double[] residual = Vectors.largest(z) == 0 ? reachable : Vectors.plus(reachable, -1, times(z));
    if (relative(residual) <= error) {
      error = relative(residual);
      best = z;
      // Rounding z moves A'Az by about ε ‖A‖ ‖Dz‖, where D holds the column norms.
      HessianPreconditioner chosen = Objects.requireNonNull(preconditioner);
      double[] ones = new double[z.length];
      Arrays.fill(ones, 1);
      double size =
          chosen.smallest()
              * chosen.factor().scaledNorm(ones)
              * chosen.smallest()
              * chosen.factor().scaledNorm(z);
      floor = error == 0 ? 0 : 8 * Vectors.EPSILON * size / Vectors.norm(y);
    }
    return residual;
  }

  boolean solved() {
    return error <= Math.max(settings.tolerance(), Math.min(floor, 1e-3));
  }

  boolean exhausted() {
    return progress.iterations() >= settings.maxIterations();
  }

  void count(double[] z) {
    progress.countIteration(
        settings.listener(), () -> new Coefficients(new double[][] {z}, new double[0]));
  }

  /** Restarts from a recomputed residual until that is small enough, or stops shrinking. */
  Status conjugateGradients() {
    HessianFactor factor = Objects.requireNonNull(preconditioner).factor();
    double[] z = best;
    double previous = Double.POSITIVE_INFINITY;
    for (double[] residual = residual(z); !solved(); residual = residual(z)) {
      double[] whitened = factor.whiten(residual);
      if (exhausted() || !(Vectors.norm(whitened) < previous / 2)) {
        return exhausted() ? Status.ITERATION_LIMIT : Status.STALLED;
      }
      previous = Vectors.norm(whitened);
      double reduction =
          Math.min(0.01, Math.max(1e-13, 0.1 * settings.tolerance() / relative(residual)));
      ConjugateGradients solver =
          new ConjugateGradients(
              this::products,
              factor,
              quotient -> {},
              new double[][] {whitened},
              new double[] {reduction * previous});
      do {
        solver.step();
        count(Vectors.plus(z, 1, solver.solution()[0]));
      } while (!solver.done() && !exhausted());
      z = Vectors.plus(z, 1, solver.solution()[0]);
    }
    return Status.CONVERGED;
  }

  Solution finish(Status status) {
    if (status == Status.CONVERGED) {
      progress.warnIfLimitedByRounding(error, settings.tolerance());
    }
    double beyond = relative(Vectors.plus(y, -1, reachable));
    if (beyond > Math.max(settings.tolerance(), 1e-10)) {
      progress.warn(
          String.format(
              Locale.ROOT,
              "A'A is singular and cannot reach %.2g of y's norm; this is the shortest least-squares solution",
              beyond));
    }
    double objective = Math.hypot(error, beyond) * Vectors.norm(y);
    int rank = preconditioner == null ? 0 : preconditioner.factor().rank();
    return new Solution(
        new Coefficients(new double[][] {best}, new double[0]),
        Loss.SQUARED,
        new Solution.Quality(status, objective, Double.NaN, error, rank),
        preconditioner == null ? "none" : preconditioner.name(),
        progress.stop());
  }
}
