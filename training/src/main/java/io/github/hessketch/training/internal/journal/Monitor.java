package io.github.hessketch.training.internal.journal;

import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.values.Bases;
import io.github.hessketch.training.internal.values.DescentObserver;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Validates a descent now and then, stops it if it is told to, and writes journal and progress. */
public final class Monitor implements DescentObserver {
  private static final int MOST_INTERVALS = 16;
  private static final int FEWEST_INTERVALS = 8;

  /** Validating a problem costs three visits or so, which this keeps to a seventh of the time. */
  private static final int VISITS_PER_VALIDATION = 20;

  private static final Duration BETWEEN_REPORTS = Duration.ofMillis(250);

  /** What a descent is validated on, where, and whether it is then given up. */
  public record Referee(
      List<WhitenedProblem> validation, Bases bases, Predicate<DescentState> hopeless) {}

  private final DescentState descent;
  private final Referee referee;
  private final int round;
  private final Stage stage;
  private final Journal journal;
  private final int interval;
  private long reportedNanos = System.nanoTime();

  public Monitor(DescentState descent, Referee referee, int round, Stage stage, Journal journal) {
    this.descent = descent;
    this.referee = referee;
    this.round = round;
    this.stage = stage;
    this.journal = journal;
    int steps = descent.recipe.steps();
    int cheap = VISITS_PER_VALIDATION * referee.validation().size() / descent.recipe.batchSize();
    interval =
        Math.max(1, Math.max(steps / MOST_INTERVALS, Math.min(steps / FEWEST_INTERVALS, cheap)));
  }

  @Override
  public boolean wants(int step) {
    return validates(step)
        || journal.checkpointDue(step)
        || System.nanoTime() - reportedNanos > BETWEEN_REPORTS.toNanos();
  }

  /** The two early checks show within the first interval whether there is anything to learn. */
  private boolean validates(int step) {
    return !referee.validation().isEmpty()
        && (step % interval == 0 || step == interval / 2 || step == interval / 4);
  }

  @Override
  public void caughtUp(int firstNewStep) {
    int last = descent.step;
    SketchScores scores = validates(last) || descent.finished() ? validate(true) : null;
    if (scores != null && referee.hopeless().test(descent)) {
      descent.stop();
    }
    if (referee.validation().isEmpty()) {
      descent.keep();
    }
    for (int step = firstNewStep; step <= last; step++) {
      journal.log(descent, step, round, stage.name(), step == last ? scores : null);
      if (step == last) {
        journal.saveIfDue(descent);
      }
      stage.report(step, descent.finished() ? last : descent.recipe.stopStep(), descent.loss(step));
    }
    reportedNanos = System.nanoTime();
  }

  /** Records the current values' scores and returns them, if there are problems to validate on. */
  public @Nullable SketchScores validate(boolean mayKeep) {
    if (referee.validation().isEmpty()) {
      return null;
    }
    SketchScores scores = referee.bases().scores(descent.current(), referee.validation());
    descent.offer(mayKeep ? scores.score() : Double.POSITIVE_INFINITY, scores.contraction());
    return scores;
  }
}
