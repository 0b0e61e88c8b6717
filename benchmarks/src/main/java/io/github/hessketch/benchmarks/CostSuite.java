package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.internal.preconditioner.UnitCost;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.internal.HashedEmbedding;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** Measures each {@link UnitCost} on narrow and on wide rows, and prints the line through both. */
final class CostSuite {
  private static final int THREADS = Threads.available();

  /** The columns of dense rows, and the entries of sparse ones. */
  private static final int[] DENSE_WIDTHS = {100, 1000};

  private static final int[] SPARSE_WIDTHS = {10, 50};

  /** Enough that the passes read from memory, and not from a cache. */
  private static final int DENSE_ENTRIES = 50_000_000;

  private static final int SPARSE_ENTRIES = 5_000_000;
  private static final int SPARSE_COLUMNS = 1000;

  private final double[] entries = new SplittableRandom(1).doubles(DENSE_ENTRIES, -1, 1).toArray();

  private CostSuite() {}

  static void run() {
    CostSuite suite = new CostSuite();
    System.out.println("\n| Unit | Fixed | Slope | Measured / built in: narrow | Wide |");
    System.out.println("|---|---|---|---|---|");
    for (UnitCost unit : UnitCost.values()) {
      int[] widths = isSparse(unit) ? SPARSE_WIDTHS : DENSE_WIDTHS;
      double first = suite.measure(unit, widths[1]); // it may have waited for the compiler
      double narrow = suite.measure(unit, widths[0]);
      double wide = Math.min(first, suite.measure(unit, widths[1]));
      double slope = (wide - narrow) / (widths[1] - widths[0]);
      System.out.printf(
          Locale.ROOT,
          "| %s | %.3g | %.3g | %.2f | %.2f |%n",
          unit,
          narrow - slope * widths[0],
          slope,
          narrow / unit.at(widths[0]),
          wide / unit.at(widths[1]));
    }
  }

  private static boolean isSparse(UnitCost unit) {
    return unit.name().startsWith("SPARSE");
  }

  private double measure(UnitCost unit, int width) {
    RowSource rows =
        isSparse(unit)
            ? Synthetic.sparse(
                    SPARSE_ENTRIES / width, SPARSE_COLUMNS, (double) width / SPARSE_COLUMNS, 1, 1)
                .source()
            : dense(DENSE_ENTRIES / width, width);
    RowSource sketch = dense(12 * rows.columns(), rows.columns());
    return switch (unit) {
      case DENSE_PASS, SPARSE_PASS -> {
        double[][] x = new double[1][rows.columns()];
        Arrays.fill(x[0], 1);
        yield nanoseconds(() -> rows.run(new SquaredLossPass(x, false), THREADS)) / rows.rows();
      }
      // The difference leaves out the time to clear the sketch.
      case DENSE_SKETCH, SPARSE_SKETCH -> (sketch(rows, 3) - sketch(rows, 1)) / 2 / rows.rows();
      case SPARSE_GRAM -> nanoseconds(() -> GramPass.of(rows, THREADS)) / rows.nonzeros();
      case DENSE_GRAM -> {
        RowSource part = dense(DENSE_ENTRIES / 4 / width, width);
        yield nanoseconds(() -> GramPass.of(part, THREADS)) / part.nonzeros();
      }
      case SINGLE_GRAM -> {
        RowSource part = dense(DENSE_ENTRIES / 4 / width, width);
        yield nanoseconds(() -> Optional.ofNullable(GramPass.inSinglePrecision(part, THREADS)))
            / part.nonzeros();
      }
      case QR -> nanoseconds(() -> QrPass.of(sketch, THREADS)) / sketch.nonzeros();
      case CHOLESKY -> {
        DMatrixRMaj gram = GramPass.of(sketch, THREADS);
        double[] ridges = new double[width];
        yield nanoseconds(() -> HessianFactor.fromGram(gram, ridges, 1e6, THREADS)) / width / width;
      }
    };
  }

  private RowSource dense(int rows, int columns) {
    return LocalSource.of(DMatrixRMaj.wrap(rows, columns, entries));
  }

  private static double sketch(RowSource rows, int nonzeros) {
    int d = rows.columns();
    return nanoseconds(() -> HashedEmbedding.random(12 * d, d, nonzeros, 0).apply(rows, THREADS));
  }

  /**
   * Returns the least time of the runs in a third of a second, and at least three, on all cores.
   */
  private static double nanoseconds(Supplier<?> work) {
    long least = Long.MAX_VALUE;
    long end = System.nanoTime() + 333_000_000;
    for (int run = 0; run < 3 || System.nanoTime() < end; run++) {
      long start = System.nanoTime();
      var unused = work.get();
      least = Math.min(least, System.nanoTime() - start);
    }
    return (double) least * THREADS;
  }
}
