package io.github.hessketch.training;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A learned round with its scores on the validation problems. */
record Judged(Fit fit, Scores scores) {
  static final Comparator<Judged> BEST_FIRST =
      Comparator.comparingDouble(judged -> judged.scores().score());

  private static final int COUNT_SKETCH_DRAWS = 5;

  static Judged on(List<Hessian> validation, Fit fit) {
    return new Judged(fit, new Scores(fit.round(), validation));
  }

  /** Returns the middle one of a few CountSketches, since one draw may be lucky or unlucky. */
  static Judged countSketch(List<Hessian> validation, int rows, int sketchRows, Settings settings) {
    Recipe recipe = Recipe.of(Method.VALUES, settings).stoppedAt(0);
    return IntStream.range(0, COUNT_SKETCH_DRAWS)
        .mapToObj(k -> HeavyRows.countSketch(rows, sketchRows, Seeds.random(~settings.seed(), k)))
        .map(round -> on(validation, new Fit(recipe, round, Optional.empty())))
        .sorted(Comparator.comparingDouble(judged -> judged.scores().contraction()))
        .toList()
        .get(COUNT_SKETCH_DRAWS / 2);
  }
}
