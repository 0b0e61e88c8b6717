package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.loss.Loss;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.torch.TorchScript;

/**
 * An {@link SketchObjective} as a DJL loss. The prediction is (SU)'SU, the label {@link
 * WhitenedProblem#unsketched}.
 */
final class SketchLoss extends Loss implements AutoCloseable {
  private final TorchScript script;

  SketchLoss(SketchObjective objective, NDManager manager) {
    super(objective.toString());
    script = new TorchScript(objective + ".script", manager);
  }

  @Override
  public NDArray evaluate(NDList labels, NDList predictions) {
    return script.apply(predictions.singletonOrThrow(), labels.singletonOrThrow());
  }

  @Override
  public void close() {
    script.close();
  }
}
