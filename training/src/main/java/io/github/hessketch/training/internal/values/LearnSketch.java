package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.training.loss.Loss;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.corpus.Corpus;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 1 of the paper: keep the positions p, and move the values v down the gradient of the
 * mean loss over random batches of training matrices.
 *
 * <p>Unlike the paper, it works on each matrix's orthonormal basis U, which leaves the loss as it
 * is; it clips the gradient to length 1; and it takes a gradient that is not finite for zero. See
 * also {@link Recipe#flipChance}.
 */
public final class LearnSketch {
  private LearnSketch() {}

  /** Takes the steps that {@code descent} has left, on the user's loss if there is one. */
  public static void run(
      Corpus training,
      DescentState descent,
      Bases bases,
      @Nullable Loss custom,
      DescentObserver observer) {
    bases.withinMemory(
        () -> {
          try (Pipeline pipeline = new Pipeline(training, descent, bases, custom)) {
            descend(pipeline, descent, observer);
          }
          return null;
        });
  }

  private static void descend(Pipeline pipeline, DescentState descent, DescentObserver observer) {
    for (int step = descent.step + 1; !descent.finished(); step++) {
      Threads.checkInterrupt();
      try (Batches.Draw batch = pipeline.batches.draw(step)) { // sample a batch
        NDArray loss = pipeline.batches.backward(batch); // form SU, differentiate L
        pipeline.trainer.step(loss); // v <- v - rate * dL/dv
      }
      boolean last = step == descent.recipe.stopStep() || descent.outOfTime();
      if (last || observer.wants(step) || pipeline.trainer.logIsFull()) {
        int firstNewStep = pipeline.readBack();
        if (last) {
          descent.stop();
        }
        observer.caughtUp(firstNewStep);
      }
    }
  }
}
