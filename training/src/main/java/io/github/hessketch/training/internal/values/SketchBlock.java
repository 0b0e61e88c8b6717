package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.AbstractBlock;
import ai.djl.nn.Parameter;
import ai.djl.training.ParameterStore;
import ai.djl.util.PairList;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.TorchScript;

/**
 * The sketch as a DJL block, whose one trainable parameter gives the values v. It takes bases U as
 * [n, batch, d] and a sign for each row, and gives SU as [batch, m, d].
 */
final class SketchBlock extends AbstractBlock {
  private final Parameter parameter;
  private final NDArray base;
  private final Buckets buckets;
  private final TorchScript sketch;

  SketchBlock(DescentState descent, NDManager manager, Bases bases) {
    Tensors tensors = bases.tensors;
    int n = descent.base.length;
    buckets = Buckets.of(descent.start, manager, bases);
    base = tensors.upload(manager, descent.base, n);
    parameter =
        addParameter(
            Parameter.builder()
                .setName("values")
                .setType(Parameter.Type.WEIGHT)
                .optArray(tensors.upload(manager, descent.parameters, n))
                .build());
    sketch = new TorchScript(manager, "sketch");
  }

  Parameter parameter() {
    return parameter;
  }

  /** Returns v with these signs. It belongs to their manager. */
  NDArray values(NDArray signs) {
    return signs.mul(base).mul(parameter.getArray());
  }

  @Override
  protected NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> options) {
    return new NDList(buckets.sum(sketch, inputs.get(0), values(inputs.get(1))));
  }

  @Override
  public Shape[] getOutputShapes(Shape[] inputs) {
    return new Shape[] {new Shape(inputs[0].get(1), buckets.starts().size(), inputs[0].get(2))};
  }
}
