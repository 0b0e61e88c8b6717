package io.github.hessketch.training.internal.values;

import ai.djl.Model;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Parameter;
import ai.djl.training.Trainer;
import ai.djl.training.TrainingConfig;
import ai.djl.training.optimizer.Optimizer;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.TorchScript;

/**
 * DJL's trainer with a step that takes float64, clips a long gradient and drops a broken one. The
 * step transfers nothing: it leaves its loss in a log on the device.
 */
final class ClippingTrainer extends Trainer {
  /** The steps that the log holds. Each has two numbers. */
  private static final int LOGGED_STEPS = 1024;

  private final Parameter parameter;
  private final Optimizer optimizer;
  private final TorchScript clip;
  private final NDArray log;
  private int logged;

  ClippingTrainer(Model model, TrainingConfig config, Parameter parameter) {
    super(model, config);
    this.parameter = parameter;
    optimizer = config.getOptimizer();
    clip = new TorchScript(getManager(), "clip");
    log = getManager().zeros(new Shape(2L * LOGGED_STEPS), model.getDataType());
  }

  NDArray parameters() {
    return parameter.getArray();
  }

  /** Takes a step down the gradient that this loss has left on the parameters. */
  void step(NDArray loss) {
    try (NDArray gradient = parameters().getGradient()) {
      clip.apply(Tensors.window(loss.getManager(), log, 2L * logged++, 2), loss, gradient);
      optimizer.update(parameter.getId(), parameters(), gradient);
    }
  }

  boolean logIsFull() {
    return logged == LOGGED_STEPS;
  }

  /** Empties the log into the descent. */
  void readLog(Tensors tensors, DescentState descent) {
    double[] entries = tensors.download(log);
    for (int k = 0; k < logged; k++) {
      descent.advance(entries[2 * k], entries[2 * k + 1] == 1);
    }
    logged = 0;
  }
}
