package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.training.dataset.Batch;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.Tensors;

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

  /** Takes the steps that {@code descent} has left, starting from its p and v. */
  public static void run(
      Corpus training,
      DescentState descent,
      String device,
      Tensors tensors,
      DescentObserver observer) {
    try (Pipeline pipeline = new Pipeline(training, descent, device, tensors)) {
      ClippingTrainer trainer = pipeline.trainer;
      for (int step = descent.step + 1; !descent.finished(); step++) {
        Threads.checkInterrupt();
        try (Batch batch = pipeline.batches.draw(step)) { // sample a batch
          NDArray loss = pipeline.batches.backward(trainer, batch); // form SU, differentiate L
          trainer.step(loss); // v <- v - rate * dL/dv
        }
        if (observer.wants(step) || step == descent.recipe.stopStep() || trainer.logIsFull()) {
          observer.caughtUp(pipeline.readBack());
        }
      }
    }
  }
}
