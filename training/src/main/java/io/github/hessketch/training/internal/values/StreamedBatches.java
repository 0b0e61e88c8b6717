package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.GradientCollector;
import ai.djl.training.dataset.Batch;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Batches of a family that is large or sparse. No matrix is copied to the engine: one pass gives
 * SU, the engine differentiates the loss by SU, and a second pass carries that back to v. Each
 * matrix costs O(nnz + md^2) time, and only one is open at once.
 */
final class StreamedBatches extends Batches {
  StreamedBatches(Corpus corpus, DescentState descent, Tensors tensors) {
    super(corpus, descent, tensors);
  }

  @Override
  Batch load(NDManager manager, List<Integer> problems, double[] signs) {
    NDList data = new NDList(tensors.upload(manager, signs, signs.length));
    int steps = descent.recipe.steps();
    return new Batch(
        manager, data, new NDList(), problems.size(), null, null, descent.step, steps, problems);
  }

  @Override
  double backward(ClippingTrainer trainer, GradientCollector collector, Batch batch) {
    NDArray flipped = batch.getData().head().mul(trainer.values());
    LearnedSketch sketch = descent.start.withValues(Tensors.download(flipped)).toSketch();
    double[] gradient = new double[corpus.rows()];
    double loss = 0;
    for (Object index : batch.getIndices()) {
      try (NDManager scope = batch.getManager().newSubManager()) {
        WhitenedProblem hessian = corpus.get((Integer) index).opened();
        DMatrixRMaj su = hessian.sketched(sketch);
        NDArray sketched = tensors.upload(scope, su.data, 1, su.numRows, su.numCols);
        sketched.setRequiresGradient(true);
        NDList label = new NDList(unsketched(scope, List.of((Integer) index)));
        NDArray one = trainer.getLoss().evaluate(label, new NDList(sketched));
        collector.backward(one);
        loss += Tensors.download(one)[0];
        double[] bySketched = Tensors.download(sketched.getGradient());
        hessian.addGradient(
            DMatrixRMaj.wrap(su.numRows, su.numCols, bySketched),
            descent.start.positions,
            gradient);
      }
    }
    // A linear function of the flipped values with this gradient hands it on to v.
    NDArray summed = tensors.upload(batch.getManager(), gradient, gradient.length);
    collector.backward(summed.mul(flipped).sum().div(batch.getSize()));
    return loss / batch.getSize();
  }
}
