package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.objective.ScaledProblem;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;

/** Chooses the widths and ridges that a search for a kernel model tries when it is given none. */
public final class KernelGrid {
  private KernelGrid() {}

  /**
   * Returns rising widths for this many standardised columns, p. Two rows lie about √(2p) apart. At
   * a width of √p / 4 their kernel is e⁻¹⁶, so only near neighbours count. At 4√p it is 0.94, and
   * the model is close to a quadratic. Neighbouring widths differ by a factor of about √2.
   */
  public static double[] widths(int columns) {
    return IntStream.rangeClosed(-4, 4)
        .mapToDouble(step -> rounded(Math.sqrt(Math.scalb(Math.max(1.0, columns), step))))
        .toArray();
  }

  /**
   * Returns falling ridges. A row of features has length 1, so under the squared loss a ridge is
   * the ratio of the noise's variance to the signal's, whatever n is. These run from 100 down to
   * 1e-7, times the mean curvature of a row's loss, which includes its weight.
   */
  public static double[] ridges(ScaledProblem whole, boolean standardized, int threads) {
    double summed = ConstantFit.best(whole, 0, threads).derivatives(whole.rows, threads)[1];
    // Huber's loss may have no row in its curved part.
    double curvature = (summed > 0 ? summed : whole.totalWeight()) / (double) whole.rows.rows();
    // A feature's variance is about 1/D, which a standardised ridge is multiplied by.
    double unit = standardized ? curvature * whole.original.columns() : curvature;
    return IntStream.rangeClosed(-2, 7)
        .mapToDouble(k -> rounded(unit * Math.pow(10, -k)))
        .toArray();
  }

  /** Two digits are enough for a grid this coarse, and a user can type them again. */
  private static double rounded(double value) {
    return new BigDecimal(value).round(new MathContext(2)).doubleValue();
  }
}
