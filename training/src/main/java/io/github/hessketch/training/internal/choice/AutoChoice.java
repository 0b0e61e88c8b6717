package io.github.hessketch.training.internal.choice;

import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * {@link Method#AUTO}: learns by several recipes and chooses on the validation problems. A setting
 * that the user gave holds for every recipe but the paper's.
 */
public final class AutoChoice {
  private static final List<Double> HEAVY_SHARES = List.of(0.1, 0.3, 0.5, 0.7);
  private static final int REDRAWS = 3;

  /** A fifth off the contraction. On images, a whole descent on clusters gains a third of that. */
  private static final double CLEAR_LEAD = -Math.log(0.8);

  // Under a time limit, the shares of the remaining time: most for a descent that is likely to win.
  private static final double MAIN_SHARE = 0.7;
  private static final double LONG_SHOT_SHARE = 0.1;

  private final TrainingOptions.Learning given;
  private final Recipe base;
  private final RoundLearner learner;
  private final Corpus training;
  private final List<WhitenedProblem> validation;
  private final Map<Recipe, ScoredRound> tried = new LinkedHashMap<>();

  public AutoChoice(
      Recipe base, RoundLearner learner, Corpus training, List<WhitenedProblem> validation) {
    given = learner.settings.learning();
    this.base = base;
    this.learner = learner;
    this.training = training;
    this.validation = validation;
  }

  /** Returns the best by score among those whose median is no worse than either baseline's. */
  public ScoredRound choose(ScoredRound countSketch) {
    boolean small = learner.workload.small();
    if (learner.settings.wanted().init() != null) {
      attempt(base, MAIN_SHARE);
      if (small) {
        attemptSgd(base);
      }
      return best(1);
    }
    tried.put(countSketch.fit().recipe(), countSketch);
    double bar = countSketch.scores().contraction();
    attempt(base.withMethod(Method.PLACED, 0), 0);
    if (training.clusters()) {
      // Values may cut a clustered sketch's contraction to a quarter, so its start says little.
      attempt(base.withMethod(Method.CLUSTERED, 0), 0);
      attempt(base.withMethod(Method.CLUSTERED_VALUES, 0), MAIN_SHARE);
    }
    Recipe placed = base.withMethod(Method.PLACED_VALUES, 0);
    if (!small && !learner.bases.onGpu() && given.steps() == null) {
      // Its refit learns from the start, so the two descents share the planned steps.
      placed = placed.withLength(base.batchSize(), base.steps() / 2);
    }
    attempt(placed, best(1).fit().recipe().clusters() ? LONG_SHOT_SHARE : MAIN_SHARE / 2);
    if (small) {
      attemptSgd(
          best(1).fit().recipe().clusters() ? base.withMethod(Method.CLUSTERED_VALUES, 0) : placed);
      bar = Math.min(bar, attemptLongShots());
      // The luck of one placement can exceed the gap between two recipes, and is gone in the refit.
      for (int draw = 1; draw <= REDRAWS && leaderIsThePapers(bar); draw++) {
        LearnedRound fit = learner.placeAgain(placed, training, draw);
        tried.merge(
            fit.recipe(),
            learner.score(fit, validation),
            BinaryOperator.minBy(ScoredRound.BEST_FIRST));
      }
    }
    return best(bar);
  }

  private void attemptSgd(Recipe recipe) {
    if (given.optimizer() == null && given.learningRate() == null) {
      attempt(withSgd(recipe), LONG_SHOT_SHARE);
    }
  }

  private static Recipe withSgd(Recipe recipe) {
    return recipe.withOptimizer(Optimizer.SGD, null);
  }

  /** Tries the recipes that seldom win, and returns the contraction of the paper's. */
  private double attemptLongShots() {
    List<Double> shares = given.heavyShare() == null ? HEAVY_SHARES : List.of(given.heavyShare());
    Optional<ScoredRound> heavy =
        shares.stream()
            .flatMap(share -> attempt(base.withMethod(Method.HEAVY, share), 0).stream())
            .min(ScoredRound.BEST_FIRST);
    heavy.ifPresent(
        best ->
            attempt(
                base.withMethod(Method.HEAVY_VALUES, best.fit().recipe().heavyShare()),
                LONG_SHOT_SHARE));
    attempt(base.withMethod(Method.VALUES, 0), LONG_SHOT_SHARE);
    return attempt(
            withSgd(base.withMethod(Method.HEAVY_VALUES, Recipe.HEAVY_SHARE)), LONG_SHOT_SHARE)
        .map(papers -> papers.scores().contraction())
        .orElse(1.0);
  }

  private boolean leaderIsThePapers(double bar) {
    return !learner.time.over() && best(bar).fit().recipe().positions().fromThePaper();
  }

  private ScoredRound best(double highestContraction) {
    return tried.values().stream()
        .filter(judged -> judged.scores().contraction() <= highestContraction)
        .min(ScoredRound.BEST_FIRST)
        .orElseThrow();
  }

  /** Learns and scores a recipe, unless time is up and some learned sketch is at hand. */
  private Optional<ScoredRound> attempt(Recipe recipe, double timeShare) {
    if (learner.time.over() && tried.keySet().stream().anyMatch(one -> !one.isCountSketch())) {
      return Optional.empty();
    }
    // At their high rate, clustered values can stay level for long and gain as the rate falls. So
    // they go on for as long as clusters clearly lead. Patience costs little on a small family.
    double leader =
        tried.values().stream()
            .filter(other -> !(recipe.clusters() && other.fit().recipe().clusters()))
            .mapToDouble(other -> other.scores().score())
            .min()
            .orElse(0);
    EarlyStop stop =
        new EarlyStop(
            leader - (recipe.clusters() ? CLEAR_LEAD : 0),
            learner.workload.small() ? recipe.steps() / 4 : 0,
            learner.bases.onGpu() || recipe.clusters());
    RoundLearner.Task task = new RoundLearner.Task("trying ", validation, stop, timeShare);
    return Optional.of(
        tried.computeIfAbsent(
            recipe, unused -> learner.score(learner.learn(recipe, training, task), validation)));
  }

  /**
   * Learns again with the validation problems, since they are the latest. On a large family,
   * clusters keep their positions and go on from their values, which took most of the run to learn,
   * for a quarter of the steps.
   */
  public static LearnedRound refit(LearnedRound chosen, Corpus all, RoundLearner learner) {
    Recipe recipe = chosen.recipe();
    RoundLearner.Task task = RoundLearner.Task.unvalidated("final ", 0.8);
    if (learner.workload.small() || !recipe.clusters() || !recipe.takesSteps()) {
      return learner.learn(recipe, all, task);
    }
    Recipe shorter = recipe.gentler().withLength(recipe.batchSize(), recipe.stopStep() / 4);
    return learner.descend(chosen.round(), shorter, all, task);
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
