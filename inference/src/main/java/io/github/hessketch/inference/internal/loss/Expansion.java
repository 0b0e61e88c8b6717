package io.github.hessketch.inference.internal.loss;

/** A loss and its two derivatives at one prediction. A pass refills one of these for each row. */
public final class Expansion {
  public double value;
  public double derivative;
  public double curvature;

  void set(double newValue, double newDerivative, double newCurvature) {
    value = newValue;
    derivative = newDerivative;
    curvature = newCurvature;
  }
}
