package io.github.hessketch.training.internal.journal;

import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.values.DescentObserver;
import java.time.Duration;
import java.util.List;
import java.util.function.BiPredicate;

/** Validates a descent now and then, stops it if it is told to, and writes journal and progress. */
public final class Monitor implements DescentObserver {
  private static final int MOST_VALIDATIONS = 25;
  private static final Duration BETWEEN_REPORTS = Duration.ofMillis(250);

  /**
   * What a descent is validated on, and whether it goes on.
   *
   * @param hopeless takes the scores so far, and the number of validations to come
   */
  public record Referee(
      List<WhitenedProblem> validation, BiPredicate<double[], Integer> hopeless) {}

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
    Recipe recipe = descent.recipe;
    // Between two validations, train on at least twice as many problems as they look at.
    int cheapEnough = 2 * referee.validation().size() / recipe.batchSize();
    interval = Math.max(1, Math.max(recipe.steps() / MOST_VALIDATIONS, cheapEnough));
  }

  @Override
  public boolean wants(int step) {
    return validates(step)
        || journal.checkpointDue(step)
        || System.nanoTime() - reportedNanos > BETWEEN_REPORTS.toNanos();
  }

  private boolean validates(int step) {
    return !referee.validation().isEmpty()
        && (step % interval == 0 || step == descent.recipe.stopStep());
  }

  @Override
  public void caughtUp(int firstNewStep) {
    int last = descent.step;
    SketchScores scores = validates(last) ? validate() : null;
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

  private SketchScores validate() {
    SketchScores scores = new SketchScores(descent.current(), referee.validation());
    descent.offer(scores.score());
    if (referee
        .hopeless()
        .test(descent.scores(), (descent.recipe.stopStep() - descent.step) / interval)) {
      descent.stop();
    }
    return scores;
  }
}
