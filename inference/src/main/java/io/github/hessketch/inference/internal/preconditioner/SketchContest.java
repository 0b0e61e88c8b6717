package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.SketchEstimate;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import org.ejml.data.DMatrixRMaj;

/**
 * The paper's Algorithm 2: a sketch competes with a random one of its size, and the one with the
 * smaller estimated Z₂/Z₁ is used.
 */
public final class SketchContest {
  private SketchContest() {}

  /** Draws the rival, estimates both against a reference embedding, and returns the better. */
  static AppliedSketch winner(
      AppliedSketch named, RowSource rows, int round, SolveOptions options, SolveLog log) {
    int threads = options.threads();
    AppliedSketch rival =
        AppliedSketch.of(rival(named.matrix().numRows, options.seed()), rows, round, threads, log);
    HessianFactor reference = reference(rows, options.seed(), threads);
    log.countPasses(1);
    double ratio = estimate(named.matrix(), reference, threads).ratio();
    if (!(estimate(rival.matrix(), reference, threads).ratio() < ratio)) {
      return named;
    }
    log.warn(
        "the "
            + named.sketch().name()
            + " sketch is estimated to be worse on this matrix than a random one; falling back to a CountSketch");
    return rival;
  }

  /** Returns the random sketch that a named one of this size competes with. */
  public static Sketch rival(int sketchRows, long seed) {
    return RandomSketch.countSketch().withRows(SketchSize.rows(sketchRows)).withSeed(~seed);
  }

  /** Returns the R of TA, which stands in for that of A. */
  public static HessianFactor reference(RowSource rows, long seed, int threads) {
    return HessianFactor.fromTriangle(
        ReferenceEmbedding.of(rows, seed, threads).triangle(), rows.columns(), 0);
  }

  /**
   * The paper's Estimate, from the singular values of SAR⁻¹. It returns the least one for Z₁, which
   * is defined as its square.
   */
  public static SketchEstimate estimate(
      DMatrixRMaj sketched, HessianFactor reference, int threads) {
    double[] values = reference.relativeSingularValues(sketched, threads);
    if (values.length == 0) {
      return new SketchEstimate(1, 0);
    }
    double least = values[values.length - 1] * values[values.length - 1];
    return new SketchEstimate(least, Math.max(values[0] * values[0] - 1, 1 - least));
  }
}
