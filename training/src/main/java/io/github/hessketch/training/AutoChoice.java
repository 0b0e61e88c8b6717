package io.github.hessketch.training;

import io.github.hessketch.models.LearnedSketch;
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
final class AutoChoice {
  private static final List<Double> HEAVY_SHARES = List.of(0.1, 0.3, 0.5, 0.7);

  private final Settings settings;
  private final Recipe base;
  private final Learner learner;
  private final Corpus training;
  private final List<Hessian> validation;
  private final Map<Recipe, Judged> tried = new LinkedHashMap<>();

  AutoChoice(
      Settings settings, Recipe base, Learner learner, Corpus training, List<Hessian> validation) {
    this.settings = settings;
    this.base = base;
    this.learner = learner;
    this.training = training;
    this.validation = validation;
  }

  /** Returns the recipe that the others vary, and that serves when nothing can be validated. */
  static Recipe base(Settings settings, Workload workload) {
    int batchSize =
        Objects.requireNonNullElse(settings.batchSize(), workload.affordableBatchSize());
    int steps = Objects.requireNonNullElse(settings.steps(), workload.affordableSteps(batchSize));
    LearnedSketch init = settings.init();
    Method method = init == null ? Method.PLACED_VALUES : Provenance.methodToFineTune(init);
    return Recipe.of(method, settings).withLength(batchSize, steps);
  }

  /** Returns the best by score among those whose median is no worse than either baseline's. */
  Judged choose(Judged countSketch) {
    if (settings.init() != null) {
      return Collections.min(attemptEachOptimizer(base), Judged.BEST_FIRST);
    }
    tried.put(countSketch.fit().recipe(), countSketch);
    Judged paper =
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
    for (int draw = 1; draw <= redraws() && !best(bar).fit().recipe().method().places(); draw++) {
      Fit fit = learner.placeAgain(base, training, draw);
      tried.merge(
          fit.recipe(), Judged.on(validation, fit), BinaryOperator.minBy(Judged.BEST_FIRST));
    }
    return best(bar);
  }

  private int redraws() {
    return training.resident() ? 3 : 0;
  }

  private Judged best(double highestContraction) {
    return tried.values().stream()
        .filter(judged -> judged.scores().contraction() <= highestContraction)
        .min(Judged.BEST_FIRST)
        .orElseThrow();
  }

  private double bestHeavyShare() {
    List<Judged> results = new ArrayList<>();
    Double given = settings.heavyShare();
    for (double share : given == null ? HEAVY_SHARES : List.of(given)) {
      results.add(attempt(base.withMethod(Method.HEAVY, share)));
    }
    return Collections.min(results, Judged.BEST_FIRST).fit().recipe().heavyShare();
  }

  private List<Judged> attemptEachOptimizer(Recipe recipe) {
    boolean open = settings.optimizer() == null && settings.learningRate() == null;
    return open
        ? List.of(attempt(recipe), attempt(recipe.withOptimizer(Optimizer.SGD)))
        : List.of(attempt(recipe));
  }

  private Judged attempt(Recipe recipe) {
    return tried.computeIfAbsent(
        recipe,
        unused -> Judged.on(validation, learner.learn(recipe, training, validation, "trying ")));
  }

  /** Returns each recipe that was tried, by name, with its median contraction. */
  Map<String, Double> contractions() {
    Map<String, Double> figures = new LinkedHashMap<>();
    tried.forEach(
        (recipe, judged) ->
            figures.put(
                recipe.isCountSketch() ? "countsketch" : recipe.toString(),
                judged.scores().contraction()));
    return figures;
  }
}
