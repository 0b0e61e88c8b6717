package io.github.hessketch.training.internal.choice;

import ai.djl.training.listener.TrainingListener;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.journal.Journal;
import io.github.hessketch.training.internal.journal.Monitor;
import io.github.hessketch.training.internal.positions.HeavyRows;
import io.github.hessketch.training.internal.positions.Placement;
import io.github.hessketch.training.internal.values.LearnSketch;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Learns one round by any recipe: first the positions, then the values. */
public final class RoundLearner {
  private static final int DRAWS = 8;

  private final TrainingOptions settings;
  private final int sketchRows;
  private final String device;
  private final Journal journal;
  private final int round;
  private final long seed;

  /** The last placement, which several recipes may share. */
  private @Nullable Placed placed;

  private record Placed(Corpus corpus, DraftSketch round) {}

  public RoundLearner(
      TrainingOptions settings, int sketchRows, String device, Journal journal, int round) {
    this.settings = settings;
    this.sketchRows = sketchRows;
    this.device = device;
    this.journal = journal;
    this.round = round;
    seed = Seeds.derive(settings.seed(), round);
  }

  /**
   * Learns from {@code training}, and keeps the values that do best on {@code validation}. {@code
   * purpose} starts the name of each stage.
   */
  public LearnedRound learn(
      Recipe recipe, Corpus training, List<WhitenedProblem> validation, String purpose) {
    String prefix = (settings.wanted().rounds() > 1 ? "round " + (round + 1) + ", " : "") + purpose;
    Stage placing = new Stage(prefix + "placing rows", settings.recording().listener());
    boolean auto = settings.learning().method() == Method.AUTO;
    DraftSketch start = start(recipe, training, auto ? 0 : validation.size(), placing);
    if (!recipe.takesSteps()) {
      return new LearnedRound(recipe, start, Optional.empty());
    }
    DescentState descent = new DescentState(start, recipe, Seeds.derive(seed, 1));
    journal.begin(descent);
    if (!descent.finished()) {
      // A method that was asked for by name takes at least some steps; auto may take none.
      if (descent.step == 0 && auto && !validation.isEmpty()) {
        descent.offer(new SketchScores(start, validation).score());
      }
      Stage stage = new Stage(prefix + recipe, settings.recording().listener());
      TrainingListener monitor = new Monitor(descent, validation, round, stage, journal);
      LearnSketch.run(training, descent, device, settings.hardware().precision(), List.of(monitor));
    }
    return new LearnedRound(
        recipe.stoppedAt(descent.keptStep), descent.kept(), Optional.of(descent));
  }

  /** Returns the start of a {@link Method#PLACED_VALUES} recipe from another random order. */
  LearnedRound placeAgain(Recipe recipe, Corpus training, int draw) {
    Stage stage = new Stage("trying another placement", settings.recording().listener());
    DraftSketch again = Placement.place(training, sketchRows, Seeds.random(seed, -draw), stage);
    return new LearnedRound(
        recipe.stoppedAt(0), Placement.damped(again, training), Optional.empty());
  }

  private DraftSketch start(Recipe recipe, Corpus training, int judges, Stage placing) {
    LearnedSketch init = settings.wanted().init();
    if (init != null) {
      return new DraftSketch(sketchRows, init.positions(round), init.values(round));
    }
    double share = recipe.heavyShare();
    List<WhitenedProblem> sample = training.thinned(judges);
    return switch (recipe.method()) {
      case VALUES ->
          bestDraw(random -> HeavyRows.countSketch(training.rows(), sketchRows, random), sample);
      case HEAVY, HEAVY_VALUES ->
          bestDraw(random -> HeavyRows.isolate(training, sketchRows, share, random), sample);
      case HEAVY_BY_NORM ->
          bestDraw(random -> HeavyRows.byNorm(training, sketchRows, share, random), sample);
      case PLACED -> place(training, placing);
      case PLACED_VALUES -> Placement.damped(place(training, placing), training);
      case AUTO -> throw new AssertionError("auto is a choice among recipes");
    };
  }

  /** No values can mend two heavy rows that share a bucket, so an unlucky draw is passed over. */
  private DraftSketch bestDraw(
      Function<SplittableRandom, DraftSketch> draw, List<WhitenedProblem> sample) {
    SplittableRandom random = Seeds.random(seed, 0);
    DraftSketch best = draw.apply(random);
    if (!sample.isEmpty()) {
      double lowest = new SketchScores(best, sample).score();
      for (int k = 1; k < DRAWS; k++) {
        DraftSketch next = draw.apply(random);
        double score = new SketchScores(next, sample).score();
        best = score < lowest ? next : best;
        lowest = Math.min(lowest, score);
      }
    }
    return best;
  }

  private DraftSketch place(Corpus training, Stage stage) {
    if (placed == null || !placed.corpus().equals(training)) {
      placed =
          new Placed(training, Placement.place(training, sketchRows, Seeds.random(seed, 0), stage));
    }
    return placed.round();
  }
}
