package io.github.hessketch.training.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.evaluation.Verdict.Kind;
import io.github.hessketch.training.evaluation.internal.Statistics;
import io.github.hessketch.training.evaluation.internal.measure.Contender;
import io.github.hessketch.training.evaluation.internal.measure.RandomSearch;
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

  /** The learned sketch takes 5 s, and the fastest other way is best-random or the 9 s of sjlt. */
  @ParameterizedTest
  @CsvSource({
    "61,  7,  false, 31",
    "60,  7,  false, 30",
    "0.1, 7,  false, 1",
    "61,  20, false, 16",
    "NaN, 7,  false, null",
    "61,  4,  false, null",
    "61,  7,  true,  null"
  })
  void trainingIsRepaidByTheLeadOverTheFastestOtherWay(
      double trainingSeconds, double bestRandomSeconds, boolean seen, String solves) {
    Evaluation.Setting setting =
        new Evaluation.Setting(
            new Evaluation.Tested(3, 2, 1, Loss.SQUARED, seen),
            2,
            1,
            new Contender.Rules(7, 1e-10, 1),
            new RandomSearch.Candidate(2, 48, 16),
            trainingSeconds);
    List<Score> scores =
        List.of(
            score("learned", 8, 5, 0),
            score("sjlt", 12, 9, 0),
            score("best-random", 6, bestRandomSeconds, 0),
            score("direct", 3, 20, 0));
    LearnedSketch sketch = LearnedSketch.of(2, new int[][] {{0, 1}}, new double[][] {{1, 1}});
    JsonObject json =
        JsonParser.parseString(new Evaluation(sketch, setting, scores, List.of()).toJson())
            .getAsJsonObject();
    assertThat(json.get("repaid_after_solves")).hasToString(solves);
    assertThat(json.get("best_random"))
        .isEqualTo(JsonParser.parseString("{nonzeros: 2, sketch_rows: 48, kept_rows: 16}"));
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
