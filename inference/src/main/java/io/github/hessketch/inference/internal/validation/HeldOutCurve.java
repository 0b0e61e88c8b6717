package io.github.hessketch.inference.internal.validation;

import java.util.Arrays;

/** The loss on rows that a fit did not see, for each step of a path and each fold. */
public final class HeldOutCurve {
  private final double[] weights;
  private final double[][] losses;

  /** Takes each fold's total weight. */
  public HeldOutCurve(double[] weights, int steps) {
    this.weights = weights;
    losses = new double[steps][weights.length];
  }

  /** Returns K. */
  public int folds() {
    return weights.length;
  }

  /** Records a fold's summed loss. Different folds may be on different threads. */
  public void set(int step, int fold, double loss) {
    losses[step][fold] = Double.isNaN(loss) ? Double.POSITIVE_INFINITY : loss;
  }

  /** Returns each step's loss for a unit of weight. */
  public double[] means() {
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(losses).mapToDouble(step -> Arrays.stream(step).sum() / total).toArray();
  }

  /** Returns the standard error of each mean, from the weighted spread of the folds' own means. */
  public double[] standardErrors() {
    double total = Arrays.stream(weights).sum();
    long folds = Arrays.stream(weights).filter(weight -> weight > 0).count();
    double[] means = means();
    double[] errors = new double[means.length];
    for (int step = 0; step < means.length; step++) {
      for (int fold = 0; fold < weights.length; fold++) {
        if (weights[fold] > 0) {
          double distance = losses[step][fold] / weights[fold] - means[step];
          errors[step] = Math.hypot(errors[step], distance * Math.sqrt(weights[fold] / total));
        }
      }
      errors[step] /= Math.sqrt(folds - 1.0);
    }
    return errors;
  }

  /** Returns the step of least loss; of equals, the first. */
  public int best() {
    double[] means = means();
    int best = 0;
    for (int step = 1; step < means.length; step++) {
      best = means[step] < means[best] ? step : best;
    }
    return best;
  }
}
