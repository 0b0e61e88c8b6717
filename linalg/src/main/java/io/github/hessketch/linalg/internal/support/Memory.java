package io.github.hessketch.linalg.internal.support;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;

/** Refuses work that cannot fit in the heap, and says how much it needs. */
public final class Memory {
  /** The longest array that every JVM allocates. */
  public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private Memory() {}

  /** Throws unless the whole heap could hold this many bytes. */
  public static void require(long bytes, String what) {
    if (bytes < 0 || bytes > Runtime.getRuntime().maxMemory()) {
      long needed = (bytes < 0 ? Long.MAX_VALUE : bytes) / (1 << 20) + 1;
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "%s needs %d MB of memory, but the heap has %d MB; give the JVM more, as in -Xmx%dm",
              what,
              needed,
              Runtime.getRuntime().maxMemory() >> 20,
              needed + needed / 4 + 64));
    }
  }

  /** Allocates a matrix of zeros, if the heap and one array can hold it. */
  public static DMatrixRMaj matrix(int rows, int columns, String what) {
    long entries = (long) rows * columns;
    require(8 * entries, what);
    if (entries > LONGEST_ARRAY) {
      throw new InvalidInputException(
          what + " would be " + rows + " x " + columns + ", past the limit of 2^31 entries");
    }
    return new DMatrixRMaj(rows, columns);
  }
}
