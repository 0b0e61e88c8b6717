package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.preconditioner.SketchContest;
import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.Sketch;

/**
 * The estimates of the paper's Algorithm 2: how well a sketch S keeps the column space of A. {@link
 * Guard#ESTIMATE} makes a solver choose between two sketches by them.
 *
 * @param z1 the least ‖Sv‖² over the unit vectors v of the column space
 * @param z2 the operator norm of S'S − I on the column space
 */
public record SketchEstimate(double z1, double z2) {
  /** Estimates both in O(nnz(A) + d³), for one round of a sketch. */
  public static SketchEstimate of(Sketch sketch, TallMatrix a, int round) {
    int threads = Threads.available();
    return SketchContest.estimate(
        sketch.apply(a, round), SketchContest.reference(a.source(), 0, threads), threads);
  }

  /** Returns Z₂/Z₁, which bounds the share of the error that one unit step leaves. */
  public double ratio() {
    return z1 > 0 ? z2 / z1 : Double.POSITIVE_INFINITY;
  }
}
