package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.inference.Iterate;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.training.evaluation.Score;
import io.github.hessketch.training.evaluation.Spread;
import io.github.hessketch.training.evaluation.internal.Baselines;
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

  /** The paper's view of a sketch, apart from the production solver. */
  private record Study(int trial, double contraction, Convergence unitSteps) {}

  private record Lap(int trial, Solution solution, double seconds, Convergence progress) {}

  /** How every contender is run. The first {@code studiedTrials} also get the paper's view. */
  public record Rules(int iterations, double tolerance, int studiedTrials) {}

  private final String name;
  private final @Nullable Sketch sketch;
  private final Rules rules;
  private final List<Study> studies = new ArrayList<>();
  private final List<Lap> solves = new ArrayList<>();

  /** With no sketch it is the direct solve, or under any other name the solver's own choice. */
  public Contender(String name, @Nullable Sketch sketch, Rules rules) {
    this.name = name;
    this.sketch = sketch;
    this.rules = rules;
  }

  public String name() {
    return name;
  }

  /** Solves without recording, so that the JIT has compiled what will be timed. */
  public void warmUp(SolvedProblem instance) {
    var unused = solver(0).build().solve(instance.problem());
  }

  public void measure(SolvedProblem instance, int trial, long seed) {
    // A learned sketch is the same in every trial, so only its timing is repeated.
    int studied = sketch instanceof RandomSketch ? rules.studiedTrials : 1;
    if (sketch != null && !name.equals(Baselines.BEST_RANDOM) && trial < studied) {
      study(seeded(sketch, seed), instance, trial);
    }
    List<Iterate> iterates = new ArrayList<>();
    TimedSolve timed =
        TimedSolve.once(solver(seed).listener(iterates::add).build(), instance.problem())
            .repeatedIfShort(solver(seed).build(), instance.problem());
    Convergence progress = Convergence.of(iterates, instance::distance);
    // A direct solve may be done before its first iteration.
    if (progress.isEmpty()) {
      double error =
          Math.max(
              instance.distance(timed.solution().coefficients(), timed.solution().intercepts()),
              Math.ulp(1.0));
      progress = new Convergence(new double[] {error}, new double[] {timed.seconds()});
    }
    solves.add(new Lap(trial, timed.solution(), timed.seconds(), progress));
  }

  private void study(Sketch drawn, SolvedProblem instance, int trial) {
    studies.add(
        new Study(
            trial,
            instance.quality(drawn).contraction(),
            Convergence.ofPlainIteration(
                drawn, rules.iterations, instance, x -> Math.pow(instance.distance(x), 2))));
  }

  private static Sketch seeded(Sketch sketch, long seed) {
    return sketch instanceof RandomSketch random ? random.withSeed(seed) : sketch;
  }

  private Solver.Builder solver(long seed) {
    Solver.Builder solver = Solver.builder().tolerance(rules.tolerance).seed(seed);
    if (sketch != null) {
      return solver.sketch(seeded(sketch, seed));
    }
    return name.equals(Baselines.DIRECT) ? solver.direct() : solver;
  }

  public Score score() {
    return new Score(
        name(),
        overTrials(
            studies, Study::trial, study -> study.unitSteps.rate(rules.iterations, ERROR_FLOOR)),
        overTrials(studies, Study::trial, Study::contraction),
        overTrials(solves, Lap::trial, solve -> solve.solution.passes()),
        overTrials(solves, Lap::trial, Lap::seconds),
        share(solution -> sketch != null && !solution.sketch().equals(sketch.name())),
        share(solution -> solution.status() != Status.CONVERGED));
  }

  /** The median run of unit-step IHS; empty for the direct solve. */
  public Convergence unitSteps() {
    return Convergence.median(studies.stream().map(Study::unitSteps).toList());
  }

  /** The median run of the production solver. */
  public Convergence production() {
    return Convergence.median(solves.stream().map(Lap::progress).toList());
  }

  private double share(Predicate<Solution> event) {
    return solves.stream().map(Lap::solution).filter(event).count() / (double) solves.size();
  }

  private static <T> Spread overTrials(
      List<T> results, Function<T, Integer> trial, ToDoubleFunction<T> figure) {
    return Statistics.spread(
        results.stream().collect(Collectors.groupingBy(trial)).values().stream()
            .mapToDouble(each -> Statistics.median(each.stream().mapToDouble(figure).toArray()))
            .toArray());
  }
}
