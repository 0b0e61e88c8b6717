package io.github.hessketch.spark.internal.input;

import io.github.hessketch.linalg.InvalidInputException;

/**
 * Refuses Spark 3 before any work is done. A fit can succeed there, but its model cannot be saved,
 * and Spark 3's Gson is too old to read a sketch file.
 */
public final class SparkVersion {
  private static final int OLDEST = 4;

  private SparkVersion() {}

  /** Throws unless the Spark on the class path is recent enough. */
  public static void require() {
    require(org.apache.spark.package$.MODULE$.SPARK_VERSION());
  }

  /** A build that does not state its version passes. */
  public static void require(String version) {
    String major = version.replaceFirst("\\..*", "");
    if (major.matches("\\d{1,9}") && Integer.parseInt(major) < OLDEST) {
      throw new InvalidInputException(
          "Hessketch needs Spark " + OLDEST + ".0 or later, but this is Spark " + version);
    }
  }
}
