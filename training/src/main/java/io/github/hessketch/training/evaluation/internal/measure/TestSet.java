package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.LearnedSketch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The problems that an evaluation runs on: held out where possible, few enough, and with targets.
 *
 * @param nonzeros the first matrix's, as a measure of size
 * @param seen whether the sketch was fitted to these problems after all
 */
public record TestSet(Family family, long nonzeros, boolean seen, List<String> notes) {
  private static final int MOST_PROBLEMS = 80;
  private static final int FEWEST_PROBLEMS = 3;
  private static final long NONZERO_BUDGET = 2_000_000;

  /** A {@code count} of 0 leaves the number of problems to their size. */
  public static TestSet of(
      LearnedSketch sketch, Family family, int count, RowLoss loss, long seed) {
    if (family.rows() != sketch.inputRows()) {
      throw new InvalidInputException(
          "the sketch was trained for matrices of "
              + sketch.inputRows()
              + " rows, but the family's have "
              + family.rows());
    }
    List<String> notes = new ArrayList<>();
    String fingerprint = sketch.metadata().get("data_fingerprint");
    boolean seen = fingerprint != null && fingerprint.equals(family.fingerprint());
    double share = recorded(sketch, "validation_share");
    Family pool = family;
    if (seen && share > 0 && share < 1) {
      pool = family.split(share).validation();
      seen = "true".equals(sketch.metadata().get("refitted_with_validation"));
      notes.add(
          "The sketch was trained on this family, so only its validation problems are used. "
              + (seen
                  ? "It was refitted on them too, so its figures flatter it; use new data, or train with --no-refit."
                  : "Training made choices on them; new data is the stricter test."));
    }
    String trainedFor = sketch.metadata().get("loss");
    if (trainedFor != null && !trainedFor.equalsIgnoreCase(loss.name())) {
      notes.add(
          "The sketch was trained for the "
              + trainedFor
              + " loss, which is not the one evaluated.");
    }
    long nonzeros = pool.matrix(0).nonzeros();
    long affordable = Math.max(FEWEST_PROBLEMS, NONZERO_BUDGET / Math.max(1, nonzeros));
    Family chosen = pool.thin(count > 0 ? count : (int) Math.min(MOST_PROBLEMS, affordable));
    if (chosen.hasTargets()) {
      return new TestSet(chosen, nonzeros, seen, notes);
    }
    notes.add("The family has no targets, so each b is synthetic: a random fit plus noise.");
    return new TestSet(
        chosen.withTargets(i -> targets(chosen.matrix(i), loss, seed + i)), nonzeros, seen, notes);
  }

  /** Returns a setting that training recorded, or 0 if there is no such number. */
  public static double recorded(LearnedSketch sketch, String key) {
    try {
      double value = Double.parseDouble(sketch.metadata().getOrDefault(key, "0"));
      return value > 0 && Double.isFinite(value) ? value : 0;
    } catch (NumberFormatException foreign) {
      return 0;
    }
  }

  private static DMatrixRMaj targets(LocalMatrix a, RowLoss loss, long seed) {
    // This refuses an entry of A that is not finite, which would otherwise be blamed on b.
    var unused = ColumnRanges.of(a.source(), Threads.available());
    double[] b =
        switch (LossKind.of(loss).orElse(LossKind.SQUARED)) {
          case SQUARED, HUBER -> Synthetic.targets(a, 0.1, seed);
          case LOGISTIC -> Synthetic.logisticLabels(a, seed);
          case POISSON, TWEEDIE -> Synthetic.poissonCounts(a, seed);
          case GAMMA ->
              Arrays.stream(Synthetic.poissonCounts(a, seed)).map(count -> count + 1).toArray();
        };
    if (!Vectors.finite(b)) {
      throw new InvalidInputException(
          "A's entries are so large that its products overflow double precision; rescale A");
    }
    return DMatrixRMaj.wrap(b.length, 1, b);
  }
}
