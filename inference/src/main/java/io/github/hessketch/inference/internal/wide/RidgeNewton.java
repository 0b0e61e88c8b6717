package io.github.hessketch.inference.internal.wide;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.Judgement;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.HessianDiagonal;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.preconditioner.ConjugateGradients;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method with a ridge and no dense factor. Conjugate gradients find each step with the
 * Hessian's diagonal, and the certificate takes the ridge as the Hessian's lower bound.
 */
final class RidgeNewton {
  /** Far from the optimum a step is worth only this relative residual. */
  private static final double LOOSEST = 0.1;

  /** The recurrence of conjugate gradients leaves the true residual at about this share. */
  private static final double TIGHTEST = 1e-12;

  /** After this many products a step is taken as it is, and counts against the iteration limit. */
  private static final int MOST_PRODUCTS = 2000;

  /** Steps that gain nothing visible must halve the error within this many. */
  private static final int PATIENCE = 3;

  /** The share of the objective's terms below which a change in it may be rounding. */
  private static final double INVISIBLE = 1e-12;

  /** Columns that are filled beyond this share overlap too much to be told by their lengths. */
  private static final double FILLED = 0.1;

  private final Objective objective;
  private final ScaledProblem problem;
  private final SolveOptions options;
  private final Certificate certificate;
  private final double mostPasses;

  /** A row's curvature costs more than its products, so it is kept if the rows are in this JVM. */
  private final double[] rowWeights;

  /** It stalls on purpose after {@code mostPasses}, for a caller that has another way. */
  RidgeNewton(Objective objective, SolveOptions options, double mostPasses) {
    this.objective = objective;
    this.options = options;
    this.mostPasses = mostPasses;
    problem = objective.problem;
    certificate = new Certificate(objective, options.tolerance());
    long n = problem.rows.rows();
    boolean kept =
        !problem.quadratic()
            && problem.rows.passOverhead() == 0
            && Memory.fits(4.0 * Double.BYTES * n);
    rowWeights = new double[kept ? (int) n : 0];
  }

  /**
   * Returns whether the ridge holds every column that the intercept does not. A standardised one
   * leaves constant columns free.
   */
  static boolean suits(Objective objective) {
    double[] ridges = objective.ridges;
    if (!objective.smooth() || objective.hasUnpenalised || Vectors.largest(ridges) == 0) {
      return false;
    }
    if (objective.problem.free > 0 || Arrays.stream(ridges).allMatch(ridge -> ridge > 0)) {
      return true;
    }
    HessianDiagonal plain = HessianDiagonal.plain(objective);
    return IntStream.range(0, ridges.length).allMatch(j -> ridges[j] > 0 || plain.square(j) == 0);
  }

  Outcome solve(double @Nullable [][] start) {
    EvaluatedPoint point = start(start);
    Curvature curvature = new Curvature(point.curvatures());
    double firstError = Double.NaN;
    double milestone = Double.POSITIVE_INFINITY;
    for (int idle = 0; ; ) {
      ModelStep bound = curvature.bound(point);
      Judgement judgement = certificate.forecast(bound);
      if (judgement.ends(idle == 0)) {
        judgement = certificate.judge(bound);
        if (judgement.ends(idle == 0)) {
          return certificate.conclude(bound, judgement, Status.STALLED);
        }
      }
      boolean exhausted = objective.log.iterations() >= options.maxIterations();
      if (exhausted || (idle >= PATIENCE && point.precise()) || overBudget()) {
        Status reason = exhausted ? Status.ITERATION_LIMIT : Status.STALLED;
        return certificate.conclude(bound, certificate.judge(bound), reason);
      }
      if (!point.precise() && (judgement.noisy() || idle >= PATIENCE)) {
        point = objective.evaluate(point.x, true, point.curvatures());
        idle = 0;
      } else {
        double error = certificate.forecast(bound).error();
        firstError = Double.isNaN(firstError) ? error : firstError;
        EvaluatedPoint next = search(bound, curvature, share(error, firstError));
        Outcome separable =
            problem.quadratic() ? null : certificate.separation(next, point.curvatures());
        if (separable != null) {
          return separable;
        }
        boolean gained = error < milestone / 2 || rise(point, next) < -INVISIBLE;
        milestone = gained ? error : milestone;
        idle = gained ? 0 : idle + 1;
        point = next;
        objective.log.countIteration(options.observer(), () -> problem.coefficients(next.x));
      }
      curvature = problem.quadratic() ? curvature : new Curvature(point.curvatures());
    }
  }

  /**
   * With fewer rows than columns, most of the Hessian's eigenvalues are the ridge itself. Any
   * diagonal scatters that cluster, which took ten times the products on dense gene counts.
   */
  private double diagonalShare() {
    RowSource rows = problem.original;
    boolean filled = rows.nonzeros() > FILLED * rows.rows() * rows.columns();
    return filled && rows.rows() < rows.columns() ? 0 : 1;
  }

  private boolean overBudget() {
    return objective.log.passes() > mostPasses;
  }

  /** Starts from the neighbour or a fit to the loss's own guess, unless 0 is better. */
  private EvaluatedPoint start(double @Nullable [][] neighbour) {
    RowCurvatures guess = problem.startingCurvatures();
    double[][] x = neighbour == null ? problem.origin() : neighbour;
    if (neighbour == null && !problem.quadratic()) {
      objective.log.countPasses(1);
      RowSource weighted = guess.weigh(problem.rows);
      double[][] descent = weighted.run(new SquaredLossPass(x, true), objective.threads).descent;
      x = new Curvature(guess).solve(descent, LOOSEST);
    }
    EvaluatedPoint point = objective.evaluate(x, false, guess);
    return objective.value(point) <= problem.lossAtOrigin()
        ? point
        : objective.evaluate(problem.origin(), false, guess);
  }

  /**
   * Returns the residual that a step may leave: what Newton's method can use, or what is needed.
   */
  private double share(double error, double firstError) {
    double usable = problem.quadratic() ? 0 : Math.sqrt(error / firstError);
    double share = Math.max(TIGHTEST, Math.max(usable, options.tolerance() / error / 4));
    return share < LOOSEST ? share : LOOSEST;
  }

  /** Takes a Newton step, shortened until the objective does not rise. */
  private EvaluatedPoint search(ModelStep bound, Curvature curvature, double share) {
    EvaluatedPoint from = bound.from;
    double[][] step = from.precise() ? curvature.newton : curvature.solve(bound.descent, share);
    for (double length = 1; length > 0 && Arrays.stream(step).allMatch(Vectors::finite); ) {
      double[][] x = Vectors.plus(from.x, length, step);
      EvaluatedPoint trial = objective.evaluate(x, from.precise(), from.curvatures());
      double rise = rise(from, trial);
      if (rise <= INVISIBLE) {
        return trial;
      }
      // An exponential that has more than doubled the objective may have overshot by any amount.
      length /= rise < 1 ? 2 : 16;
    }
    return from;
  }

  private double rise(EvaluatedPoint from, EvaluatedPoint to) {
    double change = objective.value(to) - objective.value(from);
    return change == 0 ? 0 : change / objective.magnitude(from);
  }

  private static RowSource weighted(RowSource rows, double[] weights) {
    return rows.map(
        rows.columns(),
        0,
        tile -> {
          double[] own = tile.weights();
          for (int i = 0; i < tile.count(); i++) {
            own[i] = weights[(int) tile.row(i)];
          }
        });
  }

  /** The Hessian at one point. It serves until the next one is made. */
  private final class Curvature {
    private final RowCurvatures at;
    private final RowSource rows;
    private final HessianDiagonal hessian;

    /** The step that the last bound at a precise point was found with. */
    private double[][] newton = {};

    Curvature(RowCurvatures at) {
      this.at = at;
      hessian = HessianDiagonal.of(objective, problem.quadratic() ? null : at, rowWeights);
      rows = rowWeights.length == 0 ? at.weigh(problem.rows) : weighted(problem.rows, rowWeights);
    }

    ModelStep bound(EvaluatedPoint point) {
      DiagonalFactor least = new DiagonalFactor(hessian, objective.ridges, 0, problem.free);
      Preconditioner bound = Preconditioner.lowerBound(least, at, hessian.gain(objective.ridges));
      if (!point.precise()) {
        return new ModelStep(objective, point, bound, null, 1);
      }
      // The ridge magnifies what conjugate gradients leave by up to the condition number.
      double share = Math.max(TIGHTEST, LOOSEST / least.condition());
      newton = solve(objective.descent(point), share);
      return ModelStep.around(
          objective, point, bound, newton, objective.hessianTimes(rows, newton));
    }

    /** Solves Hp = g until this share of the residual is left. */
    double[][] solve(double[][] descent, double share) {
      DiagonalFactor diagonal =
          new DiagonalFactor(hessian, objective.ridges, diagonalShare(), problem.free);
      double[][] whitened = Arrays.stream(descent).map(diagonal::whiten).toArray(double[][]::new);
      double[] goals = Arrays.stream(whitened).mapToDouble(g -> share * Vectors.norm(g)).toArray();
      ConjugateGradients solver =
          new ConjugateGradients(
              v -> objective.hessianTimes(rows, v), diagonal, quotient -> {}, whitened, goals);
      for (int step = 0; step < MOST_PRODUCTS && !solver.done() && !overBudget(); step++) {
        solver.step();
      }
      return solver.solution();
    }
  }
}
