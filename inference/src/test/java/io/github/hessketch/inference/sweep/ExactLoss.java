package io.github.hessketch.inference.sweep;

/**
 * A row's loss in high precision, written from its definition.
 *
 * @param delta where the Huber losses turn from quadratic to linear, or the Tweedie power
 */
record ExactLoss(Formula formula, double delta) {
  enum Formula {
    SQUARED,
    LOGISTIC,
    POISSON,
    GAMMA,
    HUBER,
    /** δ² √(1 + r²/δ²), which the solver gets as a user's loss. */
    PSEUDO_HUBER,
    TWEEDIE
  }

  /** The first two derivatives. */
  record Slopes(Real first, Real second) {}

  /** Whether predictions have the units of b, as opposed to being logarithms. */
  boolean inTargetUnits() {
    return switch (formula) {
      case SQUARED, HUBER, PSEUDO_HUBER -> true;
      case LOGISTIC, POISSON, GAMMA, TWEEDIE -> false;
    };
  }

  /** A logistic target is a proportion here. */
  Slopes slopes(Real z, Real target) {
    return switch (formula) {
      case SQUARED -> new Slopes(z.minus(target), Real.ONE);
      case LOGISTIC -> {
        Real odds = z.abs().negate().exp();
        Real likely = Real.ONE.over(Real.ONE.plus(odds));
        Real unlikely = odds.times(likely);
        Real first =
            z.signum() < 0 ? unlikely.minus(target) : Real.ONE.minus(target).minus(unlikely);
        yield new Slopes(first, likely.times(unlikely));
      }
      case POISSON -> {
        Real rate = z.exp();
        yield new Slopes(rate.minus(target), rate);
      }
      case GAMMA -> {
        Real ratio = target.times(z.negate().exp());
        yield new Slopes(Real.ONE.minus(ratio), ratio);
      }
      case TWEEDIE -> {
        Real rising = z.times(2 - delta).exp();
        Real falling = target.times(z.times(1 - delta).exp());
        yield new Slopes(
            rising.minus(falling), rising.times(2 - delta).plus(falling.times(delta - 1)));
      }
      case HUBER -> {
        Real residual = z.minus(target);
        yield residual.abs().below(Real.of(delta))
            ? new Slopes(residual, Real.ONE)
            : new Slopes(Real.of(residual.signum() * delta), Real.ZERO);
      }
      case PSEUDO_HUBER -> {
        Real residual = z.minus(target);
        Real shrink = Real.ONE.over(Real.ONE.plus(residual.over(Real.of(delta)).squared()).sqrt());
        yield new Slopes(residual.times(shrink), shrink.times(shrink.squared()));
      }
    };
  }

  /** A change in a prediction over which the curvature is as good as constant. */
  double reach() {
    return switch (formula) {
      case SQUARED -> Double.POSITIVE_INFINITY;
      case LOGISTIC, POISSON, GAMMA, TWEEDIE -> 0.25;
      case HUBER -> 1e-12 * delta;
      case PSEUDO_HUBER -> 0.1 * delta;
    };
  }

  /** Returns the direction, ±1, in which the loss falls for ever; 0 if it has a minimum. */
  int escape(double target) {
    return switch (formula) {
      case LOGISTIC -> target == 1 ? 1 : target == 0 ? -1 : 0;
      case POISSON, TWEEDIE -> target == 0 ? -1 : 0;
      case SQUARED, GAMMA, HUBER, PSEUDO_HUBER -> 0;
    };
  }

  /**
   * Returns ℓ(z + change) − ℓ(z) − ℓ'(z) change, to three digits or better. Doubles are enough, as
   * each form avoids the cancellation.
   */
  double remainder(Real z, Real target, Slopes slopes, Real change) {
    double step = change.toDouble();
    double curvature = slopes.second().toDouble();
    if (formula != Formula.HUBER && Math.abs(step) <= 1e-3 * reach()) {
      return curvature * step * step / 2;
    }
    Real moved = z.plus(change);
    return switch (formula) {
      case LOGISTIC -> {
        // The remainder is the same at −z, and on the negative side softplus has no linear part.
        double side = z.signum() > 0 ? -1 : 1;
        double from = side * z.toDouble();
        double slope = 1 / (1 + Math.exp(-from));
        yield softplus(side * moved.toDouble()) - softplus(from) - slope * side * step;
      }
      case POISSON -> Math.exp(moved.toDouble()) - curvature * (1 + step);
      case GAMMA -> target.toDouble() * Math.exp(-moved.toDouble()) - curvature * (1 - step);
      case TWEEDIE ->
          ofExponential(2 - delta, z.toDouble(), step) / (2 - delta)
              + (target.signum() == 0
                  ? 0
                  : target.toDouble() * ofExponential(1 - delta, z.toDouble(), step) / (delta - 1));
      case SQUARED, HUBER, PSEUDO_HUBER ->
          ofResidual(moved.minus(target))
              .minus(ofResidual(z.minus(target)))
              .minus(slopes.first().times(change))
              .toDouble();
    };
  }

  /** Returns the remainder of exp(rate z). */
  private static double ofExponential(double rate, double z, double step) {
    return Math.exp(rate * (z + step)) - Math.exp(rate * z) * (1 + rate * step);
  }

  private Real ofResidual(Real residual) {
    Real bend = Real.of(delta, residual.digits());
    if (formula == Formula.PSEUDO_HUBER) {
      return bend.times(bend.squared().plus(residual.squared()).sqrt());
    }
    return formula == Formula.HUBER && bend.below(residual.abs())
        ? bend.times(residual.abs().minus(bend.times(Real.HALF)))
        : residual.squared().times(Real.HALF);
  }

  private static double softplus(double z) {
    return Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z)));
  }
}
