package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.loss.GammaLoss;
import io.github.hessketch.inference.internal.loss.LogisticLoss;
import io.github.hessketch.inference.internal.loss.PoissonLoss;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.loss.SquaredLoss;
import io.github.hessketch.inference.internal.loss.UserLoss;
import java.util.Objects;

/** The losses that need no parameter, as functions of a row's prediction z and its target b. */
public enum Loss implements RowLoss {
  /** (z − b)² / 2. */
  SQUARED(new SquaredLoss()),
  /** log(1 + exp(z)) − bz, for proportions b in [0, 1]. Labels −1 and 1 stand for 0 and 1. */
  LOGISTIC(new LogisticLoss()),
  /** exp(z) − bz, for counts b ≥ 0. */
  POISSON(new PoissonLoss()),
  /** z + b exp(−z), for amounts b &gt; 0. */
  GAMMA(new GammaLoss());

  @SuppressWarnings("ImmutableEnumChecker") // each is a record without components
  private final SmoothLoss loss;

  Loss(SmoothLoss loss) {
    this.loss = loss;
  }

  /** Returns any loss in the form that the solver works with. */
  static SmoothLoss smooth(RowLoss any) {
    if (Objects.requireNonNull(any) instanceof Loss constant) {
      return constant.loss;
    }
    return any instanceof SmoothLoss ours ? ours : new UserLoss(any);
  }

  @Override
  public double value(double prediction, double target) {
    return loss.value(prediction, target);
  }

  @Override
  public double derivative(double prediction, double target) {
    return loss.derivative(prediction, target);
  }

  @Override
  public double curvature(double prediction, double target) {
    return loss.curvature(prediction, target);
  }

  @Override
  public double mean(double prediction) {
    return loss.mean(prediction);
  }
}
