package io.github.hessketch.training.internal.choice;

import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.corpus.SketchScores;
import java.util.Comparator;

/** A learned round with its scores on the validation problems. */
public record ScoredRound(LearnedRound fit, SketchScores scores) {
  static final Comparator<ScoredRound> BEST_FIRST =
      Comparator.comparingDouble(judged -> judged.scores().score());
}
