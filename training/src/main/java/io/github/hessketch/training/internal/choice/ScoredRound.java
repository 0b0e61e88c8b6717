package io.github.hessketch.training.internal.choice;

import io.github.hessketch.training.Method;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.positions.HeavyRows;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A learned round with its scores on the validation problems. */
public record ScoredRound(LearnedRound fit, SketchScores scores) {
  static final Comparator<ScoredRound> BEST_FIRST =
      Comparator.comparingDouble(judged -> judged.scores().score());

  private static final int COUNT_SKETCH_DRAWS = 5;

  public static ScoredRound on(List<WhitenedProblem> validation, LearnedRound fit) {
    return new ScoredRound(fit, new SketchScores(fit.round(), validation));
  }

  /** Returns the middle one of a few CountSketches, since one draw may be lucky or unlucky. */
  public static ScoredRound countSketch(
      List<WhitenedProblem> validation, Workload workload, TrainingOptions settings) {
    Recipe recipe = Recipe.of(Method.VALUES, settings.learning()).stoppedAt(0);
    int draws = workload.affordsLongShots() ? COUNT_SKETCH_DRAWS : 1;
    return IntStream.range(0, draws)
        .mapToObj(
            k ->
                HeavyRows.countSketch(
                    workload.rows(), workload.sketchRows(), Seeds.random(~settings.seed(), k)))
        .map(round -> on(validation, new LearnedRound(recipe, round, Optional.empty())))
        .sorted(Comparator.comparingDouble(judged -> judged.scores().contraction()))
        .toList()
        .get(draws / 2);
  }
}
