package io.github.hessketch.training.internal.choice;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.internal.Allowance;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.journal.Journal;
import io.github.hessketch.training.internal.journal.Monitor;
import io.github.hessketch.training.internal.positions.HeavyRows;
import io.github.hessketch.training.internal.positions.Placement;
import io.github.hessketch.training.internal.positions.RowClusters;
import io.github.hessketch.training.internal.values.Bases;
import io.github.hessketch.training.internal.values.LearnSketch;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Learns one round by any recipe: first the positions, then the values. */
public final class RoundLearner {
  private static final int DRAWS = 8;
  private static final int COUNT_SKETCH_DRAWS = 5;

  /** Under a time limit, the share of a descent's time that whitening its problems may take. */
  private static final double WHITENING_SHARE = 0.5;

  /**
   * One call on the learner.
   *
   * @param purpose starts the name of each stage
   * @param validation the problems that decide which step's values are kept, if any
   * @param hopeless ends the descent early
   * @param timeShare under a time limit, the share of the round's remaining time that it may take
   */
  record Task(
      String purpose,
      List<WhitenedProblem> validation,
      Predicate<DescentState> hopeless,
      double timeShare) {
    static Task unvalidated(String purpose, double timeShare) {
      return new Task(purpose, List.of(), descent -> false, timeShare);
    }
  }

  final TrainingOptions settings;
  final Workload workload;
  final Bases bases;
  final Allowance time;
  private final Journal journal;
  private final int round;
  private final long seed;

  /** Positions that were costly to learn, and that several recipes may share. */
  private final Map<Learned, DraftSketch> learned = new HashMap<>();

  private record Learned(Corpus from, Methods.Positions by, int sketchRows) {}

  public RoundLearner(
      TrainingOptions settings,
      Workload workload,
      Bases bases,
      Journal journal,
      int round,
      Allowance time) {
    this.settings = settings;
    this.workload = workload;
    this.bases = bases;
    this.journal = journal;
    this.round = round;
    this.time = time;
    seed = Seeds.derive(settings.seed(), round);
  }

  /** Takes all of a recipe's steps, and keeps the values that do best on {@code validation}. */
  public LearnedRound learn(Recipe recipe, Corpus training, List<WhitenedProblem> validation) {
    // A twentieth of the time is left for the last validation and for saving.
    return learn(recipe, training, new Task("", validation, descent -> false, 0.95));
  }

  LearnedRound learn(Recipe recipe, Corpus training, Task task) {
    int judges = settings.learning().method() == Method.AUTO ? 0 : task.validation.size();
    DraftSketch start = start(recipe, training, judges, stage(task.purpose + "placing rows"));
    return descend(start, recipe, training, task);
  }

  /** Learns values for these positions, starting from the values that they have. */
  LearnedRound descend(DraftSketch start, Recipe recipe, Corpus training, Task task) {
    if (!recipe.takesSteps()) {
      return new LearnedRound(recipe, start, Optional.empty());
    }
    SketchObjective objective = SketchObjective.of(recipe, settings.learning(), workload.small());
    DescentState descent = new DescentState(start, recipe, objective, Seeds.derive(seed, 1));
    journal.begin(descent);
    if (!descent.finished()) {
      Allowance allowance = time.share(task.timeShare);
      Allowance toWhiten = allowance.share(WHITENING_SHARE);
      bases.arrangeFor(start);
      bases.hold(training.thinned(training.size()), stage("whitening problems"), toWhiten);
      if (bases.onGpu()) {
        bases.hold(task.validation, stage("whitening validation problems"), toWhiten);
      }
      Monitor monitor =
          new Monitor(
              descent,
              new Monitor.Referee(task.validation, bases, task.hopeless),
              round,
              stage(task.purpose + recipe),
              journal);
      if (descent.step == 0) {
        // A method that was asked for by name takes at least some steps; auto may keep its start.
        monitor.validate(settings.learning().method() == Method.AUTO);
      }
      descent.finishWithin(allowance.share(1));
      LearnSketch.run(training, descent, bases, settings.learning().objective(), monitor);
    }
    return new LearnedRound(
        recipe.stoppedAt(descent.keptStep), descent.kept(), Optional.of(descent));
  }

  private Stage stage(String name) {
    String prefix = settings.wanted().rounds() > 1 ? "round " + (round + 1) + ", " : "";
    return new Stage(prefix + name, settings.recording().listener());
  }

  public ScoredRound score(LearnedRound fit, List<WhitenedProblem> validation) {
    return new ScoredRound(fit, bases.scores(fit.round(), validation));
  }

  /** Returns the middle one of a few CountSketches, since one draw may be lucky or unlucky. */
  public ScoredRound countSketch(int sketchRows, List<WhitenedProblem> validation) {
    Recipe recipe = Recipe.of(Method.VALUES, sketchRows, settings.learning()).stoppedAt(0);
    int draws = workload.small() ? COUNT_SKETCH_DRAWS : 1;
    return IntStream.range(0, draws)
        .mapToObj(
            k ->
                HeavyRows.countSketch(
                    workload.rows(), sketchRows, Seeds.random(~settings.seed(), k)))
        .map(draft -> score(new LearnedRound(recipe, draft, Optional.empty()), validation))
        .sorted(Comparator.comparingDouble(judged -> judged.scores().contraction()))
        .toList()
        .get(draws / 2);
  }

  /** Returns the start of a {@link Method#PLACED_VALUES} recipe from another random order. */
  LearnedRound placeAgain(Recipe recipe, Corpus training, int draw) {
    DraftSketch again =
        Placement.place(
            training,
            recipe.sketchRows(),
            Seeds.random(seed, -draw),
            stage("trying another placement"));
    return new LearnedRound(
        recipe.stoppedAt(0), Placement.damped(again, training), Optional.empty());
  }

  private DraftSketch start(Recipe recipe, Corpus training, int judges, Stage stage) {
    int m = recipe.sketchRows();
    LearnedSketch init = settings.wanted().init();
    if (init != null) {
      return new DraftSketch(m, init.positions(round), init.values(round));
    }
    double share = recipe.heavyShare();
    List<WhitenedProblem> sample = training.thinned(judges);
    SplittableRandom random = Seeds.random(seed, 0);
    Learned key = new Learned(training, recipe.positions(), m);
    return switch (recipe.positions()) {
      case RANDOM -> bestDraw(() -> HeavyRows.countSketch(training.rows(), m, random), sample);
      case HEAVY -> bestDraw(() -> HeavyRows.isolate(training, m, share, random), sample);
      case HEAVY_BY_NORM -> bestDraw(() -> HeavyRows.byNorm(training, m, share, random), sample);
      case PLACED -> {
        DraftSketch placed =
            learned.computeIfAbsent(key, unused -> Placement.place(training, m, random, stage));
        yield Methods.learnsValues(recipe.method()) ? Placement.damped(placed, training) : placed;
      }
      case CLUSTERED ->
          learned.computeIfAbsent(key, unused -> RowClusters.of(training, m, random, stage));
    };
  }

  /** No values can mend two heavy rows that share a bucket, so an unlucky draw is passed over. */
  private DraftSketch bestDraw(Supplier<DraftSketch> draw, List<WhitenedProblem> sample) {
    DraftSketch best = draw.get();
    if (!sample.isEmpty()) {
      Allowance allowance = time.share(0.1); // the descent is worth far more than another draw
      double lowest = bases.scores(best, sample).score();
      for (int k = 1; k < DRAWS && !allowance.over(); k++) {
        DraftSketch next = draw.get();
        double score = bases.scores(next, sample).score();
        best = score < lowest ? next : best;
        lowest = Math.min(lowest, score);
      }
    }
    return best;
  }
}
