package io.github.hessketch.training.internal.values;

import ai.djl.Device;
import ai.djl.Model;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.DefaultTrainingConfig;
import ai.djl.training.optimizer.Adam;
import ai.djl.training.tracker.Tracker;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.Devices;
import io.github.hessketch.training.internal.torch.ResumableAdam;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.ThreadSettings;
import io.github.hessketch.training.internal.torch.Torch;
import java.util.ArrayDeque;
import java.util.Deque;

/** The DJL objects of one descent, all on one device. Closing it frees their native memory. */
final class Pipeline implements AutoCloseable {
  /** Below this many entries in a sketched matrix, the engine's threads only get in the way. */
  private static final double SMALL_SKETCH = 1e5;

  final ClippingTrainer trainer;
  final Batches batches;

  private final DescentState descent;
  private final Tensors tensors;
  private final NDList moments = new NDList();
  private final Deque<Runnable> closers = new ArrayDeque<>();

  Pipeline(Corpus corpus, DescentState descent, String device, Tensors tensors) {
    this.descent = descent;
    this.tensors = tensors;
    try {
      double entries = (double) descent.start.sketchRows * corpus.columns();
      closers.push(new ThreadSettings(entries < SMALL_SKETCH)::close);
      Model model = Torch.engine().newModel("sketch", Devices.of(device));
      closers.push(model::close);
      NDManager manager = model.getNDManager();
      SketchBlock block = new SketchBlock(descent, manager, tensors);
      closers.push(block::close);
      SketchLoss loss = new SketchLoss(descent.recipe.objective(), manager);
      closers.push(loss::close);
      descent.moments.forEach(
          moment -> moments.add(tensors.upload(manager, moment, moment.length)));
      model.setBlock(block);
      model.setDataType(tensors.type());
      DefaultTrainingConfig config =
          new DefaultTrainingConfig(loss)
              .optOptimizer(optimizer())
              .optDevices(new Device[] {manager.getDevice()});
      trainer = new ClippingTrainer(model, config, block.parameter());
      closers.push(trainer::close);
      trainer.initialize(new Shape(corpus.rows(), -1, corpus.columns()), new Shape(corpus.rows()));
      batches =
          holds(manager.getDevice(), corpus)
              ? new ResidentBatches(corpus, descent, manager, tensors)
              : new StreamedBatches(corpus, descent, block, manager, tensors);
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private boolean holds(Device device, Corpus corpus) {
    if (!device.isGpu()) {
      return corpus.resident();
    }
    int bytes = tensors.type().getNumOfBytes();
    return corpus.dense() && ResidentBatches.fit(corpus, descent, bytes, Devices.freeBytes(device));
  }

  private ai.djl.training.optimizer.Optimizer optimizer() {
    Recipe recipe = descent.recipe;
    int before = descent.step;
    return switch (recipe.optimizer()) {
      case SGD ->
          ai.djl.training.optimizer.Optimizer.sgd()
              .setLearningRateTracker(Tracker.fixed((float) recipe.learningRate()))
              .build();
      case ADAM -> {
        Tracker rate = step -> (float) recipe.rateAt(step);
        yield new ResumableAdam(
            Adam.builder().optLearningRateTracker(rate).optBeginNumUpdate(before), moments);
      }
    };
  }

  /**
   * Brings the descent up to date with the device, and returns the first step that is new to it.
   */
  int readBack() {
    int firstNewStep = descent.step + 1;
    trainer.readLog(tensors, descent);
    descent.parameters = tensors.download(trainer.parameters());
    descent.moments = moments.stream().map(tensors::download).toList();
    return firstNewStep;
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
