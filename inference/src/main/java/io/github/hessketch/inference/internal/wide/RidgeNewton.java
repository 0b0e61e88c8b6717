package io.github.hessketch.inference.internal.wide;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.iteration.Remedy;
import io.github.hessketch.inference.internal.iteration.Round;
import io.github.hessketch.inference.internal.iteration.SolverMethod;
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
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method with a ridge and no dense factor. Conjugate gradients find each step with the
 * Hessian's diagonal, and the certificate takes the ridge as the Hessian's lower bound.
 */
final class RidgeNewton implements SolverMethod {
  /** Far from the optimum a step is worth only this relative residual. */
  private static final double LOOSEST = 0.1;

  /** After this many products a step is taken as it is, and counts against the iteration limit. */
  private static final int MOST_PRODUCTS = 2000;

  /** Steps that do not visibly lower the objective must halve the error within this many. */
  private static final int PATIENCE = 3;

  /** Columns that are filled beyond this share overlap too much to be told by their lengths. */
  private static final double FILLED = 0.1;

  private final ScaledProblem problem;
  private final double mostPasses;
  private final double @Nullable [][] neighbour;

  /** A row's curvature costs more than its products, so it is kept if the rows are in this JVM. */
  private final double[] rowWeights;

  private @Nullable Curvature curvature;
  private double firstError = Double.NaN;

  /** It gives up after {@code mostPasses}, which is what the caller's other way would cost. */
  RidgeNewton(ScaledProblem problem, double mostPasses, double @Nullable [][] neighbour) {
    this.problem = problem;
    this.mostPasses = mostPasses;
    this.neighbour = neighbour;
    long n = problem.rows.rows();
    boolean kept =
        !problem.quadratic()
            && problem.rows.passOverhead() == 0
            && Memory.fits(4.0 * Double.BYTES * n);
    rowWeights = new double[kept ? (int) n : 0];
  }

  /**
   * Returns whether the ridge holds every column but the intercept and those that are 0. {@link
   * DiagonalFactor} leaves out a column without a ridge, which would freeze its coefficient and
   * hide its gradient from the certificate.
   */
  static boolean suits(Objective objective) {
    double[] ridges = objective.ridges;
    if (!objective.smooth() || Vectors.largest(ridges) == 0) {
      return false;
    }
    int[] unheld =
        IntStream.range(objective.problem.free, ridges.length)
            .filter(j -> ridges[j] == 0)
            .toArray();
    HessianDiagonal plain = unheld.length == 0 ? null : HessianDiagonal.plain(objective);
    return plain == null || Arrays.stream(unheld).allMatch(j -> plain.square(j) == 0);
  }

  /** Starts from the neighbour or a fit to the loss's own guess, unless 0 is better. */
  @Override
  public EvaluatedPoint start(Objective objective, @Nullable EvaluatedPoint known) {
    RowCurvatures guess = problem.startingCurvatures();
    double[][] x = neighbour == null ? problem.origin() : neighbour;
    if (neighbour == null && !problem.quadratic()) {
      objective.log.countPasses(1);
      RowSource weighted = guess.weigh(problem.rows);
      double[][] descent = weighted.run(new SquaredLossPass(x, true), objective.threads).descent;
      x = new Curvature(objective, guess).solve(descent, LOOSEST);
    }
    return objective.startNear(x, guess);
  }

  @Override
  public ModelStep propose(Objective objective, EvaluatedPoint point) {
    if (curvature == null || !problem.quadratic()) {
      curvature = new Curvature(objective, point.curvatures());
    }
    return curvature.bound(point);
  }

  @Override
  public int usualSteps() {
    return 1;
  }

  @Override
  public boolean needs(Remedy remedy, Round round) {
    boolean stalled = round.pace().idle() >= PATIENCE;
    return switch (remedy) {
      case RAISE_PRECISION -> !round.step().from.precise() && (round.noisy() || stalled);
      case REDUCE_ARTIFICIAL_CURVATURE -> round.tooArtificial(stalled);
      case GIVE_UP -> stalled || overBudget(round.step().objective);
      default -> false;
    };
  }

  /** The step leaves the share of the residual that Newton's method can use, or that is needed. */
  @Override
  public EvaluatedPoint advance(Round round) {
    ModelStep bound = round.step();
    Curvature hessian = Objects.requireNonNull(curvature);
    double error = round.verdict().error();
    firstError = Double.isNaN(firstError) ? error : firstError;
    double usable = problem.quadratic() ? 0 : Math.sqrt(error / firstError);
    double needed = Math.max(Roundoff.NEGLIGIBLE, round.options().tolerance() / error / 4);
    double share = Math.max(usable, needed) < LOOSEST ? Math.max(usable, needed) : LOOSEST;
    double[][] step = bound.from.precise() ? hessian.newton : hessian.solve(bound.descent, share);
    EvaluatedPoint next = search(bound.objective, bound.from, step);
    round.count(() -> next.x);
    return next;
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

  private boolean overBudget(Objective objective) {
    return objective.log.passes() > mostPasses;
  }

  /** Takes a step, shortened until the objective does not visibly rise. */
  private static EvaluatedPoint search(Objective objective, EvaluatedPoint from, double[][] step) {
    double magnitude = objective.magnitude(from);
    for (double length = 1; length > 0 && Arrays.stream(step).allMatch(Vectors::finite); ) {
      double[][] x = Vectors.plus(from.x, length, step);
      EvaluatedPoint trial = objective.evaluate(x, from.precise(), from.curvatures());
      double rise = objective.value(trial) - objective.value(from);
      if (rise <= 0 || !Roundoff.visible(rise, magnitude)) {
        return trial;
      }
      // An exponential that has more than doubled the objective may have overshot by any amount.
      length /= rise < magnitude ? 2 : 16;
    }
    return from;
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
    private final Objective objective;
    private final RowCurvatures at;
    private final RowSource rows;
    private final HessianDiagonal hessian;

    /** The step that the last bound at a precise point was found with. */
    private double[][] newton = {};

    Curvature(Objective objective, RowCurvatures at) {
      this.objective = objective;
      this.at = at;
      hessian = HessianDiagonal.of(objective, problem.quadratic() ? null : at, rowWeights);
      rows = rowWeights.length == 0 ? at.weigh(problem.rows) : weighted(problem.rows, rowWeights);
    }

    ModelStep bound(EvaluatedPoint point) {
      DiagonalFactor least = new DiagonalFactor(hessian, objective.ridges, 0, problem.free);
      Preconditioner bound =
          Preconditioner.lowerBound(least, at, hessian.amplification(objective.ridges));
      if (!point.precise()) {
        return new ModelStep(objective, point, bound, null, 1);
      }
      // The ridge magnifies what conjugate gradients leave by up to the condition number.
      double share = Math.max(Roundoff.NEGLIGIBLE, LOOSEST / least.condition());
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
      for (int step = 0; step < MOST_PRODUCTS && !solver.done() && !overBudget(objective); step++) {
        solver.step();
      }
      return solver.solution();
    }
  }
}
