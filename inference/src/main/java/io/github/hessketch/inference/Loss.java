package io.github.hessketch.inference;

/**
 * The loss of one row, as a function of its prediction p = a'x and its target b. Rows are summed.
 */
public enum Loss {
  /** (p − b)² / 2. */
  SQUARED {
    @Override
    double value(double prediction, double target) {
      return 0.5 * (prediction - target) * (prediction - target);
    }

    @Override
    double residual(double prediction, double target) {
      return target - prediction;
    }

    @Override
    public double curvature(double prediction, double target) {
      return 1;
    }

    @Override
    double mean(double prediction) {
      return prediction;
    }

    @Override
    double resistance(double change, double target) {
      return Math.abs(change);
    }
  },

  /** log(1 + exp(−bp)). The labels are −1 and 1, or 0 and 1 with 0 standing for −1. */
  LOGISTIC {
    @Override
    double value(double prediction, double target) {
      return Math.max(0, -sign(target) * prediction) + Math.log1p(Math.exp(-Math.abs(prediction)));
    }

    @Override
    double residual(double prediction, double target) {
      return sign(target) * mean(-sign(target) * prediction);
    }

    @Override
    public double curvature(double prediction, double target) {
      double odds = Math.exp(-Math.abs(prediction));
      return odds / ((1 + odds) * (1 + odds));
    }

    @Override
    double mean(double prediction) {
      return 1 / (1 + Math.exp(-prediction));
    }

    @Override
    double resistance(double change, double target) {
      return Math.max(0, -sign(target) * change);
    }
  },

  /** exp(p) − bp, for counts b ≥ 0. */
  POISSON {
    @Override
    double value(double prediction, double target) {
      return Math.exp(prediction) - target * prediction;
    }

    @Override
    double residual(double prediction, double target) {
      return target - Math.exp(prediction);
    }

    @Override
    public double curvature(double prediction, double target) {
      return Math.exp(prediction);
    }

    @Override
    double mean(double prediction) {
      return Math.exp(prediction);
    }

    @Override
    double resistance(double change, double target) {
      return target > 0 ? Math.abs(change) : Math.max(0, change);
    }

    @Override
    double infimum(double target) {
      return target > 0 ? value(Math.log(target), target) : 0;
    }
  };

  abstract double value(double prediction, double target);

  /** The negative derivative. */
  abstract double residual(double prediction, double target);

  /** Returns the second derivative: the row's entry of D in the Hessian A'DA. */
  public abstract double curvature(double prediction, double target);

  /** The expected target. */
  abstract double mean(double prediction);

  /** The part of a change in the prediction that, repeated for ever, makes the loss unbounded. */
  abstract double resistance(double change, double target);

  /** The greatest lower bound of the loss. */
  double infimum(double target) {
    return 0;
  }

  private static double sign(double label) {
    return label > 0 ? 1 : -1;
  }
}
