package io.github.hessketch.inference.internal.loss;

import io.github.hessketch.linalg.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** log(1 + exp(z)) − bz, for b in [0, 1]. A label of −1 stands for 0. */
public record LogisticLoss() implements Likelihood {
  /** The log-odds of 3 in 4, which is the label averaged with one toss of a fair coin. */
  private static final double START = Math.log(3);

  @Override
  public String name() {
    return "logistic";
  }

  @Override
  public void expand(double prediction, double target, Expansion into) {
    double odds = Math.exp(-Math.abs(prediction));
    double total = 1 + odds;
    double unlikely = odds / total;
    // Each term keeps its relative accuracy. The logarithm is log1p, which is no intrinsic.
    double logarithm = Math.log(total) + (odds - (total - 1)) / total;
    double against = prediction > 0 ? 1 - Math.max(0, target) : Math.max(0, target);
    into.set(
        against * Math.abs(prediction) + logarithm,
        prediction > 0 ? against - unlikely : unlikely - against,
        unlikely / total);
  }

  @Override
  public double mean(double prediction) {
    return 1 / (1 + Math.exp(-prediction));
  }

  @Override
  public boolean logarithmic() {
    return true;
  }

  @Override
  public @Nullable String fault(double target) {
    return target == -1 || (target >= 0 && target <= 1)
        ? null
        : " is not a label; the logistic loss needs -1 and 1, or numbers from 0 to 1";
  }

  @Override
  public void checkTogether(double lowest, double leastMagnitude) {
    if (lowest < 0 && leastMagnitude < 1) {
      throw new InvalidInputException(
          "b holds both -1 and "
              + (leastMagnitude == 0 ? "0" : Double.toString(leastMagnitude))
              + "; the logistic loss needs labels -1 and 1, or numbers from 0 to 1");
    }
  }

  @Override
  public double start(double target, double meanTarget) {
    return START * (2 * Math.max(0, target) - 1);
  }

  @Override
  public double saturated(double target) {
    return target > 0 && target < 1
        ? -target * Math.log(target) - (1 - target) * Math.log1p(-target)
        : 0;
  }

  @Override
  public int escape(double target) {
    return target == 1 ? 1 : target <= 0 ? -1 : 0;
  }

  @Override
  public boolean hasDispersion() {
    return false;
  }

  @Override
  public double logDensityAtMean(double target, double weight, double dispersion) {
    boolean label = target <= 0 || target == 1;
    return label
        ? 0
        : -weight * (saturated(target) + LogGamma.of(1 + target) + LogGamma.of(2 - target));
  }
}
