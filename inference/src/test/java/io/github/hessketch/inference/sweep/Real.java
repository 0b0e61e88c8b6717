package io.github.hessketch.inference.sweep;

import java.math.BigDecimal;
import java.math.MathContext;

/** A decimal that carries its precision. A result has that of the more precise operand. */
final class Real {
  private static final MathContext CONSTANT = new MathContext(20);

  static final Real ZERO = of(0);
  static final Real ONE = of(1);
  static final Real HALF = of(0.5);

  /** Beyond this argument exp is 0 or constant, which keeps its exponent within an int. */
  private static final double EXP_RANGE = 1e7;

  private final BigDecimal value;
  private final MathContext context;

  private Real(BigDecimal value, MathContext context) {
    this.value = value;
    this.context = context;
  }

  /** Returns the exact value of a double, for use beside an operand that sets the precision. */
  static Real of(double value) {
    return new Real(new BigDecimal(value), CONSTANT);
  }

  static Real of(double value, int digits) {
    return of(value).to(digits);
  }

  static Real tenTo(int exponent) {
    return new Real(BigDecimal.ONE.scaleByPowerOfTen(exponent), CONSTANT);
  }

  Real to(int digits) {
    MathContext wanted = new MathContext(digits);
    return new Real(value.round(wanted), wanted);
  }

  int digits() {
    return context.getPrecision();
  }

  private MathContext finer(Real other) {
    return digits() >= other.digits() ? context : other.context;
  }

  Real plus(Real other) {
    MathContext finer = finer(other);
    if (signum() == 0 || other.signum() == 0) {
      return new Real(signum() == 0 ? other.value : value, finer);
    }
    return new Real(value.add(other.value, finer), finer);
  }

  Real minus(Real other) {
    return plus(other.negate());
  }

  Real times(Real other) {
    MathContext finer = finer(other);
    boolean zero = signum() == 0 || other.signum() == 0;
    return new Real(zero ? BigDecimal.ZERO : value.multiply(other.value, finer), finer);
  }

  Real times(double factor) {
    return times(of(factor));
  }

  Real over(Real other) {
    MathContext finer = finer(other);
    return new Real(value.divide(other.value, finer), finer);
  }

  Real squared() {
    return times(this);
  }

  Real negate() {
    return new Real(value.negate(), context);
  }

  Real abs() {
    return signum() < 0 ? negate() : this;
  }

  int signum() {
    return value.signum();
  }

  boolean below(Real other) {
    return value.compareTo(other.value) < 0;
  }

  Real max(Real other) {
    return new Real(value.max(other.value), finer(other));
  }

  Real min(Real other) {
    return new Real(value.min(other.value), finer(other));
  }

  /** Newton's iteration from a double's root, which doubles the correct digits each time. */
  Real sqrt() {
    if (signum() == 0) {
      return this;
    }
    int half = (value.precision() - value.scale()) / 2;
    Real root = of(Math.sqrt(times(tenTo(-2 * half)).toDouble()), digits()).times(tenTo(half));
    for (int correct = 15; correct < digits(); correct *= 2) {
      root = root.plus(over(root)).times(HALF);
    }
    return root;
  }

  /** Sums the series of exp(z / 2^s), and squares it s times. */
  Real exp() {
    double rough = toDouble();
    if (Math.abs(rough) > EXP_RANGE) {
      return rough < 0 ? of(0, digits()) : of(EXP_RANGE, digits()).exp();
    }
    int halvings = Math.max(0, Math.getExponent(rough) + 11);
    Real small = to(digits() + halvings / 3 + 2).times(Math.scalb(1.0, -halvings));
    // Each term is at least 1000 times smaller than the one before. Horner's rule runs on n! times
    // the sum, whose coefficients are whole numbers, so that it takes one division.
    Real sum = ONE;
    BigDecimal coefficient = BigDecimal.ONE;
    for (int k = small.digits() / 4 + 4; k > 0; k--) {
      coefficient = coefficient.multiply(BigDecimal.valueOf(k));
      sum = sum.times(small).plus(new Real(coefficient, CONSTANT));
    }
    sum = sum.over(new Real(coefficient, CONSTANT));
    for (int s = 0; s < halvings; s++) {
      sum = sum.squared();
    }
    return sum.to(digits());
  }

  double toDouble() {
    return value.round(CONSTANT).doubleValue();
  }

  @Override
  public String toString() {
    return value.round(CONSTANT).toString();
  }
}
