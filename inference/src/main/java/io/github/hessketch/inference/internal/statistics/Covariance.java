package io.github.hessketch.inference.internal.statistics;

import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.Factoring;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.function.ToDoubleFunction;

/**
 * The covariance of an unpenalised fit's coefficients. It factors the information H = R′R anew at
 * the solution, from all rows: the solver's own factor may be sketched, or from an earlier iterate.
 */
public final class Covariance {
  /** A Gram matrix loses this number squared, which leaves standard errors eight digits. */
  private static final double SAFE_CONDITION = 1e4;

  /** Of an entry of a null direction, a share below this is taken for the factor's rounding. */
  private static final double ROUNDING = 1e-8;

  private final FittedRows fit;
  private final HessianFactor information;

  public Covariance(FittedRows fit) {
    this.fit = fit;
    information = factor(fit.information());
  }

  private HessianFactor factor(RowSource rows) {
    ScaledProblem problem = fit.problem;
    int order = rows.columns();
    HessianFactor factor =
        Factoring.of(rows, new double[order], problem.free, SAFE_CONDITION, fit.threads);
    // An entry near a column's shift was rounded to ε times that. The intercept's column has the
    // length that such errors add up to.
    double level = Vectors.EPSILON * factor.scale(0);
    return factor.withoutNoise(Vectors.times(level, problem.shifts()), problem.free);
  }

  /** Returns the rank of the columns, with any intercept. */
  public int rank() {
    return information.rank();
  }

  /** Returns the Newton decrement √(g′H⁻¹g): how far the unconstrained optimum is, in H's norm. */
  public double decrement() {
    return Vectors.norm(information.whiten(fit.gradient()));
  }

  /** Returns the root of the diagonal of φH⁻¹, with any intercept first. */
  public double[] standardErrors(double dispersion) {
    double root = Math.sqrt(dispersion);
    return forEachCoefficient(information, c -> root * Vectors.norm(information.whiten(c)));
  }

  /**
   * Returns those of the sandwich H⁻¹(Σ gᵢgᵢ′)H⁻¹, for the Hessian and the rows' gradients: HC0.
   */
  public double[] robustErrors() {
    SmoothLoss loss = fit.problem.loss;
    HessianFactor bread = loss.quadratic() ? information : factor(fit.hessian());
    HessianFactor filling =
        factor(fit.weightedBy((z, b, weight) -> Math.pow(weight * loss.derivative(z, b), 2)));
    return forEachCoefficient(bread, c -> Vectors.norm(filling.times(bread.solve(c))));
  }

  /** Takes the error of c′x as a function of c. An undetermined coefficient gets NaN. */
  private double[] forEachCoefficient(HessianFactor factor, ToDoubleFunction<double[]> error) {
    double[] errors = new double[fit.x.length];
    Threads.forEach(
        errors.length,
        fit.threads,
        j -> {
          // The caller's intercept is the first coordinate, less the shifts times the slopes.
          double[] c =
              j < fit.problem.free
                  ? Vectors.times(-1, fit.problem.shifts())
                  : new double[errors.length];
          c[j] = 1;
          errors[j] = isDetermined(factor, c) ? error.applyAsDouble(c) : Double.NaN;
        });
    return errors;
  }

  /** Returns whether c′x is the same for all solutions: c is orthogonal to the null space. */
  private static boolean isDetermined(HessianFactor factor, double[] c) {
    double reach = 0;
    for (int j = 0; j < c.length; j++) {
      reach = Math.max(reach, Math.abs(c[j]) / factor.scale(j));
    }
    for (double[] direction : factor.nullDirections()) {
      double change = Math.abs(Vectors.dot(c, direction));
      if (change > 0 && change > ROUNDING * reach * factor.scaledNorm(direction)) {
        return false;
      }
    }
    return true;
  }
}
