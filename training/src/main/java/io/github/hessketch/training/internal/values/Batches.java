package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.Trainer;
import ai.djl.training.dataset.Batch;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A random batch for each step of a descent. A batch depends on the seed and the step alone, so a
 * resumed run draws what an unbroken one would have.
 */
abstract sealed class Batches permits ResidentBatches, StreamedBatches {
  /** A step's signs are a window, at one of this many places, on a table that is uploaded once. */
  private static final int SIGN_WINDOWS = 1 << 14;

  final Corpus corpus;
  final DescentState descent;
  final Tensors tensors;
  private final NDManager manager;
  private final NDArray signs;

  Batches(Corpus corpus, DescentState descent, NDManager manager, Tensors tensors) {
    this.corpus = corpus;
    this.descent = descent;
    this.manager = manager;
    this.tensors = tensors;
    double flipChance = descent.recipe.flipChance();
    double[] table =
        Seeds.random(descent.seed, 0)
            .doubles(corpus.rows() + (long) SIGN_WINDOWS)
            .map(uniform -> uniform < flipChance ? -1 : 1)
            .toArray();
    signs = tensors.upload(manager, table, table.length);
  }

  /** Returns the batch of a step, counted from 1. */
  final Batch draw(int step) {
    SplittableRandom random = Seeds.random(descent.seed, step);
    int size = Math.min(descent.recipe.batchSize(), corpus.size());
    List<Integer> problems = random.ints(0, corpus.size()).distinct().limit(size).boxed().toList();
    NDManager scope = manager.newSubManager();
    return load(
        problems, Tensors.window(scope, signs, random.nextInt(SIGN_WINDOWS), corpus.rows()));
  }

  /** Makes the batch of these problems, which takes over the manager of {@code signs}. */
  abstract Batch load(List<Integer> problems, NDArray signs);

  /** Returns the batch's mean loss, and adds its gradient to that of the parameters. */
  abstract NDArray backward(Trainer trainer, Batch batch);

  static Batch batch(List<Integer> problems, NDList data, NDList labels) {
    return new Batch(
        data.head().getManager(), data, labels, problems.size(), null, null, 0, 0, problems);
  }
}
