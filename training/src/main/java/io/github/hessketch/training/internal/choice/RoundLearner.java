package io.github.hessketch.training.internal.choice;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Progress;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.ValueModel;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.journal.Journal;
import io.github.hessketch.training.internal.journal.Monitor;
import io.github.hessketch.training.internal.positions.HeavyRows;
import io.github.hessketch.training.internal.positions.Placement;
import io.github.hessketch.training.internal.positions.RowClusters;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.values.LearnSketch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;

/** Learns one round by any recipe: first the positions, then the values. */
public final class RoundLearner {
  private static final int DRAWS = 8;

  private final TrainingOptions settings;
  private final Workload workload;
  private final int sketchRows;
  private final DeviceChoice device;
  private final Journal journal;
  private final int round;
  private final long seed;

  /** Positions that were costly to learn, and that several recipes may share. */
  private final Map<Learned, DraftSketch> learned = new HashMap<>();

  private record Learned(Corpus from, Method by) {}

  public RoundLearner(
      TrainingOptions settings,
      Workload workload,
      DeviceChoice device,
      Journal journal,
      int round) {
    this.settings = settings;
    this.workload = workload;
    this.device = device;
    this.journal = journal;
    this.round = round;
    sketchRows = workload.sketchRows();
    seed = Seeds.derive(settings.seed(), round);
  }

  Workload workload() {
    return workload;
  }

  /** Takes all of a recipe's steps, and keeps the values that do best on {@code validation}. */
  public LearnedRound learn(
      Recipe recipe, Corpus training, List<WhitenedProblem> validation, String purpose) {
    return learn(
        recipe, training, new Monitor.Referee(validation, (scores, left) -> false), purpose);
  }

  /** Learns until the referee stops it. {@code purpose} starts the name of each stage. */
  LearnedRound learn(Recipe recipe, Corpus training, Monitor.Referee referee, String purpose) {
    String prefix = (settings.wanted().rounds() > 1 ? "round " + (round + 1) + ", " : "") + purpose;
    Consumer<Progress> listener = settings.recording().listener();
    List<WhitenedProblem> validation = referee.validation();
    boolean auto = settings.learning().method() == Method.AUTO;
    DraftSketch start =
        start(
            recipe,
            training,
            auto ? 0 : validation.size(),
            new Stage(prefix + "placing rows", listener));
    if (!recipe.takesSteps()) {
      return new LearnedRound(recipe, start, Optional.empty());
    }
    DescentState descent =
        new DescentState(start, model(recipe, start, training), recipe, Seeds.derive(seed, 1));
    journal.begin(descent);
    String where = device.forSteps(workload, Math.min(recipe.batchSize(), training.size()));
    if (!descent.finished()) {
      // A method that was asked for by name takes at least some steps; auto may take none.
      if (descent.step == 0 && auto && !validation.isEmpty()) {
        descent.offer(new SketchScores(start, validation).score());
      }
      Monitor monitor =
          new Monitor(descent, referee, round, new Stage(prefix + recipe, listener), journal);
      LearnSketch.run(
          training, descent, where, new Tensors(settings.hardware().precision()), monitor);
    }
    return new LearnedRound(
        recipe.stoppedAt(descent.keptStep), descent.kept(), Optional.of(descent));
  }

  private static ValueModel model(Recipe recipe, DraftSketch start, Corpus training) {
    if (recipe.shared()) {
      return ValueModel.shared(start.values, training.rowWeights());
    }
    return Methods.clusters(recipe.method())
        ? ValueModel.relative(start.values)
        : ValueModel.free(start.values);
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
      case CLUSTERED, CLUSTERED_VALUES ->
          learned.computeIfAbsent(
              new Learned(training, Method.CLUSTERED),
              unused -> RowClusters.of(training, sketchRows, Seeds.random(seed, 0), placing));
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
    return learned.computeIfAbsent(
        new Learned(training, Method.PLACED),
        unused -> Placement.place(training, sketchRows, Seeds.random(seed, 0), stage));
  }
}
