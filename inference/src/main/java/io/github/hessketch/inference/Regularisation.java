package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.penalty.L1Penalty;
import io.github.hessketch.inference.internal.penalty.L1Terms;
import io.github.hessketch.inference.internal.penalty.NoPenalty;
import io.github.hessketch.inference.internal.penalty.NuclearBall;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** A problem's ridge, penalty and constraints. An absent radius is infinite. */
record Regularisation(
    double ridge, double l1Weight, double l1Radius, double nuclearRadius, boolean nonnegative) {
  static final Regularisation NONE =
      new Regularisation(0, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, false);

  Regularisation {
    boolean l1Ball = Double.isFinite(l1Radius);
    if (l1Ball && l1Weight > 0) {
      throw new InvalidInputException(
          "an l1 radius cannot be combined with an l1 penalty; give one");
    }
    if (Double.isFinite(nuclearRadius) && (l1Ball || l1Weight > 0 || nonnegative)) {
      String other =
          l1Ball ? "an l1 radius" : nonnegative ? "nonnegative coefficients" : "an l1 penalty";
      throw new InvalidInputException(
          "a nuclear radius cannot be combined with " + other + "; give one");
    }
  }

  static double checked(double amount, String name) {
    if (!(amount >= 0) || Double.isInfinite(amount)) {
      throw new InvalidInputException(
          "the " + name + " must be finite and not negative, but is " + amount);
    }
    return amount;
  }

  boolean couplesOutputs() {
    return Double.isFinite(nuclearRadius);
  }

  /** Returns the part that is not smooth, for targets that were divided by {@code scales}. */
  Penalty penalty(double[] scales, int free) {
    if (couplesOutputs()) {
      return new NuclearBall(nuclearRadius / scales[0], free);
    }
    if (l1Weight == 0 && Double.isInfinite(l1Radius) && !nonnegative) {
      return new NoPenalty();
    }
    List<L1Terms> outputs = new ArrayList<>();
    for (double scale : scales) {
      outputs.add(new L1Terms(l1Weight / scale, l1Radius / scale, nonnegative, free));
    }
    return new L1Penalty(outputs);
  }
}
