package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.GradientCollector;
import ai.djl.training.dataset.Batch;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.List;

/** Batches of a family that is held in memory: the whole step runs in the engine. */
final class ResidentBatches extends Batches {
  private final double[] interleaved;

  ResidentBatches(Corpus corpus, DescentState descent, Tensors tensors) {
    super(corpus, descent, tensors);
    int size = Math.min(descent.recipe.batchSize(), corpus.size());
    interleaved = new double[corpus.rows() * size * corpus.columns()];
  }

  @Override
  Batch load(NDManager manager, List<Integer> problems, double[] signs) {
    int n = corpus.rows();
    int d = corpus.columns();
    int size = problems.size();
    double[][] bases = problems.stream().map(corpus::basis).toArray(double[][]::new);
    for (int i = 0; i < n; i++) {
      for (int b = 0; b < size; b++) {
        System.arraycopy(bases[b], i * d, interleaved, (i * size + b) * d, d);
      }
    }
    NDList data =
        new NDList(
            tensors.upload(manager, interleaved, n, size, d), tensors.upload(manager, signs, n));
    NDList labels = new NDList(unsketched(manager, problems));
    return new Batch(
        manager, data, labels, size, null, null, descent.step, descent.recipe.steps(), problems);
  }

  @Override
  double backward(ClippingTrainer trainer, GradientCollector collector, Batch batch) {
    NDList sketched = trainer.forward(batch.getData());
    NDArray loss = trainer.getLoss().evaluate(batch.getLabels(), sketched);
    collector.backward(loss);
    return Tensors.download(loss)[0];
  }
}
