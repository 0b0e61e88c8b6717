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
import io.github.hessketch.models.internal.hashing.RowMatch;
import io.github.hessketch.training.internal.journal.SeenProblems;
import io.github.hessketch.training.internal.journal.SeenProblems.Use;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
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
      LearnedSketch sketch,
      Collection<LearnedSketch> others,
      Family family,
      int count,
      RowLoss loss,
      long seed) {
    requireSameRows(sketch, family);
    List<String> notes = new ArrayList<>();
    List<Use> uses = new ArrayList<>(SeenProblems.uses(sketch, family));
    for (LearnedSketch other : others) {
      requireSameRows(other, family);
      List<Use> more = SeenProblems.uses(other, family);
      IntStream.range(0, uses.size())
          .forEach(k -> uses.set(k, Collections.max(List.of(uses.get(k), more.get(k)))));
    }
    Pool unseen = unseen(family, uses);
    Family pool = unseen.problems;
    boolean seen = unseen.seen;
    if (!unseen.note.isEmpty()) {
      notes.add(unseen.note);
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

  private static void requireSameRows(LearnedSketch sketch, Family family) {
    if (family.rowKeys().isPresent()) {
      // This refuses a sketch without keys.
      var unused = sketch.forRows(family.rowKeys().get());
    } else if (sketch.rowKeys().isPresent()) {
      throw RowMatch.needsKeys();
    } else if (family.rows() != sketch.inputRows()) {
      throw new InvalidInputException(
          "the sketch was trained for matrices of "
              + sketch.inputRows()
              + " rows, but the family's have "
              + family.rows()
              + "; if rows come and go, train and evaluate with --row-key");
    }
  }

  private record Pool(Family problems, boolean seen, String note) {}

  /** Returns the problems that had the least influence on the sketch. */
  private static Pool unseen(Family family, List<Use> uses) {
    int fresh = Collections.frequency(uses, Use.NONE);
    if (fresh == family.size()) {
      return new Pool(family, false, "");
    }
    String saw =
        fresh == 0
            ? "The sketch was trained on this family"
            : "Training saw "
                + (family.size() - fresh)
                + " of these "
                + family.size()
                + " problems";
    Family clear = family.filter(index -> uses.get(index) == Use.NONE, true);
    Family held =
        family.filter(index -> Set.of(Use.NONE, Use.VALIDATED).contains(uses.get(index)), true);
    if (clear.size() >= FEWEST_PROBLEMS || (clear.size() > 0 && clear.size() == held.size())) {
      return new Pool(
          clear,
          false,
          saw + ", so only the " + clear.size() + " that share no data with those are used.");
    }
    if (held.size() > 0) {
      return new Pool(
          held,
          false,
          saw
              + ", so only its validation problems"
              + (fresh == 0 ? "" : " and the new ones")
              + " are used. Training made choices on them; new data is the stricter test.");
    }
    if (fresh > 0) {
      return new Pool(
          family.filter(index -> uses.get(index) == Use.NONE, false),
          true,
          saw
              + ", so only the others are used. They share columns with those, so the figures flatter the sketch; use a longer panel.");
    }
    Family refitted = family.filter(index -> uses.get(index) != Use.TRAINED, false);
    return refitted.size() == 0
        ? new Pool(family, true, "")
        : new Pool(
            refitted,
            true,
            saw
                + ", so only its validation problems are used. It was refitted on them too, so its figures flatter it; use new data, or train with --no-refit.");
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
