package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.GramPass;
import io.github.hessketch.linalg.internal.Kernels;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.SquaredLossPass;
import io.github.hessketch.linalg.internal.Threads;
import io.github.hessketch.models.internal.HashedEmbedding;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** Single passes, beside the time that memory needs to deliver A. */
final class PassSuite {
  private static final int PARTS = 32;

  private PassSuite() {}

  static void run(Table table) {
    for (List<Integer> shape : DenseSuite.SHAPES) {
      DMatrixRMaj a = Synthetic.dense(shape.get(0), shape.get(1), 1e2, 1).toEjml();
      RowSource rows =
          ((LocalSource) LocalMatrix.of(a).source()).withTargets(new double[a.numRows], 1);
      double[] x = new double[a.numCols];
      Arrays.fill(x, 1);
      table.begin(Table.label("passes", LocalMatrix.of(a), 1e2), unused -> Double.NaN);
      table.time("read A once", timed(() -> read(a.data)));
      table.time("fused gradient", timed(() -> gradient(rows, x, 1)));
      table.time("CountSketch, m = 12d", sketch(rows));
      table.time("Gram matrix", timed(() -> GramPass.of(rows, Threads.available()).data));
    }
  }

  static Contender sketch(RowSource rows) {
    return timed(
        () ->
            HashedEmbedding.random(12 * rows.columns(), 1, 0)
                .apply(rows, Threads.available())
                .data);
  }

  private static Contender timed(Supplier<double[]> pass) {
    return () -> new Contender.Answer(new double[0], pass.get().length + " sums");
  }

  /** Sums the squares of all entries, with vector loads on every thread. */
  private static double[] read(double[] entries) {
    double[] sums = new double[PARTS];
    int length = entries.length / PARTS;
    Threads.forEach(
        PARTS,
        Threads.available(),
        p -> sums[p] = Kernels.get().dot(entries, p * length, entries, p * length, length));
    return sums;
  }

  /** Returns A'(share b − Ax), by the pass that the solver uses. */
  static double[] gradient(RowSource rows, double[] x, double share) {
    return rows.run(new SquaredLossPass(new double[][] {x}, share != 0), Threads.available())
        .descent[0];
  }
}
