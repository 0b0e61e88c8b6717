package io.github.hessketch.data.internal.synthetic;

import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.linalg.DenseMatrix;
import java.util.Arrays;

/** Hourly electric loads: each client has a size, and a mix of a few daily shapes. */
public final class LoadPanel {
  /** The peak hour and the width in hours of mornings, offices, evenings and nights. */
  private static final double[][] SHAPES = {{7.5, 1.5}, {13, 3.5}, {19.5, 2}, {2, 3}};

  private static final double SIZE_SPREAD = 1.6;
  private static final double NOISE = 0.08;

  private LoadPanel() {}

  /** {@code sizes} is the stream from which the clients' sizes come. */
  public static DenseMatrix generate(int clients, int hours, long seed, Noise.Use sizes) {
    double[] weather = weather(hours, seed);
    double[][] daily = daily();
    return Matrices.generate(
        clients,
        hours,
        (first, count, into, offset) -> {
          for (int i = 0; i < count; i++) {
            double size =
                100 * StrictMath.exp(SIZE_SPREAD * new Noise(seed, sizes, first + i).gaussian());
            client(
                new Noise(seed, Noise.Use.CLIENTS, first + i),
                size,
                daily,
                weather,
                into,
                offset + i * hours);
          }
        });
  }

  private static void client(
      Noise noise, double size, double[][] daily, double[] weather, double[] into, int offset) {
    double[] day = new double[24];
    Arrays.fill(day, 0.2 + 0.3 * noise.uniform());
    for (double[] shape : daily) {
      double weight = noise.uniform() * noise.uniform();
      Arrays.setAll(day, hour -> day[hour] + weight * shape[hour]);
    }
    double weekend = 0.6 + 0.5 * noise.uniform();
    double sensitivity = 0.1 * noise.uniform();
    double habit = 0;
    for (int hour = 0; hour < weather.length; hour++) {
      habit = 0.6 * habit + 0.8 * noise.bell();
      double week = hour / 24 % 7 >= 5 ? weekend : 1;
      into[offset + hour] =
          size
              * day[hour % 24]
              * week
              * StrictMath.exp(sensitivity * weather[hour] + NOISE * habit);
    }
  }

  private static double[][] daily() {
    double[][] daily = new double[SHAPES.length][24];
    for (int k = 0; k < SHAPES.length; k++) {
      for (int hour = 0; hour < 24; hour++) {
        double distance = Math.IEEEremainder(hour - SHAPES[k][0], 24) / SHAPES[k][1];
        daily[k][hour] = StrictMath.exp(-distance * distance / 2);
      }
    }
    return daily;
  }

  /** A slow drift of unit variance that all clients share. */
  private static double[] weather(int hours, long seed) {
    Noise noise = new Noise(seed, Noise.Use.WEATHER, 0);
    double[] weather = new double[hours];
    for (int hour = 1; hour < hours; hour++) {
      weather[hour] = 0.98 * weather[hour - 1] + 0.2 * noise.bell();
    }
    return weather;
  }
}
