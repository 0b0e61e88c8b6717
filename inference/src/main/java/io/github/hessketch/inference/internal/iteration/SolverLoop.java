package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A loop around an approximate Hessian, with what all such loops share. */
public abstract sealed class SolverLoop permits Refinement, NewtonSketch, UnitStepIhs {
  final Objective objective;
  final Preconditioners preconditioners;
  final SolveOptions options;
  final Certificate certificate;

  SolverLoop(Objective objective, Preconditioners preconditioners, SolveOptions options) {
    this.objective = objective;
    this.preconditioners = preconditioners;
    this.options = options;
    certificate = new Certificate(objective, options.tolerance());
  }

  /** Returns the loop that suits a problem. */
  public static SolverLoop of(
      Objective objective, Preconditioners preconditioners, SolveOptions options) {
    if (options.unitSteps()) {
      return new UnitStepIhs(objective, preconditioners, options);
    }
    return objective.problem.quadratic() && objective.smooth()
        ? new Refinement(objective, preconditioners, options)
        : new NewtonSketch(objective, preconditioners, options);
  }

  /** Iterates, from a point that was evaluated on these rows if there is one. */
  public abstract Outcome run(@Nullable EvaluatedPoint known);

  /** Evaluates a guess, or the origin if that is better. */
  public final EvaluatedPoint startNear(double[][] guess, RowCurvatures anchor) {
    EvaluatedPoint point = objective.evaluate(objective.penalty.feasible(guess), false, anchor);
    if (objective.value(point) <= objective.problem.lossAtOrigin()) {
      return point;
    }
    EvaluatedPoint origin =
        objective.evaluate(objective.penalty.feasible(objective.problem.origin()), false, anchor);
    EvaluatedPoint start = objective.value(point) <= objective.value(origin) ? point : origin;
    if (!objective.problem.quadratic() && objective.value(start) == Double.POSITIVE_INFINITY) {
      throw new InvalidInputException(
          "the loss overflows at the feasible coefficients nearest to 0; rescale A, the offsets or the constraint");
    }
    return start;
  }

  /** Returns the minimiser of the model at a known point, or else that of the sketched problem. */
  final double[][] firstGuess(Subproblem subproblem, @Nullable EvaluatedPoint known) {
    if (known != null && Arrays.deepEquals(known.x, objective.penalty.feasible(known.x))) {
      return subproblem.solve(known.x, objective.descent(known), 1);
    }
    double[][] origin = objective.problem.origin();
    double[][] x = objective.penalty.feasible(known == null ? origin : known.x);
    double[][] descent =
        known == null ? preconditioners.descentAtOrigin() : objective.descent(known);
    double[][] moved = Vectors.plus(x, -1, known == null ? origin : known.x);
    HessianFactor factor = Objects.requireNonNull(preconditioners.current()).dense();
    for (int c = 0; c < x.length; c++) {
      if (Vectors.largest(moved[c]) > 0) {
        Vectors.axpy(-1, factor.transposedTimes(factor.times(moved[c])), descent[c]);
      }
    }
    return subproblem.solve(x, descent, 1);
  }

  final boolean exhausted() {
    return objective.log.iterations() >= options.maxIterations();
  }

  final void count(Supplier<double[][]> x) {
    objective.log.countIteration(options.observer(), () -> objective.problem.coefficients(x.get()));
  }

  /** Ends for a reason of the loop's own, unless the certificate finds better. */
  final Outcome stop(ModelStep step, Status reason) {
    return certificate.conclude(step, certificate.judge(step), reason);
  }
}
