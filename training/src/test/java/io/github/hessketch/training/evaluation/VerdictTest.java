package io.github.hessketch.training.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.training.evaluation.Verdict.Kind;
import io.github.hessketch.training.evaluation.internal.Statistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  /** The random sketches of the same size take 12 passes in 9 s and 15 passes in 8 s. */
  @ParameterizedTest
  @CsvSource({
    "8,  5,   0,   20, 20, 20, PAYS,              '8 s for the fastest other way, countsketch'",
    "8,  5,   0,   7,  20, 20, PAYS,              61 s of training is repaid after 31 solves",
    "8,  5,   0,   4,  20, 20, SAVES_PASSES_ONLY, a random sketch of the best size",
    "8,  5,   0,   20, 4,  20, SAVES_PASSES_ONLY, own choice",
    "8,  5,   0,   20, 20, 2,  SAVES_PASSES_ONLY, the direct solve",
    "8,  7.9, 0,   20, 20, 20, SAVES_PASSES_ONLY, does not pay in time",
    "12, 5,   0,   20, 20, 20, DOES_NOT_PAY,      'sjlt, takes 12'",
    "8,  5,   0.6, 20, 20, 20, DOES_NOT_PAY,      replaced it in 60%"
  })
  void saysWhenLearningDoesNotPay(
      double passes,
      double seconds,
      double fallbacks,
      double best,
      double auto,
      double direct,
      Kind kind,
      String words) {
    List<Score> scores =
        List.of(
            score("learned", passes, seconds, fallbacks),
            score("sjlt", 12, 9, 0),
            score("countsketch", 15, 8, 0),
            score("best-random", 6, best, 0),
            score("auto", 3, auto, 0),
            score("direct", 3, direct, 0));
    Verdict verdict = Verdict.of(scores, 61);
    assertThat(verdict.kind()).isEqualTo(kind);
    assertThat(verdict.explanation()).contains(words);
    assertThat(Verdict.of(scores, Double.NaN).explanation().contains("Each second of training"))
        .isEqualTo(kind == Kind.PAYS);
  }

  @Test
  void aReplacedSketchsPassesAreNotCountedAsItsOwn() {
    Score learned = score("learned", 8, 5, 0);
    Score replaced = score("countsketch", 6, 30, 1);
    Score direct = score("direct", 3, 20, 0);
    Verdict beside = Verdict.of(List.of(learned, replaced, score("sjlt", 12, 9, 0), direct), 61);
    assertThat(beside.explanation()).contains("pays here", "sjlt, takes 12");
    Verdict alone = Verdict.of(List.of(learned, replaced, direct), 61);
    assertThat(alone.explanation()).contains("pays here", "the guard replaces it");
  }

  private static Score score(String method, double passes, double seconds, double fallbacks) {
    return new Score(
        method,
        Statistics.spread(),
        Statistics.spread(),
        Statistics.spread(passes),
        Statistics.spread(seconds),
        fallbacks,
        0);
  }
}
