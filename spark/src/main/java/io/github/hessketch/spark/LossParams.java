package io.github.hessketch.spark;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/** The params that choose the loss of {@link SketchedLinearRegression} and its model. */
public interface LossParams extends Params {
  /**
   * One of squared (the default), huber, poisson, gamma and tweedie, or the name of a public {@code
   * RowLoss} class with a constructor that takes nothing. The executors need that class too.
   */
  default Param<String> loss() {
    return new Param<>(
        this, "loss", "squared, huber, poisson, gamma, tweedie, or the name of a RowLoss class");
  }

  /** Returns {@link #loss}. */
  default String getLoss() {
    return getOrDefault(loss());
  }

  /** The residual, in the label's units, past which the Huber loss is linear; 1 by default. */
  default DoubleParam huberDelta() {
    return new DoubleParam(
        this,
        "huberDelta",
        "residual past which the Huber loss is linear",
        ParamValidators.inRange(0, Double.MAX_VALUE, false, true));
  }

  /** Returns {@link #huberDelta}. */
  default double getHuberDelta() {
    return (Double) getOrDefault(huberDelta());
  }

  /** The power p, between 1 and 2, of the Tweedie loss's variance μ^p; 1.5 by default. */
  default DoubleParam tweediePower() {
    return new DoubleParam(
        this,
        "tweediePower",
        "power of the mean in the Tweedie loss's variance",
        ParamValidators.inRange(1, 2, false, false));
  }

  /** Returns {@link #tweediePower}. */
  default double getTweediePower() {
    return (Double) getOrDefault(tweediePower());
  }
}
