package io.github.hessketch.linalg.internal.support;

import com.sun.management.OperatingSystemMXBean;
import io.github.hessketch.linalg.InvalidInputException;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;

/** Refuses work that cannot fit in the heap, and says how much it needs. */
public final class Memory {
  /** The longest array that every JVM allocates. */
  public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private Memory() {}

  /** Throws unless the whole heap could hold this many bytes. */
  public static void require(long bytes, String what) {
    if (bytes < 0 || !fits((double) bytes)) {
      throw new InvalidInputException(shortage(bytes < 0 ? 0x1p63 : (double) bytes, what));
    }
  }

  /** Returns whether the whole heap could hold this many bytes. */
  public static boolean fits(double bytes) {
    return bytes <= Runtime.getRuntime().maxMemory();
  }

  /** Says how much is missing, and names a heap size only if this machine has that much. */
  public static String shortage(double bytes, String what) {
    double needed = Math.floor(bytes / (1 << 20)) + 1;
    double advised = Math.floor(1.25 * needed) + 64;
    return String.format(
        Locale.ROOT,
        "%s needs %.0f MB of memory, but the heap has %d MB; %s",
        what,
        needed,
        Runtime.getRuntime().maxMemory() >> 20,
        advised * (1 << 20) <= installed()
            ? String.format(Locale.ROOT, "give the JVM more, as in -Xmx%.0fm", advised)
            : "this machine has too little, so use a larger one");
  }

  private static long installed() {
    try {
      return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    } catch (LinkageError withoutManagementModule) {
      return Long.MAX_VALUE;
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
