package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.internal.HashedEmbedding;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** Single passes, beside the time that memory needs to deliver A. */
final class PassSuite {
  private static final int PARTS = 32;

  /** The first entry of a large array that starts a cache line, under G1. */
  private static final int FIRST_ALIGNED = 6;

  private PassSuite() {}

  static void run(ResultTable table) {
    for (List<Integer> shape : DenseSuite.SHAPES) {
      DMatrixRMaj a = Synthetic.dense(shape.get(0), shape.get(1), 1e2, 1).toEjml();
      RowSource rows =
          ((LocalSource) LocalMatrix.of(a).source()).withTargets(new double[a.numRows], 1);
      double[] x = new double[a.numCols];
      Arrays.fill(x, 1);
      table.begin(ResultTable.label("passes", LocalMatrix.of(a), 1e2), unused -> Double.NaN);
      table.time("read A once", timed(() -> read(a.data)));
      table.time("fused gradient", timed(() -> gradient(rows, x, 1)));
      table.time("CountSketch, m = 12d", sketch(rows));
      table.time("Gram matrix", timed(() -> GramPass.of(rows, Threads.available()).data));
    }
  }

  static TimedTask sketch(RowSource rows) {
    return timed(
        () ->
            HashedEmbedding.random(12 * rows.columns(), rows.columns(), 1, 0)
                .apply(rows, Threads.available())
                .data);
  }

  private static TimedTask timed(Supplier<double[]> pass) {
    return () -> new TimedTask.Answer(new double[0], pass.get().length + " sums");
  }

  /**
   * The fastest read that we know: on every thread, two streams of aligned vector loads. One
   * unaligned stream takes 1.6 times as long, and would flatter the passes.
   */
  private static double[] read(double[] entries) {
    double[] sums = new double[PARTS];
    int half = (entries.length - FIRST_ALIGNED) / (2 * PARTS) & ~7;
    Threads.forEach(
        PARTS,
        Threads.available(),
        p -> {
          int start = FIRST_ALIGNED + 2 * p * half;
          sums[p] = Kernels.get().dot(entries, start, entries, start + half, half);
        });
    return sums;
  }

  /** Returns A'(share b − Ax), by the pass that the solver uses. */
  static double[] gradient(RowSource rows, double[] x, double share) {
    return rows.run(new SquaredLossPass(new double[][] {x}, share != 0), Threads.available())
        .descent[0];
  }
}
