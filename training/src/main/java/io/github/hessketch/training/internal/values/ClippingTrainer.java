package io.github.hessketch.training.internal.values;

import ai.djl.Model;
import ai.djl.ndarray.NDArray;
import ai.djl.nn.Parameter;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.GradientCollector;
import ai.djl.training.Trainer;
import ai.djl.training.TrainingConfig;
import ai.djl.training.dataset.Batch;
import ai.djl.training.optimizer.Optimizer;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.Torch;

/** DJL's trainer with a step that takes float64, clips a long gradient and drops a broken one. */
final class ClippingTrainer extends Trainer {
  /** The loss has a pole where the sketch loses rank, and a gradient near it would throw v away. */
  private static final double LONGEST_GRADIENT = 1;

  private final Parameter parameter;
  private final Optimizer optimizer;
  private boolean updated;

  ClippingTrainer(Model model, TrainingConfig config, Parameter parameter) {
    super(model, config);
    this.parameter = parameter;
    optimizer = config.getOptimizer();
  }

  NDArray values() {
    return parameter.getArray();
  }

  /** Returns the batch's mean loss, and leaves its gradient on v. */
  double backward(Batches batches, Batch batch) {
    synchronized (Torch.COLLECTOR_LOCK) {
      try (GradientCollector collector = newGradientCollector()) {
        return batches.backward(this, collector, batch);
      }
    }
  }

  @Override
  public void step() {
    try (NDArray gradient = values().getGradient()) {
      double length = Vectors.norm(Tensors.download(gradient));
      updated = Double.isFinite(length);
      if (!updated) {
        // The collector's own zeroGradients subtracts, which keeps NaN.
        JniUtils.zeroGrad((PtNDArray) values());
        return;
      }
      if (length > LONGEST_GRADIENT) {
        gradient.muli(LONGEST_GRADIENT / length);
      }
      optimizer.update(parameter.getId(), values(), gradient);
    }
  }

  /** Returns whether the last step changed v. */
  boolean updated() {
    return updated;
  }
}
