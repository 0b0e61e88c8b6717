package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.training.Trainer;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.torch.Tape;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/**
 * A random batch for each step of a descent, and its gradient. A batch depends on the seed and the
 * step alone, so a resumed run draws what an unbroken one would have.
 */
final class Batches {
  /** A step's signs are a window, at one of this many places, on a table that is uploaded once. */
  private static final int SIGN_WINDOWS = 1 << 14;

  /** The problems of a step, and a sign for each row. The step's tensors close with it. */
  record Draw(List<WhitenedProblem> problems, NDArray signs) implements AutoCloseable {
    @Override
    public void close() {
      signs.getManager().close();
    }
  }

  private final Corpus corpus;
  private final DescentState descent;
  private final Bases bases;
  private final Tensors tensors;
  private final Trainer trainer;
  private final SketchBlock block;
  private final NDArray signTable;

  Batches(Corpus corpus, DescentState descent, Bases bases, Trainer trainer, SketchBlock block) {
    this.corpus = corpus;
    this.descent = descent;
    this.bases = bases;
    this.trainer = trainer;
    this.block = block;
    tensors = bases.tensors;
    double flipChance = descent.recipe.flipChance();
    double[] table =
        Seeds.random(descent.seed, 0)
            .doubles(corpus.rows() + (long) SIGN_WINDOWS)
            .map(uniform -> uniform < flipChance ? -1 : 1)
            .toArray();
    signTable = tensors.upload(trainer.getManager(), table, table.length);
  }

  /** Returns the batch of a step, counted from 1. */
  Draw draw(int step) {
    SplittableRandom random = Seeds.random(descent.seed, step);
    int size = Math.min(descent.recipe.batchSize(), corpus.size());
    List<WhitenedProblem> problems =
        random.ints(0, corpus.size()).distinct().limit(size).mapToObj(corpus::get).toList();
    NDManager scope = trainer.getManager().newSubManager();
    return new Draw(
        problems, Tensors.window(scope, signTable, random.nextInt(SIGN_WINDOWS), corpus.rows()));
  }

  /** Returns the batch's mean loss, and adds its gradient to that of the parameters. */
  NDArray backward(Draw batch) {
    List<Basis> held = batch.problems.stream().map(bases::of).filter(Objects::nonNull).toList();
    List<WhitenedProblem> streamed =
        batch.problems.stream().filter(problem -> bases.of(problem) == null).toList();
    NDList shares = new NDList();
    try (Tape tape = new Tape()) {
      for (int from = 0; from < held.size(); from += bases.groupSize()) {
        int to = Math.min(held.size(), from + bases.groupSize());
        shares.add(backwardHeld(held.subList(from, to), batch, tape));
      }
      if (!streamed.isEmpty()) {
        shares.addAll(backwardStreamed(streamed, batch, tape));
      }
    }
    return shares.size() == 1 ? shares.head() : NDArrays.stack(shares).sum();
  }

  /** The engine differentiates all the way from the loss to v, and nothing is transferred. */
  private NDArray backwardHeld(List<Basis> group, Draw batch, Tape tape) {
    try (NDManager scope = batch.signs.getManager().newSubManager()) {
      NDArray rows = join(scope, group, Basis::rows, 1);
      NDArray labels = join(scope, group, basis -> basis.label(descent.objective), 0);
      NDArray sketched = trainer.forward(new NDList(rows, batch.signs)).head();
      return backwardFrom(sketched, labels, batch, tape);
    }
  }

  private static NDArray join(
      NDManager scope, List<Basis> group, Function<Basis, NDArray> part, int axis) {
    NDList parts = new NDList(group.stream().map(part).toList());
    if (parts.size() == 1) {
      return Tensors.view(scope, parts.head());
    }
    NDArray joined = NDArrays.concat(parts, axis);
    joined.attach(scope);
    return joined;
  }

  /**
   * One pass on the CPU forms SA, the engine differentiates the loss by it, and a second pass
   * carries the gradient back to v. Each matrix costs O(nnz + md^2), and only one is open at once.
   */
  private NDList backwardStreamed(List<WhitenedProblem> problems, Draw batch, Tape tape) {
    NDArray values = block.values(batch.signs);
    DraftSketch sketch = descent.start.withValues(tensors.download(values));
    double[] gradient = new double[corpus.rows()];
    int d = corpus.columns();
    NDList shares = new NDList();
    for (WhitenedProblem closed : problems) {
      try (NDManager scope = batch.signs.getManager().newSubManager()) {
        WhitenedProblem problem = closed.opened();
        NDArray whitener = tensors.uploadExactly(scope, problem.whitener());
        NDArray sketched = bases.sketchStreamed(problem, sketch, whitener);
        sketched.setRequiresGradient(true);
        DMatrixRMaj label =
            descent.objective.factors() ? problem.unsketchedRoot() : problem.unsketched();
        shares.add(backwardFrom(sketched, tensors.upload(scope, label.data, 1, d, d), batch, tape));
        // SU = (SA)W, so the gradient by SA is that by SU times W'.
        NDArray bySketch =
            sketched.getGradient().toType(DataType.FLOAT64, true).matMul(whitener.transpose());
        problem.addGradient(
            DMatrixRMaj.wrap(sketch.sketchRows, d, tensors.download(bySketch)),
            sketch.positions,
            gradient);
      }
    }
    // A linear function of the values with this gradient hands it on to the parameters.
    tape.backward(tensors.upload(values.getManager(), gradient, gradient.length).mul(values).sum());
    return shares;
  }

  /** Differentiates, and returns, these sketches' share of the batch's mean loss. */
  private NDArray backwardFrom(NDArray sketched, NDArray labels, Draw batch, Tape tape) {
    NDArray loss = trainer.getLoss().evaluate(new NDList(labels), new NDList(sketched));
    double fraction = (double) sketched.size(0) / batch.problems.size();
    NDArray share = fraction == 1 ? loss : loss.mul(fraction); // a factor is a transfer
    tape.backward(share);
    NDArray detached = share.stopGradient();
    detached.attach(batch.signs.getManager());
    return detached;
  }
}
