package io.github.hessketch.training.internal.journal;

import io.github.hessketch.data.Family;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.TrainingPlan;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.torch.Devices;
import io.github.hessketch.training.internal.values.Bases;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** What the user should know about a run that succeeded. */
public final class Notes {
  private final List<String> notes = new ArrayList<>();
  private final Consumer<String> messages;

  public Notes(Consumer<String> messages) {
    this.messages = messages;
  }

  /** Says something at once, which will not matter when the run is over. */
  public void say(String message) {
    messages.accept(message);
  }

  public List<String> list() {
    return List.copyOf(notes);
  }

  public void add(String note) {
    notes.add(note);
  }

  public void onSettings(TrainingOptions settings, Family family, int sketchRows) {
    Method method = settings.learning().method();
    if (settings.learning().setsDescent() && !Methods.learnsValues(method)) {
      add(method + " takes no gradient steps, so the settings for them have no effect");
    }
    if (settings.learning().heavyShare() != null
        && (!(method == Method.AUTO || Methods.positions(method).isolateHeavyRows())
            || settings.wanted().init() != null)) {
      add("no buckets are being set aside for heavy rows, so the heavy share has no effect");
    }
    if (sketchRows + settings.wanted().keptRows(family.columns()) >= family.rows()) {
      add("the sketch has as many rows as the matrices or more, so it saves no work");
    }
  }

  public void onDirectWinning(Workload workload) {
    String note =
        "a direct solve of "
            + workload.rows()
            + " x "
            + workload.columns()
            + " should be faster than any sketch, so this one keeps the paper's 6d rows; see docs/training.md";
    say(note);
    add(note);
  }

  public void onKeptRows(int count) {
    add(
        "the heavy rows change from problem to problem, so each solve keeps its "
            + count
            + " longest rows exactly");
  }

  /** Says what is about to be done. The seconds are those of two CPU cores, with no time limit. */
  public void onPlan(
      TrainingOptions settings, TrainingPlan plan, int batchSize, String device, double seconds) {
    Recipe recipe = plan.recipe();
    String text = "the plan is " + recipe.sketchRows() + " buckets";
    text += plan.keptRows() > 0 ? " and " + plan.keptRows() + " kept rows" : "";
    if (recipe.takesSteps()) {
      text +=
          String.format(
              Locale.ROOT,
              ", with %s%d steps of %d problem%s on %s; %s",
              settings.learning().method() == Method.AUTO ? "up to " : "",
              recipe.steps(),
              batchSize,
              batchSize == 1 ? "" : "s",
              device,
              time(settings, device, seconds));
    }
    say(text);
  }

  private static String time(TrainingOptions settings, String device, double seconds) {
    if (seconds > settings.hardware().seconds()) {
      return "the time limit of " + roughly(settings.hardware().seconds()) + " may cut that short";
    }
    return (device.equals(Devices.CPU) ? "that takes roughly " : "a CPU would take roughly ")
        + roughly(seconds);
  }

  private static String roughly(double seconds) {
    if (seconds < 100) {
      return (long) Math.ceil(seconds) + " s";
    }
    return seconds < 6000 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
  }

  public void onProblems(Corpus training, int offered) {
    int factored = training.size() + training.zeroProblems();
    if (factored < offered) {
      add("the time limit left room for " + factored + " of the " + offered + " training problems");
    }
    if (training.rankDeficientProblems() > 0) {
      add(
          "rank-deficient training matrices, used at their rank: "
              + training.rankDeficientProblems());
    }
    if (training.zeroProblems() > 0) {
      add("training matrices left out for being zero: " + training.zeroProblems());
    }
  }

  public void onNoValidation(TrainingOptions settings, Recipe recipe) {
    if (settings.learning().method() == Method.AUTO) {
      add("auto had no validation problems to choose on, and used " + recipe.method());
    } else if (settings.holdOut().share() > 0) {
      add("there were no problems to validate on");
    }
  }

  public void onGain(
      TrainingOptions settings, TrainingPlan plan, SketchScores learned, SketchScores countSketch) {
    if (learned.clearlyBeats(countSketch) || countSketch.contraction() < 1e-6) {
      return;
    }
    String figures =
        String.format(
            Locale.ROOT,
            "contraction %.3g is not clearly below CountSketch's %.3g on the validation problems",
            learned.contraction(),
            countSketch.contraction());
    String random = "a random sketch" + (plan.keptRows() == 0 ? "" : " that keeps as many rows");
    add(
        settings.learning().method() == Method.AUTO && settings.wanted().init() == null
            ? "this data has nothing to learn: " + figures + "; " + random + " will do"
            : "learning did not pay: " + figures + "; try training afresh with auto");
  }

  public void onFits(List<LearnedRound> fits, Bases bases) {
    if (bases.overflowed()) {
      add(
          "some matrices did not fit in memory and were streamed, which is slower; "
              + (bases.onGpu()
                  ? "a GPU with more free memory would hold them"
                  : "they may take half as much as the heap, so raise -Xmx"));
    }
    int skipped =
        fits.stream().flatMap(fit -> fit.descent().stream()).mapToInt(d -> d.skipped(d.step)).sum();
    if (skipped > 0) {
      add("steps whose gradient was not finite, and was left out: " + skipped);
    }
  }
}
