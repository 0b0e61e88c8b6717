package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.FirstFault;
import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * Finds each column's range over the rows of positive weight, and the first entry that is not
 * finite.
 */
public record ColumnRanges(int columns) implements Pass<ColumnRanges.Ranges> {
  /** The ranges of the stored entries. */
  public static final class Ranges implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] lowest;
    private final double[] highest;
    private final FirstFault fault = new FirstFault();

    private Ranges(int columns) {
      lowest = new double[columns];
      highest = new double[columns];
      Arrays.fill(lowest, Double.POSITIVE_INFINITY);
      Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    }

    /** Returns each column's largest absolute value. */
    public double[] magnitudes() {
      double[] magnitudes = new double[lowest.length];
      Arrays.setAll(magnitudes, j -> Math.max(0, Math.max(-lowest[j], highest[j])));
      return magnitudes;
    }
  }

  /** Scans a source, and throws if an entry is NaN or infinite. */
  public static Ranges of(RowSource source, int threads) {
    Ranges ranges = source.run(new ColumnRanges(source.columns()), threads);
    ranges.fault.throwIfAny();
    return ranges;
  }

  /** Names the cause if something summed over a source is not finite. Good input costs no pass. */
  public static void requireFinite(DMatrixRMaj sum, RowSource source, int threads) {
    if (!Vectors.finite(sum.data)) {
      of(source, threads);
      throw new InvalidInputException(
          "the entries of A are so large that their sums overflow; divide A by a constant");
    }
  }

  /**
   * Returns the middle of a range that is narrow for its distance from 0, else 0. Subtracting it is
   * exact (Sterbenz), and a wider range loses little by staying where it is.
   */
  public static double exactShift(double lowest, double highest) {
    boolean narrow = lowest > 0 ? highest <= 2 * lowest : highest < 0 && lowest >= 2 * highest;
    double width = highest - lowest;
    return narrow && width >= 0 && Double.isFinite(width) ? lowest + width / 2 : 0;
  }

  @Override
  public Ranges start() {
    return new Ranges(columns);
  }

  @Override
  public void add(Tile tile, Ranges ranges) {
    TileRows rows = tile.rows();
    for (int i = 0; i < tile.count(); i++) {
      double[] values = rows.values(i);
      boolean counts = tile.weight(i) > 0;
      for (int p = rows.start(i), end = rows.end(i); p < end; p++) {
        int j = rows.column(i, p);
        double value = values[p];
        if (!Double.isFinite(value)) {
          ranges.fault.note(
              tile.row(i),
              "A",
              ", column " + (j + 1 - tile.ones()),
              value + " is not a finite number");
          break;
        }
        if (counts) {
          if (value < ranges.lowest[j]) {
            ranges.lowest[j] = value;
          }
          if (value > ranges.highest[j]) {
            ranges.highest[j] = value;
          }
        }
      }
    }
  }

  @Override
  public Ranges merge(Ranges first, Ranges second) {
    for (int j = 0; j < columns; j++) {
      first.lowest[j] = Math.min(first.lowest[j], second.lowest[j]);
      first.highest[j] = Math.max(first.highest[j], second.highest[j]);
    }
    first.fault.merge(second.fault);
    return first;
  }
}
