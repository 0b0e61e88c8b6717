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
import io.github.hessketch.training.internal.journal.Provenance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;

/**
 * {@link Method#AUTO}: learns by several recipes and chooses on the validation problems. A setting
 * that the user gave holds for every recipe but the paper's, which is always there to be beaten.
 */
public final class AutoChoice {
  private static final List<Double> HEAVY_SHARES = List.of(0.1, 0.3, 0.5, 0.7);

  private final TrainingOptions settings;
  private final Recipe base;
  private final RoundLearner learner;
  private final Corpus training;
  private final List<WhitenedProblem> validation;
  private final Map<Recipe, ScoredRound> tried = new LinkedHashMap<>();

  public AutoChoice(
      TrainingOptions settings,
      Recipe base,
      RoundLearner learner,
      Corpus training,
      List<WhitenedProblem> validation) {
    this.settings = settings;
    this.base = base;
    this.learner = learner;
    this.training = training;
    this.validation = validation;
  }

  /** Returns the recipe that the others vary, and that serves when nothing can be validated. */
  public static Recipe base(TrainingOptions settings, Workload workload) {
    int batchSize =
        Objects.requireNonNullElse(settings.learning().batchSize(), workload.affordableBatchSize());
    int steps =
        Objects.requireNonNullElse(
            settings.learning().steps(), workload.affordableSteps(batchSize));
    LearnedSketch init = settings.wanted().init();
    Method method = init == null ? Method.PLACED_VALUES : Provenance.methodToFineTune(init);
    return Recipe.of(method, settings).withLength(batchSize, steps);
  }

  /** Returns the best by score among those whose median is no worse than either baseline's. */
  public ScoredRound choose(ScoredRound countSketch) {
    if (settings.wanted().init() != null) {
      return Collections.min(attemptEachOptimizer(base), ScoredRound.BEST_FIRST);
    }
    tried.put(countSketch.fit().recipe(), countSketch);
    ScoredRound paper =
        attempt(
            base.withMethod(Method.HEAVY_VALUES, Recipe.HEAVY_SHARE).withOptimizer(Optimizer.SGD));
    double share = bestHeavyShare();
    attempt(base.withMethod(Method.PLACED, 0));
    attemptEachOptimizer(base);
    // On a family too large for a full descent, the time goes to the likelier winners above.
    if (base.batchSize() * (long) base.steps() >= Recipe.STEPS) {
      attempt(base.withMethod(Method.HEAVY_VALUES, share));
      attempt(base.withMethod(Method.VALUES, 0));
    }
    double bar = Math.min(paper.scores().contraction(), countSketch.scores().contraction());
    // The luck of one placement can exceed the gap between two recipes, and is gone in the refit.
    for (int draw = 1;
        draw <= redraws() && !Methods.places(best(bar).fit().recipe().method());
        draw++) {
      LearnedRound fit = learner.placeAgain(base, training, draw);
      tried.merge(
          fit.recipe(),
          ScoredRound.on(validation, fit),
          BinaryOperator.minBy(ScoredRound.BEST_FIRST));
    }
    return best(bar);
  }

  private int redraws() {
    return training.resident() ? 3 : 0;
  }

  private ScoredRound best(double highestContraction) {
    return tried.values().stream()
        .filter(judged -> judged.scores().contraction() <= highestContraction)
        .min(ScoredRound.BEST_FIRST)
        .orElseThrow();
  }

  private double bestHeavyShare() {
    List<ScoredRound> results = new ArrayList<>();
    Double given = settings.learning().heavyShare();
    for (double share : given == null ? HEAVY_SHARES : List.of(given)) {
      results.add(attempt(base.withMethod(Method.HEAVY, share)));
    }
    return Collections.min(results, ScoredRound.BEST_FIRST).fit().recipe().heavyShare();
  }

  private List<ScoredRound> attemptEachOptimizer(Recipe recipe) {
    boolean open =
        settings.learning().optimizer() == null && settings.learning().learningRate() == null;
    return open
        ? List.of(attempt(recipe), attempt(recipe.withOptimizer(Optimizer.SGD)))
        : List.of(attempt(recipe));
  }

  private ScoredRound attempt(Recipe recipe) {
    return tried.computeIfAbsent(
        recipe,
        unused ->
            ScoredRound.on(validation, learner.learn(recipe, training, validation, "trying ")));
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
