package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.loss.Loss;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.torch.TorchScript;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SketchObjective} as a DJL loss. The prediction is SU, and the label is {@link
 * Basis#label}.
 */
final class SketchLoss extends Loss {
  private final TorchScript script;
  private final @Nullable Loss custom;

  /** Takes the name of the script for matrix products. */
  SketchLoss(SketchObjective objective, @Nullable Loss custom, NDManager manager, String product) {
    super(objective.toString());
    this.custom = custom;
    script =
        objective == SketchObjective.MOMENTS
            ? new TorchScript(manager, "moments", product)
            : new TorchScript(manager, objective.toString());
  }

  @Override
  public NDArray evaluate(NDList labels, NDList predictions) {
    NDList results = script.applyAll(predictions.singletonOrThrow(), labels.singletonOrThrow());
    if (custom == null) {
      return results.singletonOrThrow();
    }
    return custom.evaluate(new NDList(results.get(1)), new NDList(results.get(0))).mean();
  }
}
