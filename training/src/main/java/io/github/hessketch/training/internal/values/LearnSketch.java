package io.github.hessketch.training.internal.values;

import ai.djl.training.dataset.Batch;
import ai.djl.training.listener.TrainingListener;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.corpus.Corpus;
import java.util.List;

/**
 * Algorithm 1 of the paper: keep the positions p, and move the values v down the gradient of the
 * mean loss over random batches of training matrices.
 *
 * <p>Unlike the paper, it works on each matrix's orthonormal basis U, which leaves the loss as it
 * is; it clips the gradient to length 1; and it skips a step whose gradient is not finite. See also
 * {@link Recipe#flipChance}.
 */
public final class LearnSketch {
  private LearnSketch() {}

  /** Takes the steps that {@code descent} has left, starting from its p and v. */
  public static void run(
      Corpus training,
      DescentState descent,
      String device,
      Precision precision,
      List<TrainingListener> listeners) {
    try (Pipeline pipeline = new Pipeline(training, descent, device, precision, listeners)) {
      ClippingTrainer trainer = pipeline.trainer;
      for (Batch batch : pipeline.batches.getData(trainer.getManager())) { // sample a batch
        try (batch) {
          Threads.checkInterrupt();
          double loss = trainer.backward(pipeline.batches, batch); // form SU, differentiate L
          trainer.step(); // v <- v - rate * dL/dv
          pipeline.record(batch, loss);
        }
      }
    }
  }
}
