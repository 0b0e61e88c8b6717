package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Tries a factor that was made for other rows, by conjugate gradients on a random vector. In plain
 * least squares the same passes also correct the start, which is most of the solve.
 */
final class Adoption {
  /**
   * Conjugate gradients shrink each entry of a standard normal vector to this size. A direction
   * that the new rows lack would survive, unless its entry began that small.
   */
  private static final double WIPED_OUT = 1e-3;

  /** The eigenvalues of M⁻¹H that this cannot rule out are above a ninth of their mean. */
  private static final double STRETCH = 3;

  private final HessianFactor factor;
  private final EvaluatedPoint start;
  private final Objective objective;
  private final SolveOptions options;
  private final DoubleSummaryStatistics quotients = new DoubleSummaryStatistics();

  /** The outputs that are corrected. Their systems come first, and the random one after them. */
  private final int outputs;

  private final double[] sizes;
  private final double[] goals;
  private final ConjugateGradients solver;

  Adoption(HessianFactor factor, EvaluatedPoint start, Objective objective, SolveOptions options) {
    this.factor = factor;
    this.start = start;
    this.objective = objective;
    this.options = options;
    boolean plain = objective.problem.quadratic() && objective.smooth() && !options.unitSteps();
    outputs = plain && factor.rank() == factor.columns() ? start.x.length : 0;
    double[][] descent = objective.descent(start);
    double[][] whitened = new double[outputs + 1][];
    Arrays.setAll(
        whitened, c -> c < outputs ? factor.whiten(descent[c]) : Probes.normal(factor.rank()));
    sizes = Arrays.stream(whitened).mapToDouble(Vectors::norm).toArray();
    goals = new double[outputs + 1];
    goals[outputs] = WIPED_OUT;
    RowSource rows = start.curvatures().weigh(objective.problem.rows);
    solver =
        new ConjugateGradients(
            v -> objective.hessianTimes(rows, v), factor, quotients, whitened, goals);
  }

  /** Returns the factor as a preconditioner, or null if a new one would take fewer passes. */
  @Nullable Preconditioner trial() {
    double budget = new Planner(objective, options).passesOfFreshSolve();
    double wiping = Math.log(sizes[outputs] / WIPED_OUT);
    for (int steps = 1; !solver.done(outputs); steps++) {
      step();
      double gained = Math.log(sizes[outputs] / solver.residual(outputs));
      double needed = outputs == 0 ? wiping + CostModel.digits(options.tolerance()) : wiping;
      for (int c = 0; c < outputs; c++) {
        needed =
            Math.max(
                needed,
                CostModel.CACHED_PRODUCT * wiping + Math.log(Math.max(1, sizes[c] / goal(c))));
      }
      if (!(gained * budget >= needed * steps)) {
        return null;
      }
    }
    if (!(solver.residual(outputs) <= WIPED_OUT) || quotients.getCount() == 0) {
      return null;
    }
    for (int steps = 0;
        !solver.finish() && steps < Math.min(budget, options.maxIterations());
        steps++) {
      step();
      objective.log.countIteration(
          options.observer(), () -> objective.problem.coefficients(corrected()));
    }
    Fidelity fidelity = new Fidelity("reused", false, stretch(), SketchGuard.HOPELESS_CONDITION);
    Preconditioner adopted = new Preconditioner(factor, start.curvatures(), fidelity, false);
    adopted.observe(quotients.getMax());
    return adopted;
  }

  /** Returns the point that a successful trial has reached, at one more pass if it has moved. */
  EvaluatedPoint reached() {
    return outputs == 0 ? start : objective.evaluate(corrected(), false, start.curvatures());
  }

  private double[][] corrected() {
    return Vectors.plus(start.x, 1, solver.solution());
  }

  private void step() {
    solver.step();
    for (int c = 0; c < outputs; c++) {
      goals[c] = Double.isInfinite(goals[c]) ? goals[c] : goal(c);
    }
  }

  /** Only a guess at what the certificate will ask; the solver's loop goes on from there. */
  private double goal(int output) {
    double aim = 0.9 * options.tolerance() * objective.problem.size(output) / stretch();
    return Math.max(
        Double.MIN_NORMAL, Math.max(aim, ConjugateGradients.reachable(factor) * sizes[output]));
  }

  private double stretch() {
    return STRETCH / Math.sqrt(quotients.getMin());
  }
}
