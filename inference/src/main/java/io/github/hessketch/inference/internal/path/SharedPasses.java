package io.github.hessketch.inference.internal.path;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.certificate.Certificate;
import io.github.hessketch.inference.internal.certificate.Inspection;
import io.github.hessketch.inference.internal.certificate.ModelStep;
import io.github.hessketch.inference.internal.certificate.Outcome;
import io.github.hessketch.inference.internal.iteration.Driver;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.preconditioner.ConjugateGradients;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Preconditioners;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Solves several steps of a least-squares path together. One summary of A, its Gram matrix or a
 * sketch, gives every step its factor and a first solution. Each pass over A then serves all steps
 * at once, as a product with a matrix. The steps are only brought near their optima here, and
 * {@link #finish} certifies each by itself.
 */
public final class SharedPasses {
  /** A product with this many vectors runs at full speed, and more would only take memory. */
  private static final int MOST_VECTORS = 128;

  /** The steps' factors may take this share of the heap. */
  private static final double HEAP_SHARE = 0.125;

  /** A step that still needs a correction after this many needs precise passes, or a new plan. */
  private static final int MOST_ROUNDS = 3;

  /** A narrower triangle is solved before another thread would wake. */
  private static final int PARALLEL_COLUMNS = 300;

  /**
   * A step's point, with the factor that it was found with.
   *
   * @param rank that of A, as the factor shows it
   */
  public record Start(EvaluatedPoint point, Preconditioner preconditioner, int rank) {}

  private final List<Objective> steps;
  private final Preconditioners preconditioners;
  private final SolveOptions options;
  private final Objective first;
  private final RowCurvatures curvatures;
  private final List<Start> starts = new ArrayList<>();

  private SharedPasses(
      List<Objective> steps, Preconditioners preconditioners, SolveOptions options) {
    this.steps = steps;
    this.preconditioners = preconditioners;
    this.options = options;
    first = steps.get(0);
    curvatures = first.problem.startingCurvatures();
  }

  /**
   * Returns how many steps may be solved together, given whether each needs a factor of its own.
   */
  public static int capacity(ScaledProblem problem, boolean ownFactors) {
    double d = problem.rows.columns();
    // A factor and an active set's copy of it each take 8d² bytes.
    double factors = HEAP_SHARE * (double) Runtime.getRuntime().maxMemory() / (16 * d * d);
    return (int)
        Math.min(
            (double) MOST_VECTORS / problem.rows.outputs(), ownFactors ? factors : MOST_VECTORS);
  }

  /**
   * Returns starts for the leading steps, whose work counts in the first one's log. They end before
   * the first step that has both a constraint and a sketch, since that needs passes of its own.
   */
  public static List<Start> solve(
      List<Objective> steps, Preconditioners preconditioners, SolveOptions options) {
    SharedPasses shared = new SharedPasses(steps, preconditioners, options);
    shared.start();
    try {
      for (int round = 0; round < MOST_ROUNDS; round++) {
        shared.correct();
      }
    } catch (CancellationException e) {
      // Each step reports that it was stopped, at the point that it has reached.
    }
    return shared.starts;
  }

  /** Returns a step's outcome if its start needs no further pass, and else null. */
  public static @Nullable Outcome finish(Objective objective, Start start, double tolerance) {
    ModelStep step =
        objective.smooth()
            ? new ModelStep(objective, start.point, start.preconditioner, null, 1)
            : ModelStep.ofSubgradient(objective, start.point, start.preconditioner);
    // At a tolerance below ε, the driver goes on polishing a point that is certified.
    return step == null || tolerance < Vectors.EPSILON ? null : Driver.certify(step, tolerance);
  }

  /** Minimises each step's model, going on from the step before, and evaluates all in one pass. */
  private void start() {
    List<double[][]> points = new ArrayList<>();
    List<Preconditioner> factors = new ArrayList<>();
    List<Integer> ranks = new ArrayList<>();
    double[][] x = first.problem.origin();
    for (Objective objective : steps) {
      preconditioners.continueWith(objective);
      Preconditioner preconditioner = preconditioners.kept(curvatures);
      if (!objective.smooth() && !preconditioner.exact()) {
        break;
      }
      if (points.isEmpty()) {
        preconditioners.prepareFor(steps);
      }
      x = objective.smooth() ? first.problem.origin() : objective.penalty.feasible(x);
      HessianFactor factor = preconditioner.dense();
      double[][] descent = preconditioners.descentAtOrigin();
      for (int c = 0; c < x.length && !objective.smooth(); c++) {
        Vectors.axpy(-1, factor.transposedTimes(factor.times(x[c])), descent[c]);
      }
      x = preconditioner.subproblem(objective.penalty).solve(x, descent, 1);
      points.add(x);
      factors.add(preconditioner);
      ranks.add(preconditioners.rank());
    }
    List<EvaluatedPoint> evaluated = evaluate(points);
    for (int k = 0; k < points.size(); k++) {
      starts.add(new Start(evaluated.get(k), factors.get(k), ranks.get(k)));
    }
  }

  /** Corrects the steps without a constraint that miss the tolerance, and evaluates them anew. */
  private void correct() {
    List<Correction> open = new ArrayList<>();
    for (int k = 0; k < starts.size() && !exhausted(); k++) {
      Start start = starts.get(k);
      if (steps.get(k).smooth() && !start.preconditioner.provenBad()) {
        ModelStep step = new ModelStep(steps.get(k), start.point, start.preconditioner, null, 1);
        double[] shares = neededShares(step);
        if (Arrays.stream(shares).anyMatch(share -> share < 1)) {
          open.add(new Correction(k, step, shares));
        }
      }
    }
    List<Correction> running = new ArrayList<>(open);
    running.removeIf(correction -> correction.step.preconditioner.exact());
    while (!running.isEmpty() && !exhausted()) {
      multiply(running);
      running.removeIf(Correction::ends);
      count(open.get(0));
    }
    if (!open.isEmpty() && open.get(0).step.preconditioner.exact()) {
      count(open.get(0));
    }
    List<EvaluatedPoint> reached = evaluate(open.stream().map(Correction::point).toList());
    for (int k = 0; k < open.size(); k++) {
      Start old = starts.get(open.get(k).index);
      starts.set(open.get(k).index, new Start(reached.get(k), old.preconditioner, old.rank));
    }
  }

  /**
   * Returns the share of each output's step that may be left. It is 1 if the output meets the
   * tolerance, or if the rounding of plain passes would keep it from that.
   */
  private double[] neededShares(ModelStep step) {
    return Certificate.judge(Inspection.measure(step), options.tolerance()).parts().stream()
        .mapToDouble(
            part -> {
              double room = options.tolerance() * part.strictness() - part.budget().rounding();
              double aim = Math.max(room, part.budget().rounding());
              // A tenth is spared for the rounding of the recurrence.
              return part.budget().step() > aim ? 0.9 * aim / part.budget().step() : 1;
            })
        .toArray();
  }

  private boolean exhausted() {
    return first.log.iterations() >= options.maxIterations();
  }

  /** Counts an iteration of the first step, which a listener sees. */
  private void count(Correction leading) {
    first.log.countIteration(
        options.observer(),
        () ->
            first.problem.coefficients(
                leading.index == 0 ? leading.point() : starts.get(0).point.x));
  }

  /** Takes one step of every run of conjugate gradients, in one pass. */
  private void multiply(List<Correction> running) {
    // The triangular solves run side by side, unless two of them report to one preconditioner.
    int count = running.size();
    boolean apart =
        running.stream().map(run -> run.step.preconditioner).distinct().count() == count;
    int threads = apart && first.ridges.length >= PARALLEL_COLUMNS ? first.threads : 1;
    double[][][] moves = new double[count][][];
    Threads.forEach(count, threads, k -> moves[k] = running.get(k).solver.moves());
    SquaredLossPass.Sums sums = pass(List.of(moves), false);
    int[] firsts = new int[count + 1];
    for (int k = 0; k < count; k++) {
      firsts[k + 1] = firsts[k] + moves[k].length;
    }
    Threads.forEach(
        count,
        threads,
        k ->
            running
                .get(k)
                .take(
                    moves[k],
                    new HessianProducts(
                        moves[k],
                        Arrays.copyOfRange(sums.descent, firsts[k], firsts[k + 1]),
                        Arrays.copyOfRange(sums.losses, firsts[k], firsts[k + 1]),
                        running.get(k).step.objective.ridges)));
  }

  private List<EvaluatedPoint> evaluate(List<double[][]> points) {
    List<EvaluatedPoint> evaluated = new ArrayList<>();
    if (!points.isEmpty()) {
      SquaredLossPass.Sums sums = pass(points, true);
      for (double[][] x : points) {
        int from = evaluated.size() * x.length;
        double[][] descent = Arrays.copyOfRange(sums.descent, from, from + x.length);
        double[] losses = Arrays.copyOfRange(sums.losses, from, from + x.length);
        evaluated.add(first.fromSums(x, descent, losses, curvatures));
      }
    }
    return evaluated;
  }

  private SquaredLossPass.Sums pass(List<double[][]> vectors, boolean useTargets) {
    first.log.countPasses(1);
    double[][] all = vectors.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    return first.problem.rows.run(
        new SquaredLossPass(all, useTargets ? first.problem.rows.outputs() : 0), first.threads);
  }

  /** One step's correction: Newton's step if its factor is exact, else conjugate gradients. */
  private static final class Correction {
    final int index;
    final ModelStep step;
    final ConjugateGradients solver;
    private final double goal;

    Correction(int index, ModelStep step, double[] shares) {
      this.index = index;
      this.step = step;
      Preconditioner preconditioner = step.preconditioner;
      Objective objective = step.objective;
      double least = ConjugateGradients.reachable(preconditioner.factor);
      double[] goals = new double[shares.length];
      Arrays.setAll(goals, c -> Math.max(least, shares[c]) * Vectors.norm(step.image[c]));
      goal = goals[0];
      solver =
          new ConjugateGradients(
              v -> objective.hessianTimes(objective.problem.rows, v),
              preconditioner.factor,
              preconditioner::observe,
              step.image,
              goals);
      if (index == 0 && !preconditioner.exact()) {
        objective.log.watch(preconditioner.name(), solver.lanczos());
      }
    }

    void take(double[][] moves, HessianProducts products) {
      double before = solver.residual(0);
      solver.step(moves, products);
      if (index == 0 && before > goal) {
        step.objective.log.countContraction(
            step.preconditioner.name(), solver.residual(0) / before);
      }
    }

    boolean ends() {
      return solver.finish() || step.preconditioner.provenBad();
    }

    double[][] point() {
      return step.preconditioner.exact()
          ? step.next
          : Vectors.plus(step.from.x, 1, solver.solution());
    }
  }
}
