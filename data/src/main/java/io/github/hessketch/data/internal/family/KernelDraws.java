package io.github.hessketch.data.internal.family;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Random Fourier features of one table, drawn anew for each problem and never stored.
 *
 * @param table the rows that were read
 * @param features how many each problem has
 */
public record KernelDraws(
    LocalMatrix table, int features, double narrowest, double widest, long seed) {
  /**
   * More matrices than this gain little: on 200 features of 53,940 rows, 24 trained no better a
   * sketch than 8. Few features are cheap and tell less about each row, so they get more.
   */
  private static final int MOST = 40;

  private static final int FEWEST = 15;
  private static final double ENTRIES = 1 << 28;

  /** Its multiples, less their whole parts, cover [0, 1) evenly wherever the sequence is cut. */
  private static final double GOLDEN = 0.6180339887498949;

  public KernelDraws {
    if (!(narrowest > 0 && narrowest <= widest && Double.isFinite(widest))) {
      throw new InvalidInputException(
          "a kernel's widths must be above 0 and rising, not " + narrowest + " to " + widest);
    }
  }

  /**
   * Returns the family.
   *
   * @param places the family's row for each row of the table. Any other row is zero.
   */
  public FamilySource family(
      int rows, int[] places, @Nullable RowKeys keys, DMatrixRMaj targets, List<String> notes) {
    FourierFeatures first = FourierFeatures.of(table, features, narrowest, seed);
    int size = (int) Math.max(FEWEST, Math.min(MOST, ENTRIES / rows / features));
    int[] sources = new int[rows];
    Arrays.fill(sources, -1);
    IntStream.range(0, places.length).forEach(row -> sources[places[row]] = row);
    return new FamilySource(
        size,
        rows,
        features,
        0,
        index -> spread(draw(first, index).view(table), sources),
        index -> Roster.spreadTargets(LocalMatrix.of(targets), places, rows),
        notes,
        new Roster(keys, index -> places));
  }

  private FourierFeatures draw(FourierFeatures like, int index) {
    double width = narrowest * StrictMath.pow(widest / narrowest, index * GOLDEN % 1);
    return FourierFeatures.of(
        like.means(), like.deviations(), features, width, SplitMix64.hash(seed, index));
  }

  private LocalMatrix spread(LocalMatrix drawn, int[] sources) {
    if (sources.length == drawn.rowCount()) {
      return drawn;
    }
    return DenseMatrix.backedBy(
        sources.length,
        features,
        (first, count, into) -> {
          double[] row = new double[features];
          for (int k = 0; k < count; k++) {
            if (sources[first + k] < 0) {
              Arrays.fill(row, 0);
            } else {
              drawn.copyRow(sources[first + k], row);
            }
            System.arraycopy(row, 0, into, k * features, features);
          }
        });
  }
}
