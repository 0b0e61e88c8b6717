package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.Trainer;
import ai.djl.training.dataset.Batch;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.Tape;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Batches of a family whose bases stay on the device, so that a step transfers nothing. */
final class ResidentBatches extends Batches {
  private final List<NDArray> bases = new ArrayList<>();
  private final List<NDArray> labels = new ArrayList<>();

  ResidentBatches(Corpus corpus, DescentState descent, NDManager manager, Tensors tensors) {
    super(corpus, descent, manager, tensors);
    int n = corpus.rows();
    int d = corpus.columns();
    int[] all = IntStream.range(0, n).toArray();
    for (int t = 0; t < corpus.size(); t++) {
      Threads.checkInterrupt();
      bases.add(tensors.upload(manager, corpus.get(t).basisRows(all).data, n, d));
      labels.add(tensors.upload(manager, corpus.get(t).unsketched().data, d, d));
    }
  }

  /** Says whether a GPU with this much free memory should hold the family. */
  static boolean fit(Corpus corpus, DescentState descent, int bytesPerEntry, long freeBytes) {
    double n = corpus.rows();
    double d = corpus.columns();
    double batch = Math.min(descent.recipe.batchSize(), corpus.size());
    // A step holds its bases once more, and a few sketches and d x d matrices with their gradients.
    double step = batch * (n + 4.0 * descent.start.sketchRows + 8 * d) * d;
    // Each basis passes through the heap twice, and through one buffer of at most 2 GB.
    boolean passes = 8 * n * d < Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 4);
    // The rest is for PyTorch's allocator and its libraries' workspaces.
    return passes && (corpus.size() * (n + d) * d + step) * bytesPerEntry <= 0.7 * freeBytes;
  }

  @Override
  Batch load(List<Integer> problems, NDArray signs) {
    NDManager scope = signs.getManager();
    return batch(
        problems,
        new NDList(stack(scope, bases, problems, 1), signs),
        new NDList(stack(scope, labels, problems, 0)));
  }

  private static NDArray stack(NDManager scope, List<NDArray> all, List<Integer> chosen, int axis) {
    NDArray stacked = NDArrays.stack(new NDList(chosen.stream().map(all::get).toList()), axis);
    stacked.attach(scope);
    return stacked;
  }

  @Override
  NDArray backward(Trainer trainer, Batch batch) {
    try (Tape tape = new Tape()) {
      NDArray loss =
          trainer.getLoss().evaluate(batch.getLabels(), trainer.forward(batch.getData()));
      tape.backward(loss);
      return loss;
    }
  }
}
