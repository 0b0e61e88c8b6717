package io.github.hessketch.models.internal;

/** Bounds on ‖SAx‖ / ‖Ax‖ for a random S of m rows and any A of d columns. */
final class RandomStretch {
  /** The share of seeds for which a bound may fail. */
  private static final double FAILURE = 1e-6;

  /** Four rows in one bucket. It covers a direction that a few rows share when d is small. */
  private static final double LEAST_HASHED = 2;

  private RandomStretch() {}

  /** The largest singular value passes 1 + √(d/m) + t/√m with probability below exp(−t²/2). */
  static double gaussian(int rows, int columns) {
    return 1 + (Math.sqrt(columns) + Math.sqrt(-2 * Math.log(FAILURE))) / Math.sqrt(rows);
  }

  /**
   * A hashed sketch acts like a Gaussian one where leverage is even. Where d rows have all of it, k
   * of them in one bucket stretch by √k, and more nonzeros in a column only lessen that. The larger
   * of these two extremes is taken for what lies between them.
   */
  static double hashed(int rows, int columns) {
    double collisions = Math.sqrt(fullestBucket(rows, columns));
    return Math.max(LEAST_HASHED, Math.max(gaussian(rows, columns), collisions));
  }

  /** Some bucket gets k + 1 of d rows with probability below m (d/m)^(k + 1) / (k + 1)!. */
  private static int fullestBucket(int rows, int columns) {
    double logMean = Math.log((double) columns / rows);
    double logChance = Math.log(rows) + logMean;
    int most = 0;
    while (logChance > Math.log(FAILURE) && most < columns) {
      most++;
      logChance += logMean - Math.log(most + 1.0);
    }
    return most;
  }
}
