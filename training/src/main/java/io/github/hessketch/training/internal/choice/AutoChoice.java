package io.github.hessketch.training.internal.choice;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.journal.Monitor;
import io.github.hessketch.training.internal.journal.Provenance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;

/**
 * {@link Method#AUTO}: learns by several recipes, the likeliest winner first, and chooses on the
 * validation problems. A setting that the user gave holds for every recipe but the paper's.
 */
public final class AutoChoice {
  private static final List<Double> HEAVY_SHARES = List.of(0.1, 0.3, 0.5, 0.7);

  private final TrainingOptions.Learning given;
  private final boolean fineTuning;
  private final Recipe base;
  private final RoundLearner learner;
  private final Corpus training;
  private final List<WhitenedProblem> validation;
  private final Map<Recipe, ScoredRound> tried = new LinkedHashMap<>();

  public AutoChoice(
      TrainingOptions settings,
      RoundLearner learner,
      Corpus training,
      List<WhitenedProblem> validation) {
    given = settings.learning();
    fineTuning = settings.wanted().init() != null;
    base = base(settings, learner.workload());
    this.learner = learner;
    this.training = training;
    this.validation = validation;
  }

  /**
   * Returns the recipe that the others vary, and that serves when nothing can be validated. It
   * takes no steps if too few are affordable, unless it has nothing else to do.
   */
  public static Recipe base(TrainingOptions settings, Workload workload) {
    TrainingOptions.Learning given = settings.learning();
    int batchSize = Objects.requireNonNullElse(given.batchSize(), workload.affordableBatchSize());
    int affordable = workload.affordableSteps(batchSize);
    int steps =
        Objects.requireNonNullElse(given.steps(), Math.max(Workload.FEWEST_STEPS, affordable));
    LearnedSketch init = settings.wanted().init();
    Method method = Method.PLACED_VALUES;
    if (init != null) {
      method = Provenance.methodToFineTune(init);
    } else if (affordable < Workload.FEWEST_STEPS && !given.setsDescent()) {
      method = Method.PLACED;
    }
    return Recipe.of(method, given).withLength(batchSize, steps);
  }

  /** Returns the methods that learn positions, of which the better gets the first descent. */
  public static List<Method> positions(Corpus training) {
    return training.clusters() ? List.of(Method.PLACED, Method.CLUSTERED) : List.of(Method.PLACED);
  }

  /** Returns the best by score among those whose median is no worse than either baseline's. */
  public ScoredRound choose(ScoredRound countSketch) {
    if (fineTuning) {
      attemptValues(base);
      return best(1);
    }
    tried.put(countSketch.fit().recipe(), countSketch);
    double bar = countSketch.scores().contraction();
    List<ScoredRound> starts =
        positions(training).stream().map(method -> attempt(base.withMethod(method, 0))).toList();
    boolean clustered =
        Methods.clusters(Collections.min(starts, ScoredRound.BEST_FIRST).fit().recipe().method());
    if (base.takesSteps()) {
      attemptValues(base.withMethod(clustered ? Method.CLUSTERED_VALUES : Method.PLACED_VALUES, 0));
    }
    if (learner.workload().affordsLongShots()) {
      bar = Math.min(bar, attemptLongShots().scores().contraction());
    }
    // The luck of one placement can exceed the gap between two recipes, and is gone in the refit.
    for (int draw = 1; draw <= redraws() && leaderIsThePapers(bar); draw++) {
      LearnedRound fit = learner.placeAgain(base, training, draw);
      tried.merge(
          fit.recipe(),
          ScoredRound.on(validation, fit),
          BinaryOperator.minBy(ScoredRound.BEST_FIRST));
    }
    return best(bar);
  }

  private void attemptValues(Recipe recipe) {
    attempt(recipe);
    if (given.optimizer() == null && given.learningRate() == null) {
      // With less than one of the paper's batches, n separate values are poorly determined.
      if (training.size() < Recipe.BATCH_SIZE) {
        attempt(recipe.withSharedValues());
      }
      if (learner.workload().affordsLongShots()) {
        attempt(recipe.withOptimizer(Optimizer.SGD));
      }
    }
  }

  /** Tries the recipes that seldom win, and returns the result of the paper's. */
  private ScoredRound attemptLongShots() {
    attempt(base.withMethod(Method.PLACED_VALUES, 0));
    List<ScoredRound> results = new ArrayList<>();
    for (double share : given.heavyShare() == null ? HEAVY_SHARES : List.of(given.heavyShare())) {
      results.add(attempt(base.withMethod(Method.HEAVY, share)));
    }
    double share = Collections.min(results, ScoredRound.BEST_FIRST).fit().recipe().heavyShare();
    attempt(base.withMethod(Method.HEAVY_VALUES, share));
    attempt(base.withMethod(Method.VALUES, 0));
    return attempt(
        base.withMethod(Method.HEAVY_VALUES, Recipe.HEAVY_SHARE).withOptimizer(Optimizer.SGD));
  }

  private int redraws() {
    return learner.workload().affordsLongShots() ? 3 : 0;
  }

  private boolean leaderIsThePapers(double bar) {
    Method method = best(bar).fit().recipe().method();
    return !Methods.places(method) && !Methods.clusters(method);
  }

  private ScoredRound best(double highestContraction) {
    return tried.values().stream()
        .filter(judged -> judged.scores().contraction() <= highestContraction)
        .min(ScoredRound.BEST_FIRST)
        .orElseThrow();
  }

  private ScoredRound attempt(Recipe recipe) {
    double leader = tried.isEmpty() ? 0 : best(1).scores().score();
    Monitor.Referee referee = new Monitor.Referee(validation, new EarlyStop(leader));
    return tried.computeIfAbsent(
        recipe,
        unused -> ScoredRound.on(validation, learner.learn(recipe, training, referee, "trying ")));
  }

  /** Returns each recipe that was tried, by name, with its median contraction. */
  public Map<String, Double> contractions() {
    Map<String, Double> figures = new LinkedHashMap<>();
    tried.forEach(
        (recipe, judged) ->
            figures.put(
                recipe.isCountSketch() ? "countsketch" : recipe.toString(),
                judged.scores().contraction()));
    return figures;
  }
}
