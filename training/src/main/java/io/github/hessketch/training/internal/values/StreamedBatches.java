package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.training.Trainer;
import ai.djl.training.dataset.Batch;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.torch.Tape;
import io.github.hessketch.training.internal.torch.Tensors;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Batches of a family that is sparse, or too large for the device. No matrix is copied to the
 * engine: one pass gives (SU)'SU, the engine differentiates the loss by that, and a second pass
 * carries the gradient back to v. Each matrix costs O(nnz + md^2), and only one is open at once.
 */
final class StreamedBatches extends Batches {
  private final SketchBlock block;

  StreamedBatches(
      Corpus corpus, DescentState descent, SketchBlock block, NDManager manager, Tensors tensors) {
    super(corpus, descent, manager, tensors);
    this.block = block;
  }

  @Override
  Batch load(List<Integer> problems, NDArray signs) {
    return batch(problems, new NDList(signs), new NDList());
  }

  @Override
  NDArray backward(Trainer trainer, Batch batch) {
    NDManager scope = batch.getManager();
    int d = corpus.columns();
    try (Tape tape = new Tape()) {
      NDArray values = block.values(batch.getData().head());
      DraftSketch sketch = descent.start.withValues(tensors.download(values));
      double[] gradient = new double[corpus.rows()];
      NDList losses = new NDList();
      for (Object index : batch.getIndices()) {
        try (NDManager inner = scope.newSubManager()) {
          WhitenedProblem problem = corpus.get((Integer) index).opened();
          DMatrixRMaj sketched = problem.sketch(sketch);
          NDArray gram = tensors.upload(inner, problem.whitenedGram(sketched).data, 1, d, d);
          gram.setRequiresGradient(true);
          NDArray label = tensors.upload(inner, problem.unsketched().data, 1, d, d);
          NDArray loss = trainer.getLoss().evaluate(new NDList(label), new NDList(gram));
          tape.backward(loss);
          loss.attach(scope);
          losses.add(loss);
          DMatrixRMaj byGram = DMatrixRMaj.wrap(d, d, tensors.download(gram.getGradient()));
          problem.addGradient(sketched, byGram, sketch.positions, gradient);
        }
      }
      // A linear function of the values with this gradient hands it on to the parameters.
      double[] mean = Vectors.times(1.0 / batch.getSize(), gradient);
      tape.backward(tensors.upload(scope, mean, mean.length).mul(values).sum());
      return NDArrays.stack(losses).mean();
    }
  }
}
