package io.github.hessketch.training.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.training.evaluation.Verdict.Kind;
import io.github.hessketch.training.evaluation.internal.Statistics;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  /** The random sketches take 12 passes in 9 s and 15 passes in 8 s. */
  @ParameterizedTest
  @CsvSource({
    "8,  5,   0,   20, PAYS,              for countsketch",
    "8,  5,   0,   2,  SAVES_PASSES_ONLY, for the direct solve",
    "8,  7.9, 0,   20, SAVES_PASSES_ONLY, does not pay in time",
    "12, 5,   0,   20, DOES_NOT_PAY,      'sjlt, takes 12'",
    "8,  5,   0.6, 20, DOES_NOT_PAY,      replaced it in 60%"
  })
  void saysWhenLearningDoesNotPay(
      double passes, double seconds, double fallbacks, double direct, Kind kind, String words) {
    Verdict verdict =
        Verdict.of(
            score("learned", passes, seconds, fallbacks),
            List.of(score("sjlt", 12, 9, 0), score("countsketch", 15, 8, 0)),
            score("direct", 3, direct, 0));
    assertThat(verdict.kind()).isEqualTo(kind);
    assertThat(verdict.explanation()).contains(words);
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
