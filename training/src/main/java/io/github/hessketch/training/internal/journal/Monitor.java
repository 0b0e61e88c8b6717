package io.github.hessketch.training.internal.journal;

import ai.djl.training.Trainer;
import ai.djl.training.listener.TrainingListenerAdapter;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import java.util.List;

/** After each step: validates now and then, writes the journal, and reports progress. */
public final class Monitor extends TrainingListenerAdapter {
  private static final int MOST_VALIDATIONS = 25;

  private final DescentState descent;
  private final List<WhitenedProblem> validation;
  private final int round;
  private final Stage stage;
  private final Journal journal;
  private final int interval;

  public Monitor(
      DescentState descent,
      List<WhitenedProblem> validation,
      int round,
      Stage stage,
      Journal journal) {
    this.descent = descent;
    this.validation = validation;
    this.round = round;
    this.stage = stage;
    this.journal = journal;
    Recipe recipe = descent.recipe;
    // Between two validations, train on at least twice as many problems as they look at.
    int cheapEnough = 2 * validation.size() / recipe.batchSize();
    interval = Math.max(1, Math.max(recipe.steps() / MOST_VALIDATIONS, cheapEnough));
  }

  @Override
  public void onTrainingBatch(Trainer trainer, BatchData batch) {
    SketchScores scores = null;
    if (validation.isEmpty()) {
      descent.offer(0);
    } else if (descent.step % interval == 0 || descent.finished()) {
      scores = new SketchScores(descent.current(), validation);
      descent.offer(scores.score());
    }
    journal.afterStep(descent, round, stage.name(), scores);
    stage.report(descent.step, descent.recipe.stopStep(), descent.lastLoss());
  }
}
