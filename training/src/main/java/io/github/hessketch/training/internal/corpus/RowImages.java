package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Memory;

/** The rows of one basis U, each as a point with a few coordinates. */
final class RowImages {
  /** Each point's squared length: its row's leverage. */
  final double[] leverage;

  /** How many coordinates are stored for each point; none if only the leverage is wanted. */
  final int width;

  /** The points, one after another. */
  final float[] coordinates;

  RowImages(int rows, int width) {
    if ((long) rows * width > Memory.LONGEST_ARRAY) {
      throw new InvalidInputException(rows + " rows are too many to cluster; use placed");
    }
    Memory.require(4L * rows * width, "clustering the rows");
    leverage = new double[rows];
    this.width = width;
    coordinates = new float[rows * width];
  }

  void put(int row, int index, double coordinate) {
    leverage[row] += coordinate * coordinate;
    if (width > 0) {
      coordinates[row * width + index] = (float) coordinate;
    }
  }
}
