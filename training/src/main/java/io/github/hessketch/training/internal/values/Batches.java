package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.training.GradientCollector;
import ai.djl.training.dataset.Batch;
import ai.djl.training.dataset.Dataset;
import ai.djl.util.Progress;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One random batch for each step that a descent has yet to take. A batch depends on the seed and
 * the step alone, so a resumed run draws what an unbroken one would have.
 */
abstract sealed class Batches implements Dataset permits ResidentBatches, StreamedBatches {
  final Corpus corpus;
  final DescentState descent;
  final Tensors tensors;

  Batches(Corpus corpus, DescentState descent, Tensors tensors) {
    this.corpus = corpus;
    this.descent = descent;
    this.tensors = tensors;
  }

  static Batches of(Corpus corpus, DescentState descent, Tensors tensors) {
    return corpus.resident()
        ? new ResidentBatches(corpus, descent, tensors)
        : new StreamedBatches(corpus, descent, tensors);
  }

  /** Makes the batch of these problems, which owns {@code manager}. */
  abstract Batch load(NDManager manager, List<Integer> problems, double[] signs);

  /** Returns the batch's mean loss, and adds its gradient to that of v. */
  abstract double backward(ClippingTrainer trainer, GradientCollector collector, Batch batch);

  @Override
  public final Iterable<Batch> getData(NDManager manager) {
    return () -> remaining(manager);
  }

  private Iterator<Batch> remaining(NDManager manager) {
    return IntStream.range(descent.step, descent.recipe.stopStep())
        .mapToObj(step -> draw(manager.newSubManager(), Seeds.random(descent.seed, step)))
        .iterator();
  }

  private Batch draw(NDManager manager, SplittableRandom random) {
    int size = Math.min(descent.recipe.batchSize(), corpus.size());
    List<Integer> problems = random.ints(0, corpus.size()).distinct().limit(size).boxed().toList();
    double flipChance = descent.recipe.flipChance();
    double[] signs = new double[descent.values.length];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = flipChance > 0 && random.nextDouble() < flipChance ? -1 : 1;
    }
    return load(manager, problems, signs);
  }

  /** Returns the labels of these problems, as [batch, rows, d]. */
  final NDArray unsketched(NDManager manager, List<Integer> problems) {
    double[] stack = {};
    for (int b = 0; b < problems.size(); b++) {
      double[] rows = corpus.get(problems.get(b)).unsketched().data;
      stack = b == 0 ? new double[rows.length * problems.size()] : stack;
      System.arraycopy(rows, 0, stack, b * rows.length, rows.length);
    }
    int d = corpus.columns();
    return tensors.upload(manager, stack, problems.size(), stack.length / problems.size() / d, d);
  }

  @Override
  public final void prepare(@Nullable Progress progress) {}
}
