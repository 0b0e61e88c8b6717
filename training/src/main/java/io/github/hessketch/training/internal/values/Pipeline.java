package io.github.hessketch.training.internal.values;

import ai.djl.Device;
import ai.djl.Model;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.DefaultTrainingConfig;
import ai.djl.training.dataset.Batch;
import ai.djl.training.listener.TrainingListener;
import ai.djl.training.optimizer.Adam;
import ai.djl.training.tracker.Tracker;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.ResumableAdam;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.Torch;
import java.util.List;
import java.util.Map;

/** The DJL objects of one descent, all on one device. Closing it frees their native memory. */
final class Pipeline implements AutoCloseable {
  final ClippingTrainer trainer;
  final Batches batches;

  private final DescentState descent;
  private final Torch.Tuning tuning;
  private final Model model;
  private final SketchBlock block;
  private final SketchLoss loss;
  private final NDList moments = new NDList();

  Pipeline(
      Corpus corpus,
      DescentState descent,
      String device,
      Precision precision,
      List<TrainingListener> listeners) {
    this.descent = descent;
    Tensors tensors = new Tensors(precision);
    batches = Batches.of(corpus, descent, tensors);
    tuning = new Torch.Tuning((double) descent.start.sketchRows * corpus.columns() < 1e5);
    model = Torch.engine().newModel("sketch", Torch.device(device));
    NDManager manager = model.getNDManager();
    block = new SketchBlock(descent.current(), manager, tensors);
    loss = new SketchLoss(descent.recipe.objective(), manager);
    for (double[] moment : descent.moments) {
      moments.add(tensors.upload(manager, moment, moment.length));
    }
    model.setBlock(block);
    model.setDataType(tensors.type());
    DefaultTrainingConfig config =
        new DefaultTrainingConfig(loss)
            .optOptimizer(optimizer())
            .optDevices(new Device[] {manager.getDevice()})
            .addTrainingListeners(listeners.toArray(TrainingListener[]::new));
    trainer = new ClippingTrainer(model, config, block.values());
    trainer.initialize(new Shape(corpus.rows(), -1, corpus.columns()), new Shape(corpus.rows()));
  }

  private ai.djl.training.optimizer.Optimizer optimizer() {
    Recipe recipe = descent.recipe;
    Tracker rate = update -> (float) recipe.rateAt(update);
    return switch (recipe.optimizer()) {
      case SGD -> ai.djl.training.optimizer.Optimizer.sgd().setLearningRateTracker(rate).build();
      case ADAM ->
          new ResumableAdam(
              Adam.builder().optLearningRateTracker(rate).optBeginNumUpdate(descent.updates),
              moments);
    };
  }

  /** Copies the state after a step into the descent, and tells the listeners. */
  void record(Batch batch, double batchLoss) {
    descent.advance(
        batchLoss,
        trainer.updated(),
        Tensors.download(trainer.values()),
        moments.stream().map(Tensors::download).toList());
    TrainingListener.BatchData data = new TrainingListener.BatchData(batch, Map.of(), Map.of());
    trainer.notifyListeners(listener -> listener.onTrainingBatch(trainer, data));
  }

  @Override
  public void close() {
    try (tuning;
        model;
        block;
        loss) {
      trainer.close();
    }
  }
}
