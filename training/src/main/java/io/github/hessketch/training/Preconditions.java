package io.github.hessketch.training;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;

/** Refuses, before any work, settings that do not suit a family. */
final class Preconditions {
  private Preconditions() {}

  /** Checks the settings and returns m. */
  static int sketchRows(Settings settings, Family family) {
    require(family.size() > 0, "the family has no problems");
    int d = family.columns();
    require(d > 0 && family.rows() > 0, "the family's matrices are empty");
    int m = settings.sketchRows().resolve(d);
    require(
        m >= d,
        "a sketch of " + m + " rows cannot keep " + d + " columns apart; give it more, such as 6d");
    require(
        settings.loss() == Loss.SQUARED || family.hasTargets(),
        "the Hessians of this loss depend on the targets, and the family has none;"
            + " give them with --targets FILE or --target COLUMN");
    LearnedSketch init = settings.init();
    if (init != null) {
      requireFit(init, settings, family.rows(), m);
    }
    return m;
  }

  private static void requireFit(LearnedSketch init, Settings settings, int rows, int m) {
    require(
        settings.method().learnsValues(),
        "fine-tuning learns values, which the method " + settings.method() + " does not");
    String sketch = "the sketch to fine-tune ";
    require(
        init.heavyBuckets() == 0,
        sketch + "picks its rows by norm and has no values to learn; train a new one");
    require(
        init.inputRows() == rows,
        sketch + "fits matrices of " + init.inputRows() + " rows, but these have " + rows);
    require(init.sketchRows() == m, sketch + "has " + init.sketchRows() + " rows, not " + m);
    require(
        init.rounds() == settings.rounds(),
        sketch + "has " + init.rounds() + " rounds, not " + settings.rounds());
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InvalidInputException(message);
    }
  }
}
