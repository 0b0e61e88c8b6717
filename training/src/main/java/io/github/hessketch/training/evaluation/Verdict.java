package io.github.hessketch.training.evaluation;

import static io.github.hessketch.training.evaluation.internal.report.NumberText.brief;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.count;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.duration;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.percent;

import io.github.hessketch.models.internal.SketchNames;
import io.github.hessketch.training.evaluation.internal.Baselines;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Whether learning pays on the evaluated problems.
 *
 * @param kind the finding
 * @param explanation the finding in words, with the figures behind it
 */
public record Verdict(Kind kind, String explanation) {
  /** A smaller lead in wall time than this is within the noise of a timing. */
  private static final double CLEAR_LEAD = 1.05;

  /** The possible findings. */
  public enum Kind {
    /**
     * The learned sketch takes fewer passes than random ones of its size, and the least time of
     * all.
     */
    PAYS,
    /**
     * It takes fewer passes than every random sketch of its size, but another method is as fast.
     */
    SAVES_PASSES_ONLY,
    /** A random sketch of its size does as well, or the guard mostly replaces the learned one. */
    DOES_NOT_PAY,
    /** It looks good, but on problems that it was fitted to. */
    INCONCLUSIVE
  }

  /** Takes the scores with the learned sketch's first and the direct solve's last. */
  static Verdict of(List<Score> scores, double trainingSeconds) {
    Score learned = scores.get(0);
    Score direct = scores.get(scores.size() - 1);
    if (replaced(learned) || learned.unconverged() > direct.unconverged() + 0.1) {
      return unsuited(learned);
    }
    // The passes of a sketch that the guard replaced are those of another method.
    Score rival =
        scores.stream()
            .skip(1)
            .filter(score -> SketchNames.RANDOM.contains(score.method()))
            .min(
                Comparator.comparing(Verdict::replaced)
                    .thenComparingDouble(score -> score.passes().median())
                    .thenComparingDouble(score -> score.seconds().median()))
            .orElseThrow();
    String passes =
        "The learned sketch takes "
            + brief(learned.passes().median())
            + " passes; the best random sketch of its size, "
            + rival.method()
            + (replaced(rival)
                ? ", is so poor that the guard replaces it."
                : ", takes " + brief(rival.passes().median()) + ".");
    if (!replaced(rival) && !(learned.passes().median() < rival.passes().median())) {
      return new Verdict(Kind.DOES_NOT_PAY, "Learning does not pay here. " + passes);
    }
    Score fastest = fastestRival(scores);
    String times =
        " It solves in "
            + duration(learned.seconds().median())
            + ", against "
            + duration(fastest.seconds().median())
            + " for the fastest other way, "
            + inWords(fastest.method())
            + ".";
    if (CLEAR_LEAD * learned.seconds().median() > fastest.seconds().median()) {
      return new Verdict(
          Kind.SAVES_PASSES_ONLY,
          "Learning saves passes here, but does not pay in time. " + passes + times);
    }
    boolean known = trainingSeconds > 0;
    String repayment =
        (known ? " The " + duration(trainingSeconds) : " Each second")
            + " of training is repaid after "
            + count(solvesToRepay(known ? trainingSeconds : 1, scores), "solve.", "solves.");
    return new Verdict(Kind.PAYS, "Learning pays here. " + passes + times + repayment);
  }

  static long solvesToRepay(double trainingSeconds, List<Score> scores) {
    double saved = fastestRival(scores).seconds().median() - scores.get(0).seconds().median();
    return (long) Math.ceil(trainingSeconds / saved);
  }

  private static Score fastestRival(List<Score> scores) {
    return Collections.min(
        scores.subList(1, scores.size()),
        Comparator.comparingDouble(score -> score.seconds().median()));
  }

  private static boolean replaced(Score score) {
    return score.fallbacks() >= 0.5;
  }

  private static String inWords(String method) {
    return switch (method) {
      case Baselines.DIRECT -> "the direct solve";
      case Baselines.AUTO -> "the solver's own choice";
      case Baselines.BEST_RANDOM -> "a random sketch of the best size";
      default -> method;
    };
  }

  /** A failure on the training problems stands; a success there shows nothing. */
  Verdict onTrainingProblems(Map<String, String> provenance) {
    if (kind == Kind.DOES_NOT_PAY) {
      return this;
    }
    String learned = provenance.get("validation_contraction");
    String random = provenance.get("countsketch_contraction");
    String heldOut =
        learned == null || random == null
            ? ""
            : " While they were held out, its contraction was "
                + rounded(learned)
                + ", against "
                + rounded(random)
                + " for CountSketch.";
    return new Verdict(
        Kind.INCONCLUSIVE,
        "No verdict: the sketch was fitted to these very problems, so the figures flatter it."
            + heldOut
            + " Evaluate on later data, or train with --no-refit and some validation problems.");
  }

  private static String rounded(String number) {
    try {
      return brief(Double.parseDouble(number));
    } catch (NumberFormatException foreign) {
      return "unknown";
    }
  }

  private static Verdict unsuited(Score learned) {
    return new Verdict(
        Kind.DOES_NOT_PAY,
        "Learning does not pay here. The learned sketch does not suit these problems: the guard"
            + " replaced it in "
            + percent(learned.fallbacks())
            + " of the solves, and "
            + percent(learned.unconverged())
            + " did not converge. Train on data like this.");
  }

  @Override
  public String toString() {
    return explanation;
  }
}
