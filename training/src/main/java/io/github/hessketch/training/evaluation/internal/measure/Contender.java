package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.training.evaluation.Score;
import io.github.hessketch.training.evaluation.Spread;
import io.github.hessketch.training.evaluation.internal.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One method in an evaluation: it runs on each problem in each trial, and keeps the results. */
public final class Contender {
  /** Below this, ‖A(x − x*)‖² / ‖b‖² is rounding noise. */
  private static final double ERROR_FLOOR = 1e-26;

  private static final int MOST_TIMINGS = 3;
  private static final double ENOUGH_SECONDS = 0.02;

  /** The paper's view of a sketch, apart from the production solver. */
  private record Study(int trial, double contraction, Convergence unitSteps) {}

  private record Solve(int trial, Solution solution, double seconds, Convergence progress) {}

  private final @Nullable Sketch sketch;
  private final int iterations;
  private final double tolerance;
  private final List<Study> studies = new ArrayList<>();
  private final List<Solve> solves = new ArrayList<>();

  /** A null sketch stands for the direct solve. */
  public Contender(@Nullable Sketch sketch, int iterations, double tolerance) {
    this.sketch = sketch;
    this.iterations = iterations;
    this.tolerance = tolerance;
  }

  public String name() {
    return sketch == null ? "direct" : sketch.name();
  }

  /** Solves without recording, so that the JIT has compiled what will be timed. */
  public void warmUp(SolvedProblem instance) {
    var unused = solver(0).build().solve(instance.problem());
  }

  public void measure(SolvedProblem instance, int trial, long seed) {
    // A learned sketch is the same in every trial, so only its timing is repeated.
    if (sketch instanceof RandomSketch random) {
      study(random.withSeed(seed), instance, trial);
    } else if (sketch != null && trial == 0) {
      study(sketch, instance, trial);
    }
    Convergence progress = Convergence.of(solver(seed), instance, instance::distance);
    Solver solver = solver(seed).build();
    Solution solution;
    double least = Double.POSITIVE_INFINITY;
    int timings = 0;
    do {
      long start = System.nanoTime();
      solution = solver.solve(instance.problem());
      least = Math.min(least, (System.nanoTime() - start) / 1e9);
    } while (++timings < MOST_TIMINGS && least < ENOUGH_SECONDS);
    // A direct solve may be done before its first iteration.
    if (progress.isEmpty()) {
      double error = Math.max(instance.distance(solution.coefficients()), Math.ulp(1.0));
      progress = new Convergence(new double[] {error}, new double[] {least});
    }
    solves.add(new Solve(trial, solution, least, progress));
  }

  private void study(Sketch drawn, SolvedProblem instance, int trial) {
    studies.add(
        new Study(
            trial,
            SketchQuality.of(drawn, instance.a(), 0).contraction(),
            Convergence.ofPlainIteration(
                drawn, iterations, instance, x -> Math.pow(instance.distance(x), 2))));
  }

  private Solver.Builder solver(long seed) {
    Solver.Builder solver = Solver.builder().tolerance(tolerance).seed(seed);
    if (sketch instanceof RandomSketch random) {
      return solver.sketch(random.withSeed(seed));
    }
    return sketch == null ? solver.direct() : solver.sketch(sketch);
  }

  public Score score() {
    return new Score(
        name(),
        overTrials(studies, Study::trial, study -> study.unitSteps.rate(iterations, ERROR_FLOOR)),
        overTrials(studies, Study::trial, Study::contraction),
        overTrials(solves, Solve::trial, solve -> solve.solution.passes()),
        overTrials(solves, Solve::trial, Solve::seconds),
        share(solution -> sketch != null && !solution.sketch().equals(sketch.name())),
        share(solution -> solution.status() != Status.CONVERGED));
  }

  /** The median run of unit-step IHS; empty for the direct solve. */
  public Convergence unitSteps() {
    return Convergence.median(studies.stream().map(Study::unitSteps).toList());
  }

  /** The median run of the production solver. */
  public Convergence production() {
    return Convergence.median(solves.stream().map(Solve::progress).toList());
  }

  private double share(Predicate<Solution> event) {
    return solves.stream().map(Solve::solution).filter(event).count() / (double) solves.size();
  }

  private static <T> Spread overTrials(
      List<T> results, Function<T, Integer> trial, ToDoubleFunction<T> figure) {
    return Statistics.spread(
        results.stream().collect(Collectors.groupingBy(trial)).values().stream()
            .mapToDouble(each -> Statistics.median(each.stream().mapToDouble(figure).toArray()))
            .toArray());
  }
}
