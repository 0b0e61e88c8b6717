package io.github.hessketch.training;

import io.github.hessketch.data.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the user should know about a run that succeeded. */
final class Notes {
  private final List<String> notes = new ArrayList<>();

  List<String> list() {
    return List.copyOf(notes);
  }

  void add(String note) {
    notes.add(note);
  }

  void onSettings(Settings settings, Family family, int sketchRows) {
    Method method = settings.method();
    boolean descentSet =
        settings.steps() != null
            || settings.batchSize() != null
            || settings.optimizer() != null
            || settings.learningRate() != null;
    if (descentSet && !method.learnsValues()) {
      add(method + " takes no gradient steps, so the settings for them have no effect");
    }
    if (settings.heavyShare() != null && (!method.isolatesHeavyRows() || settings.init() != null)) {
      add("no buckets are being set aside for heavy rows, so the heavy share has no effect");
    }
    if (sketchRows >= family.rows()) {
      add("the sketch has as many rows as the matrices or more, so it saves no work");
    }
  }

  void onProblems(Corpus training) {
    if (training.rankDeficientProblems() > 0) {
      add(
          "rank-deficient training matrices, used at their rank: "
              + training.rankDeficientProblems());
    }
    if (training.zeroProblems() > 0) {
      add("training matrices left out for being zero: " + training.zeroProblems());
    }
  }

  void onNoValidation(Settings settings, Recipe recipe) {
    if (settings.method() == Method.AUTO) {
      add("auto had no validation problems to choose on, and used " + recipe.method());
    } else if (settings.validationShare() > 0) {
      add("there were no problems to validate on");
    }
  }

  void onGain(Settings settings, Scores learned, Scores countSketch) {
    if (learned.clearlyBeats(countSketch) || countSketch.contraction() < 1e-6) {
      return;
    }
    String figures =
        String.format(
            Locale.ROOT,
            "contraction %.3g is not clearly below CountSketch's %.3g on the validation problems",
            learned.contraction(),
            countSketch.contraction());
    add(
        settings.method() == Method.AUTO && settings.init() == null
            ? "this data has nothing to learn: " + figures + "; a random sketch will do"
            : "learning did not pay: " + figures + "; try training afresh with auto");
  }

  void onFits(List<Fit> fits) {
    int skipped =
        fits.stream()
            .flatMap(fit -> fit.descent().stream())
            .mapToInt(d -> d.step - d.updates)
            .sum();
    if (skipped > 0) {
      add("steps skipped for a gradient that was not finite: " + skipped);
    }
  }
}
