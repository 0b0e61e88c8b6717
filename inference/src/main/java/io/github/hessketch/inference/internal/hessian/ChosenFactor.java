package io.github.hessketch.inference.internal.hessian;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.preconditioner.RankCheck;
import io.github.hessketch.inference.internal.preconditioner.ReferenceEmbedding;
import io.github.hessketch.inference.internal.preconditioner.SketchContest;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.Embedding;
import org.jspecify.annotations.Nullable;

/**
 * The first half of the paper's Algorithm 3: R from the better of two sketches, with Eig's
 * estimates of the extreme singular values of AR⁻¹.
 */
public record ChosenFactor(
    String name, HessianFactor factor, double largest, double smallest, double distortion) {
  /** Falls back to A's own factor if no candidate keeps A's rank. */
  static ChosenFactor choose(RowSource rows, SolveOptions settings, SolveLog progress) {
    long start = System.nanoTime();
    ReferenceEmbedding reference = ReferenceEmbedding.of(rows, settings.seed(), settings.threads());
    progress.countPasses(1);
    Sketch named = settings.sketch();
    Sketch first =
        named == null
            ? RandomSketch.sjlt().withRows(SketchSize.rows(12 * rows.columns() + 20))
            : named;
    if (first instanceof RandomSketch random) {
      first = random.withSeed(random.seed().orElse(settings.seed()));
    }
    ChosenFactor best = candidate(first, rows, reference, settings, progress);
    boolean replaced = best == null;
    if (best == null || (named != null && settings.guard() != Guard.OFF)) {
      int size = first.embedding(rows.rows(), rows.columns(), 0).rows();
      ChosenFactor rival =
          candidate(
              SketchContest.rival(size, settings.seed()), rows, reference, settings, progress);
      if (rival != null && (best == null || rival.condition() < best.condition())) {
        best = rival;
        replaced = true;
      }
    }
    if (best == null) {
      progress.countPasses(1);
      best = new ChosenFactor("none", HessianFactor.of(rows, settings.threads()), 1, 1, 0);
    }
    if (replaced && named != null) {
      progress.warn(
          "the "
              + named.name()
              + " sketch is not the better preconditioner for this matrix; falling back to "
              + (best.name.equals("none") ? "a direct solve" : "a CountSketch"));
    }
    progress.factoredSince(start);
    return best;
  }

  private static @Nullable ChosenFactor candidate(
      Sketch sketch,
      RowSource rows,
      ReferenceEmbedding reference,
      SolveOptions settings,
      SolveLog progress) {
    Embedding embedding = sketch.embedding(rows.rows(), rows.columns(), 0);
    progress.countPasses(embedding.passes());
    HessianFactor factor =
        HessianFactor.of(
            LocalMatrix.of(embedding.apply(rows, settings.threads())).source(), settings.threads());
    if (factor.rank() < factor.columns()) {
      progress.countPasses(1);
      if (factor.rank() == 0
          || RankCheck.losesRank(factor, rows, new double[rows.columns()], settings.threads())) {
        return null;
      }
    }
    double[] values = factor.relativeSingularValues(reference.triangle(), settings.threads());
    return new ChosenFactor(
        sketch.name(), factor, values[0], values[values.length - 1], reference.distortion());
  }

  double condition() {
    return largest / smallest;
  }
}
