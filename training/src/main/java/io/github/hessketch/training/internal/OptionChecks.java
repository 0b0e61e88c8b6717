package io.github.hessketch.training.internal;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.training.Method;
import java.util.Objects;

/** Refuses, before any work, settings that do not suit a family. */
public final class OptionChecks {
  private OptionChecks() {}

  /** Checks the settings, and returns m or, if that is yet to be chosen, the paper's 6d. */
  public static int sketchRows(TrainingOptions settings, Family family) {
    require(family.size() > 0, "the family has no problems");
    int d = family.columns();
    require(d > 0 && family.rows() > 0, "the family's matrices are empty");
    int m =
        Objects.requireNonNullElse(settings.wanted().sketchRows(), SketchSize.perColumn(6))
            .resolve(d);
    int kept = settings.wanted().keptRows(d);
    require(
        kept == 0 || settings.learning().method() != Method.HEAVY_BY_NORM,
        "heavy-by-norm already gives the longest rows buckets of their own; to keep rows, use another method");
    require(
        (long) m + kept <= Embedding.MOST_ROWS,
        "a sketch has at most " + Embedding.MOST_ROWS + " rows, kept ones included");
    require(
        m + kept >= d,
        "a sketch of " + m + " rows cannot keep " + d + " columns apart; give it more, such as 6d");
    require(
        settings.hessians().quadratic() || family.hasTargets(),
        "the Hessians of this loss depend on the targets, and the family has none;"
            + " give them with --targets FILE or --target COLUMN");
    LearnedSketch init = settings.wanted().init();
    if (init != null) {
      requireFit(init, settings, family.rows(), m);
    }
    return m;
  }

  private static void requireFit(LearnedSketch init, TrainingOptions settings, int rows, int m) {
    require(
        Methods.learnsValues(settings.learning().method()),
        "fine-tuning learns values, which the method "
            + settings.learning().method()
            + " does not");
    String sketch = "the sketch to fine-tune ";
    require(
        init.heavyBuckets() == 0,
        sketch + "picks its rows by norm and has no values to learn; train a new one");
    require(
        init.inputRows() == rows,
        sketch + "fits matrices of " + init.inputRows() + " rows, but these have " + rows);
    require(init.sketchRows() == m, sketch + "has " + init.sketchRows() + " rows, not " + m);
    require(
        init.rounds() == settings.wanted().rounds(),
        sketch + "has " + init.rounds() + " rounds, not " + settings.wanted().rounds());
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InvalidInputException(message);
    }
  }
}
