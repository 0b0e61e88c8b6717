package io.github.hessketch.linalg.internal.kernel;

/**
 * The functions scale · cos 2π(φ + f′z) of a row z, one for each phase φ and frequency f.
 *
 * <p>Saved models depend on their bits. So every kernel takes the same steps in the same order, and
 * none fuses a multiplication with an addition or calls a library's cosine.
 */
public final class Waves {
  /** Adding this and taking it off again rounds a number below 2⁵¹ to the nearest integer. */
  static final double ROUNDER = 0x1.8p52;

  // sin 2πu = u(S0 + S1 u² + ... + S7 u¹⁴) to 5e-16 for |u| ≤ 1/4, by Chebyshev interpolation.
  static final double S0 = 6.283185307179585;
  static final double S1 = -41.341702240398284;
  static final double S2 = 81.60524927557977;
  static final double S3 = -76.70585968962867;
  static final double S4 = 42.05868995395094;
  static final double S5 = -15.09450614073429;
  static final double S6 = 3.817365633469135;
  static final double S7 = -0.6925067010720717;

  final double[] phases;

  /** A row for each input, with an entry for each wave. */
  final double[] frequencies;

  final int inputs;
  final double scale;

  /** Phases and frequencies are in turns, not radians. The arrays are not copied. */
  public Waves(double[] phases, double[] frequencies, double scale) {
    this.phases = phases;
    this.frequencies = frequencies;
    this.inputs = frequencies.length / phases.length;
    this.scale = scale;
  }

  /** The scalar kernel. Its loops have one index for all arrays, so HotSpot vectorises them. */
  void evaluate(double[] z, int rows, double[] into, int offset) {
    int count = phases.length;
    double[] frequency = new double[count];
    double[][] turns = new double[rows][];
    for (int i = 0; i < rows; i++) {
      turns[i] = phases.clone();
    }
    for (int k = 0; k < inputs; k++) {
      System.arraycopy(frequencies, k * count, frequency, 0, count);
      for (int i = 0; i < rows; i++) {
        ScalarKernels.INSTANCE.axpy(z[i * inputs + k], frequency, 0, turns[i], 0, count);
      }
    }
    for (int i = 0; i < rows; i++) {
      takeCosines(turns[i], scale);
      System.arraycopy(turns[i], 0, into, offset + i * count, count);
    }
  }

  /** cos 2πt = sin 2πu, where u is a quarter less the distance from t to the nearest integer. */
  private static void takeCosines(double[] turns, double scale) {
    for (int j = 0; j < turns.length; j++) {
      turns[j] = 0.25 - Math.abs(turns[j] - (turns[j] + ROUNDER - ROUNDER));
    }
    for (int j = 0; j < turns.length; j++) {
      double u = turns[j];
      double q = u * u;
      double high = ((q * S7 + S6) * q + S5) * q + S4;
      turns[j] = ((((high * q + S3) * q + S2) * q + S1) * q + S0) * u * scale;
    }
  }
}
