package io.github.hessketch.data.internal.synthetic;

import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.linalg.DenseMatrix;
import java.util.Arrays;

/**
 * Observations of a few inputs and a response, and random Fourier features of the inputs. Most
 * observations lie close together and some far out, as measurements with a skewed distribution do.
 */
public final class KernelFeatures {
  private static final int INPUTS = 4;

  /** The deviation of the logarithm of an observation's distance from the centre. */
  private static final double SKEW = 0.8;

  private static final double NOISE = 0.1;

  private final double[][] inputs;
  private final double[] response;

  public KernelFeatures(int rows, long seed) {
    inputs = new double[rows][INPUTS];
    response = new double[rows];
    for (int i = 0; i < rows; i++) {
      Noise noise = new Noise(seed, Noise.Use.ENTRIES, i);
      // Dividing by exp(SKEW²) gives each input a variance of 1.
      double distance = StrictMath.exp(SKEW * (noise.gaussian() - SKEW));
      double[] x = inputs[i];
      Arrays.setAll(x, k -> distance * noise.gaussian());
      response[i] =
          StrictMath.sin(x[0] + x[1])
              + StrictMath.tanh(x[2] * x[3])
              + StrictMath.exp(-x[0] * x[0])
              + NOISE * noise.gaussian();
    }
  }

  /** Returns a copy of the response. */
  public double[] response() {
    return response.clone();
  }

  /** Returns cos(x'ω / width + φ) for each observation x, and a random ω and φ in each column. */
  public DenseMatrix features(int columns, double width, long seed) {
    Noise noise = new Noise(seed, Noise.Use.MIXING, 0);
    double[] phases = new double[columns];
    Arrays.setAll(phases, j -> noise.uniform());
    double[][] frequencies = new double[INPUTS][columns];
    for (double[] row : frequencies) {
      Arrays.setAll(row, j -> noise.gaussian() / (2 * Math.PI * width));
    }
    return Matrices.generate(
        inputs.length,
        columns,
        (first, count, into, offset) -> {
          double[] turns = new double[columns];
          for (int i = 0; i < count; i++) {
            System.arraycopy(phases, 0, turns, 0, columns);
            for (int k = 0; k < INPUTS; k++) {
              addMultiple(inputs[first + i][k], frequencies[k], turns);
            }
            takeCosines(turns);
            System.arraycopy(turns, 0, into, offset + i * columns, columns);
          }
        });
  }

  /**
   * The kernels may fuse the multiplication, which would make the bits depend on the JVM's flags.
   */
  private static void addMultiple(double factor, double[] x, double[] y) {
    for (int j = 0; j < y.length; j++) {
      y[j] += factor * x[j];
    }
  }

  /**
   * Replaces each t by cos 2πt = 1 − 2 sin² πt, to eight digits. The sine's series is vectorised,
   * and many times as fast as {@link StrictMath#cos}.
   */
  private static void takeCosines(double[] turns) {
    for (int j = 0; j < turns.length; j++) {
      double x = Math.PI * (turns[j] - Math.rint(turns[j]));
      double q = x * x;
      double tail = 1 / 5040.0 - q * (1 / 362880.0 - q * (1 / 39916800.0 - q * (1 / 6227020800.0)));
      double sine = x * (1 - q * (1 / 6.0 - q * (1 / 120.0 - q * tail)));
      turns[j] = 1 - 2 * sine * sine;
    }
  }
}
