package io.github.hessketch.training.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One method's runs in one of the paper's experiments: every test problem, in each trial. */
final class Runs {
  /** An excess objective below this share of ‖b‖² is rounding noise. */
  private static final double NOISE = 1e-15;

  private final List<Instance> tests;
  private final int iterations;
  private final List<List<Convergence>> trials = new ArrayList<>();

  Runs(List<Instance> tests, int iterations) {
    this.tests = tests;
    this.iterations = iterations;
  }

  void addTrial(Function<Instance, Convergence> run) {
    trials.add(tests.stream().map(run).toList());
  }

  /** What the paper plots: the mean error over all problems and trials. */
  Convergence mean() {
    return Convergence.mean(trials.stream().flatMap(List::stream).toList());
  }

  /** The paper's estimate: the rate of the mean error. A few diverging runs can dominate it. */
  double rateOfMean() {
    return mean().rate(iterations, tests.stream().mapToDouble(Runs::floor).average().orElse(0));
  }

  /** The median of the problems' own rates, over the trials. */
  Spread medianRate() {
    return Spread.of(trials.stream().mapToDouble(this::medianRate).toArray());
  }

  private double medianRate(List<Convergence> trial) {
    double[] rates = new double[trial.size()];
    for (int i = 0; i < rates.length; i++) {
      rates[i] = trial.get(i).rate(iterations, floor(tests.get(i)));
    }
    return Spread.of(rates).median();
  }

  private static double floor(Instance test) {
    return NOISE * test.scale() * test.scale();
  }
}
