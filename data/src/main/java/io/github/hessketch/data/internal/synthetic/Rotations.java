package io.github.hessketch.data.internal.synthetic;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A random orthogonal matrix as about log d rounds of plane rotations between random pairs of
 * columns. It mixes every column with nearly every other at O(d log d) a row.
 */
final class Rotations {
  private record Rotation(int first, int second, double cosine, double sine) {}

  private final List<Rotation> rotations;

  private Rotations(List<Rotation> rotations) {
    this.rotations = rotations;
  }

  static Rotations random(int columns, long seed) {
    Noise noise = new Noise(seed, Noise.Use.MIXING, 0);
    List<Rotation> rotations = new ArrayList<>();
    int[] order = IntStream.range(0, columns).toArray();
    int rounds = 2 + Integer.SIZE - Integer.numberOfLeadingZeros(columns);
    for (int round = 0; round < rounds; round++) {
      for (int j = columns - 1; j > 0; j--) {
        int other = noise.below(j + 1);
        int held = order[j];
        order[j] = order[other];
        order[other] = held;
      }
      for (int j = 0; j + 1 < columns; j += 2) {
        double angle = Math.PI * (1 + noise.uniform()) / 6;
        rotations.add(
            new Rotation(order[j], order[j + 1], StrictMath.cos(angle), StrictMath.sin(angle)));
      }
    }
    return new Rotations(rotations);
  }

  void apply(double[][] columns) {
    for (Rotation rotation : rotations) {
      rotate(
          columns[rotation.first()],
          columns[rotation.second()],
          rotation.cosine(),
          rotation.sine());
    }
  }

  private static void rotate(double[] x, double[] y, double cosine, double sine) {
    for (int i = 0; i < x.length; i++) {
      double u = x[i];
      double v = y[i];
      x[i] = cosine * u - sine * v;
      y[i] = sine * u + cosine * v;
    }
  }
}
