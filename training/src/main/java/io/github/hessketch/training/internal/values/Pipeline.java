package io.github.hessketch.training.internal.values;

import ai.djl.Device;
import ai.djl.Model;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.DefaultTrainingConfig;
import ai.djl.training.loss.Loss;
import ai.djl.training.optimizer.Adam;
import ai.djl.training.tracker.Tracker;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.ResumableAdam;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.Torch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The DJL objects of one descent, all on one device. Closing it frees their native memory. */
final class Pipeline implements AutoCloseable {
  /** A row's gradient is about as small as its leverage, so Adam's usual 1e-8 would stall it. */
  private static final float ADAM_EPSILON = 1e-12f;

  final ClippingTrainer trainer;
  final Batches batches;
  private final DescentState descent;
  private final Tensors tensors;
  private final Model model;
  private final NDList moments = new NDList();

  Pipeline(Corpus corpus, DescentState descent, Bases bases, @Nullable Loss custom) {
    this.descent = descent;
    tensors = bases.tensors;
    model = Torch.engine().newModel("sketch", bases.manager().getDevice());
    try {
      NDManager manager = model.getNDManager();
      SketchBlock block = new SketchBlock(descent, manager, bases);
      descent.moments.forEach(
          moment -> moments.add(tensors.upload(manager, moment, moment.length)));
      model.setBlock(block);
      model.setDataType(tensors.type());

      DefaultTrainingConfig config =
          new DefaultTrainingConfig(
                  new SketchLoss(descent.objective, custom, manager, bases.product()))
              .optOptimizer(optimizer())
              .optDevices(new Device[] {manager.getDevice()});
      trainer = new ClippingTrainer(model, config, block.parameter());
      trainer.initialize(new Shape(corpus.rows(), -1, corpus.columns()), new Shape(corpus.rows()));
      batches = new Batches(corpus, descent, bases, trainer, block);
    } catch (RuntimeException | Error e) {
      model.close();
      throw e;
    }
  }

  private ai.djl.training.optimizer.Optimizer optimizer() {
    Tracker rate = step -> (float) descent.rateAt(step);
    return switch (descent.recipe.optimizer()) {
      case SGD -> ai.djl.training.optimizer.Optimizer.sgd().setLearningRateTracker(rate).build();
      case ADAM ->
          new ResumableAdam(
              Adam.builder()
                  .optLearningRateTracker(rate)
                  .optEpsilon(ADAM_EPSILON)
                  .optBeginNumUpdate(descent.step),
              moments);
    };
  }

  /**
   * Brings the descent up to date with the device, and returns the first step that is new to it.
   */
  int readBack() {
    int firstNewStep = descent.step + 1;
    double[] parameters = tensors.download(trainer.parameters());
    List<double[]> current = moments.stream().map(tensors::download).toList();
    trainer.readLog(tensors, descent);
    descent.parameters = parameters;
    descent.moments = current;
    return firstNewStep;
  }

  @Override
  public void close() {
    trainer.close();
    model.close();
  }
}
