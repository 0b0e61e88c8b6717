package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.training.evaluation.Spread;
import io.github.hessketch.training.evaluation.internal.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One method's runs in one of the paper's experiments: every test problem, in each trial. */
public final class Runs {
  /** An excess objective below this share of ‖b‖² is rounding noise. */
  private static final double NOISE = 1e-15;

  private final List<SolvedProblem> tests;
  private final int iterations;
  private final List<List<Convergence>> trials = new ArrayList<>();

  public Runs(List<SolvedProblem> tests, int iterations) {
    this.tests = tests;
    this.iterations = iterations;
  }

  public void addTrial(Function<SolvedProblem, Convergence> run) {
    trials.add(tests.stream().map(run).toList());
  }

  /** What the paper plots: the mean error over all problems and trials. */
  public Convergence mean() {
    return Convergence.mean(trials.stream().flatMap(List::stream).toList());
  }

  /** The paper's estimate: the rate of the mean error. A few diverging runs can dominate it. */
  public double rateOfMean() {
    return mean().rate(iterations, tests.stream().mapToDouble(Runs::floor).average().orElse(0));
  }

  /** The median of the problems' own rates, over the trials. */
  public Spread medianRate() {
    return Statistics.spread(trials.stream().mapToDouble(this::medianRate).toArray());
  }

  private double medianRate(List<Convergence> trial) {
    double[] rates = new double[trial.size()];
    for (int i = 0; i < rates.length; i++) {
      rates[i] = trial.get(i).rate(iterations, floor(tests.get(i)));
    }
    return Statistics.median(rates);
  }

  private static double floor(SolvedProblem test) {
    return NOISE * test.scale() * test.scale();
  }
}
