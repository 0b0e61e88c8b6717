package io.github.hessketch.inference;

import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import org.ejml.data.DMatrixRMaj;

/**
 * The paper's Algorithm 2: estimates of how well a sketch S keeps the column space of A, and the
 * choice between two sketches that rests on them. {@link Guard#ESTIMATE} makes a solver use it.
 *
 * @param z1 the least ‖Sv‖² over the unit vectors v of the column space
 * @param z2 the operator norm of S'S − I on the column space
 */
public record SketchEstimate(double z1, double z2) {
  /** Estimates both in O(nnz(A) + d³), for one round of a sketch. */
  public static SketchEstimate of(Sketch sketch, TallMatrix a, int round) {
    int threads = Threads.available();
    return estimate(sketch.apply(a, round), reference(a.source(), 0, threads), threads);
  }

  /** Returns Z₂/Z₁, which bounds the share of the error that one unit step leaves. */
  public double ratio() {
    return z1 > 0 ? z2 / z1 : Double.POSITIVE_INFINITY;
  }

  /** Returns the random sketch that a named one of this size competes with. */
  static Sketch rival(int sketchRows, long seed) {
    return RandomSketch.countSketch().withRows(SketchSize.rows(sketchRows)).withSeed(~seed);
  }

  /** Returns whether the second of two sketched matrices has the smaller ratio. */
  static boolean prefersSecond(
      DMatrixRMaj first, DMatrixRMaj second, RowSource rows, Settings settings) {
    HessianFactor reference = reference(rows, settings.seed(), settings.threads());
    return estimate(second, reference, settings.threads()).ratio()
        < estimate(first, reference, settings.threads()).ratio();
  }

  private static HessianFactor reference(RowSource rows, long seed, int threads) {
    return HessianFactor.fromTriangle(
        ReferenceEmbedding.of(rows, seed, threads).triangle(), rows.columns(), 0);
  }

  /** The paper returns the least singular value of SAR⁻¹ for Z₁, which is defined as its square. */
  private static SketchEstimate estimate(
      DMatrixRMaj sketched, HessianFactor reference, int threads) {
    double[] values = reference.relativeSingularValues(sketched, threads);
    if (values.length == 0) {
      return new SketchEstimate(1, 0);
    }
    double least = values[values.length - 1] * values[values.length - 1];
    return new SketchEstimate(least, Math.max(values[0] * values[0] - 1, 1 - least));
  }
}
