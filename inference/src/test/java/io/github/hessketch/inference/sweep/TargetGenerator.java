package io.github.hessketch.inference.sweep;

import java.util.Arrays;
import java.util.Locale;

/** Draws a problem's targets from a linear signal in its columns. */
final class TargetGenerator {
  private final HardProblem problem;
  private final Dice dice;

  TargetGenerator(HardProblem problem, Dice dice) {
    this.problem = problem;
    this.dice = dice;
  }

  /** Returns the targets of one output. */
  double[] draw() {
    double[] signal = signal();
    return switch (problem.loss.formula()) {
      case SQUARED, HUBER, PSEUDO_HUBER -> measurements(signal);
      case LOGISTIC -> labels(signal);
      case POISSON, TWEEDIE -> counts(signal);
      case GAMMA -> {
        double mean = noted("mean", dice.chance(0.6) ? 1 : dice.magnitude(-30, 30));
        double noise = dice.among(0.01, 1, 5);
        yield Dice.vector(
            signal.length, i -> mean * StrictMath.exp(signal[i] + noise * dice.gaussian()));
      }
    };
  }

  /** Returns Ax for a sparse random x, scaled to lie within ±3, and mostly centred. */
  private double[] signal() {
    double[] z = new double[problem.rows()];
    for (int j = 0; j < problem.columns(); j++) {
      double coefficient = j > 0 && dice.chance(0.25) ? 0 : dice.gaussian();
      for (int i = 0; i < z.length; i++) {
        z[i] += coefficient * problem.a[i][j];
      }
    }
    double centre = problem.intercept ? z[0] : 0;
    double most = Arrays.stream(z).map(v -> Math.abs(v - centre)).reduce(1e-300, Math::max);
    return Dice.vector(z.length, i -> 3 * (z[i] - centre) / most);
  }

  private double[] measurements(double[] signal) {
    double drawn = dice.among(0, 1e-8, 0.1, 0.1, 1, 1, 100);
    // The first row always has weight, and errors are relative to b, so b must not vanish there.
    double noise = drawn == 0 && signal[0] == 0 ? 1e-15 : drawn;
    double level = noted("level", dice.chance(0.1) ? dice.magnitude(2, 12) : 1) - 1;
    double outliers = dice.among(0, 0, 0.1);
    return Dice.vector(
        signal.length,
        i -> level + signal[i] + (dice.chance(outliers) ? 1e3 : noise) * dice.gaussian());
  }

  private double[] labels(double[] signal) {
    int n = signal.length;
    String kind =
        problem.isBasic() || dice.chance(0.6)
            ? dice.pick("noisy", "noisy", "noisy", "rare", "split", "flipped", "touching")
            : "proportions";
    problem.traits.add(kind);
    double[] labels =
        Dice.vector(
            n,
            i ->
                switch (kind) {
                  case "noisy" -> signal[i] + 2 * dice.gaussian() > 0 ? 1 : 0;
                  case "rare" -> dice.chance(0.08) ? 1 : 0;
                  case "proportions" ->
                      Math.max(0, Math.min(1, 0.5 + signal[i] / 5 + 0.2 * dice.gaussian()));
                  default -> signal[i] > 0 ? 1 : 0;
                });
    if (kind.equals("flipped")) {
      labels[n - 1] = 1 - labels[n - 1];
    } else if (kind.equals("touching") && n > 3 && problem.twin == null) {
      touch(signal, labels);
    }
    return labels;
  }

  /** Moves rows onto the boundary between the labels, each a little to its wrong side or not. */
  private void touch(double[] signal, double[] labels) {
    int n = signal.length;
    double overlap = dice.magnitude(-10, -2);
    int moved = Math.min(n / 2, dice.between(2, 2 * problem.unknowns() + 2));
    for (int i = 0; i < moved; i++) {
      int p = dice.between(moved, n - 1);
      int q = dice.between(moved, n - 1);
      if (Math.abs(signal[p] - signal[q]) > 0.1) {
        labels[i] = i % 2;
        double wanted = (1 - 2 * labels[i]) * overlap;
        double t = (wanted - signal[p]) / (signal[q] - signal[p]);
        double[][] a = problem.a;
        a[i] = Dice.vector(problem.columns(), j -> a[p][j] + t * (a[q][j] - a[p][j]));
      }
    }
  }

  private double[] counts(double[] signal) {
    double mean = dice.among(0.2, 1, 1, 30, dice.magnitude(3, 16));
    double unit = dice.chance(0.85) ? 1 : dice.magnitude(-30, 14);
    noted("mean", mean * unit);
    return Dice.vector(
        signal.length,
        i -> unit * Math.rint(mean * StrictMath.exp(signal[i] + 0.5 * dice.gaussian())));
  }

  private double noted(String name, double value) {
    if (value != 1) {
      problem.traits.add(String.format(Locale.ROOT, "%s=%.0e", name, value));
    }
    return value;
  }
}
