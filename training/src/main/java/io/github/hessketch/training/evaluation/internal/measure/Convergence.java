package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.Iterate;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.training.evaluation.internal.Statistics;
import io.github.hessketch.training.evaluation.internal.report.Chart;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The error and the clock after each iteration of one run, or of several runs summarised. */
public final class Convergence {
  /** A run of this many times the median length leaves the others a third of the time axis. */
  private static final double SLOWEST_SHOWN = 3;

  private final double[] errors;
  private final double[] seconds;

  Convergence(double[] errors, double[] seconds) {
    this.errors = errors;
    this.seconds = seconds;
  }

  public static Convergence untimed(double[] errors) {
    return new Convergence(errors, new double[errors.length]);
  }

  /** Measures a run's iterates afterwards, off its clock. */
  static Convergence of(List<Iterate> iterates, ToDoubleFunction<Iterate> error) {
    return new Convergence(
        iterates.stream().mapToDouble(error).toArray(),
        iterates.stream().mapToDouble(Iterate::seconds).toArray());
  }

  /**
   * The paper's iteration, with a round of the sketch in each step and no guard: unit-step IHS from
   * zero for the squared loss, and the Newton sketch for the others.
   */
  public static Convergence ofPlainIteration(
      Sketch sketch, int iterations, SolvedProblem instance, ToDoubleFunction<Iterate> error) {
    Solver.Builder solver =
        Solver.builder().sketch(sketch).guard(Guard.OFF).tolerance(0).maxIterations(iterations);
    List<Iterate> iterates = new ArrayList<>();
    (instance.loss() == Loss.SQUARED ? solver.unitSteps() : solver)
        .listener(iterates::add)
        .build()
        .solve(instance.problem());
    return of(iterates, error);
  }

  /** The median of the runs at each iteration, for as long as the median run lasts. */
  public static Convergence median(List<Convergence> runs) {
    double length = Statistics.median(runs.stream().mapToDouble(r -> r.errors.length).toArray());
    return summarise(runs, (int) Math.ceil(length), values -> Statistics.median(values));
  }

  /** The mean of the runs at each iteration, for as long as the longest lasts. */
  static Convergence mean(List<Convergence> runs) {
    int length = runs.stream().mapToInt(run -> run.errors.length).max().orElse(0);
    return summarise(runs, length, values -> Arrays.stream(values).average().orElse(Double.NaN));
  }

  /** A run that has stopped stays where it was. */
  private static Convergence summarise(
      List<Convergence> runs, int length, ToDoubleFunction<double[]> summary) {
    Function<Function<Convergence, double[]>, double[]> over =
        part ->
            IntStream.range(0, length)
                .mapToDouble(t -> summary.applyAsDouble(at(runs, part, t)))
                .toArray();
    return new Convergence(over.apply(run -> run.errors), over.apply(run -> run.seconds));
  }

  private static double[] at(List<Convergence> runs, Function<Convergence, double[]> part, int t) {
    return runs.stream()
        .map(part)
        .filter(values -> values.length > 0)
        .mapToDouble(values -> values[Math.min(t, values.length - 1)])
        .toArray();
  }

  /**
   * The paper's ρ = (e_k / e_1)^(1/k). Errors below {@code floor} are rounding noise, so a run that
   * gets there, or stops, before iteration k is continued at its pace so far.
   */
  double rate(int k, double floor) {
    if (errors.length == 0 || Double.isNaN(errors[0])) {
      return Double.POSITIVE_INFINITY;
    }
    if (errors[0] <= floor) {
      return 0;
    }
    int last = Math.min(k, errors.length) - 1;
    while (last > 1 && errors[last] <= floor) {
      last--;
    }
    if (last == 0 || Double.isNaN(errors[last])) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.pow(Math.max(errors[last], floor) / errors[0], (k - 1.0) / last / k);
  }

  public static Chart chartByIteration(String title, String error, Map<String, Convergence> runs) {
    List<Chart.Series> lines = new ArrayList<>();
    runs.forEach((name, run) -> lines.add(Chart.Series.counted(name, run.errors)));
    return new Chart(Chart.Style.CONVERGENCE, title, "iteration", error, lines);
  }

  /** Runs that are far slower than the median one are cut short, and named in the axis's label. */
  public static Chart chartByTime(String title, String error, Map<String, Convergence> runs) {
    double[] totals = runs.values().stream().mapToDouble(Convergence::totalSeconds).toArray();
    double limit = SLOWEST_SHOWN * Statistics.median(totals);
    double longest = Arrays.stream(totals).filter(total -> total <= limit).max().orElse(0);
    List<Chart.Series> lines = new ArrayList<>();
    List<String> cut = new ArrayList<>();
    runs.forEach(
        (name, run) -> {
          double[] times =
              Arrays.stream(run.seconds)
                  .takeWhile(time -> time <= longest)
                  .map(time -> time * NumberText.perSecond(longest))
                  .toArray();
          lines.add(new Chart.Series(name, times, Arrays.copyOf(run.errors, times.length)));
          if (times.length < run.seconds.length) {
            cut.add("; " + name + " ends at " + NumberText.duration(run.totalSeconds()));
          }
        });
    String label = "time (" + NumberText.unit(longest) + ")" + String.join("", cut);
    return new Chart(
        Chart.Style.CONVERGENCE, title, label.replaceAll("\\bus\\b", "µs"), error, lines);
  }

  double[] errors() {
    return errors.clone();
  }

  boolean isEmpty() {
    return errors.length == 0;
  }

  public double finalError() {
    return errors.length == 0 ? Double.NaN : errors[errors.length - 1];
  }

  double totalSeconds() {
    return seconds.length == 0 ? 0 : seconds[seconds.length - 1];
  }
}
