package io.github.hessketch.training.evaluation;

import static io.github.hessketch.training.evaluation.internal.report.NumberText.brief;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.duration;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.percent;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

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
    /** The learned sketch takes the fewest passes of any sketch, and the least time of all. */
    PAYS,
    /** It takes fewer passes than every random sketch, but another method is as fast. */
    SAVES_PASSES_ONLY,
    /** A random sketch does as well, or the guard mostly replaces the learned one. */
    DOES_NOT_PAY,
    /** It looks good, but on problems that it was fitted to. */
    INCONCLUSIVE
  }

  static Verdict of(Score learned, List<Score> randoms, Score direct) {
    if (learned.fallbacks() >= 0.5 || learned.unconverged() > direct.unconverged() + 0.1) {
      return unsuited(learned);
    }
    Score rival = least(randoms.stream(), score -> score.passes().median());
    String passes =
        "The learned sketch takes "
            + brief(learned.passes().median())
            + " passes; the best random sketch, "
            + rival.method()
            + ", takes "
            + brief(rival.passes().median())
            + ".";
    if (!(learned.passes().median() < rival.passes().median())) {
      return new Verdict(Kind.DOES_NOT_PAY, "Learning does not pay here. " + passes);
    }
    Score fastest =
        least(Stream.concat(randoms.stream(), Stream.of(direct)), s -> s.seconds().median());
    String times =
        " It solves in "
            + duration(learned.seconds().median())
            + ", against "
            + duration(fastest.seconds().median())
            + " for "
            + (fastest.equals(direct) ? "the direct solve." : fastest.method() + ".");
    return CLEAR_LEAD * learned.seconds().median() <= fastest.seconds().median()
        ? new Verdict(Kind.PAYS, "Learning pays here. " + passes + times)
        : new Verdict(
            Kind.SAVES_PASSES_ONLY,
            "Learning saves passes here, but does not pay in time. " + passes + times);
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

  private static Score least(Stream<Score> scores, ToDoubleFunction<Score> figure) {
    return scores
        .min(Comparator.comparingDouble(figure).thenComparingDouble(s -> s.seconds().median()))
        .orElseThrow();
  }

  @Override
  public String toString() {
    return explanation;
  }
}
