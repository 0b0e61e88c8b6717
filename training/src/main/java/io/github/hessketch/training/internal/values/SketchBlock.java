package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.AbstractBlock;
import ai.djl.nn.Parameter;
import ai.djl.training.ParameterStore;
import ai.djl.util.PairList;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.ValueModel;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.TorchScript;
import java.util.Arrays;

/**
 * The sketch as a DJL block, whose one parameter gives v by a {@link ValueModel}. It takes bases U
 * as [n, batch, d] and a sign for each row, and gives (SU)'SU as [batch, d, d].
 */
final class SketchBlock extends AbstractBlock implements AutoCloseable {
  private final Parameter parameter;
  private final NDArray base;
  private final NDArray groups;
  private final NDArray members;
  private final NDArray starts;
  private final TorchScript values;
  private final TorchScript sketch;

  SketchBlock(DescentState descent, NDManager manager, Tensors tensors) {
    int[] positions = descent.start.positions;
    int sketchRows = descent.start.sketchRows;
    Grouping buckets = Grouping.of(positions.length, sketchRows, row -> positions[row]);
    members = tensors.upload(manager, buckets.members);
    starts = tensors.upload(manager, Arrays.copyOf(buckets.starts, sketchRows));
    base = tensors.upload(manager, descent.model.base, positions.length);
    groups = tensors.upload(manager, descent.model.groups);
    parameter =
        addParameter(
            Parameter.builder()
                .setName("values")
                .setType(Parameter.Type.WEIGHT)
                .optArray(tensors.upload(manager, descent.parameters, descent.parameters.length))
                .build());
    values = new TorchScript("values.script", manager);
    sketch = new TorchScript("sketch.script", manager);
  }

  Parameter parameter() {
    return parameter;
  }

  /** Returns v with these signs. */
  NDArray values(NDArray signs) {
    return values.apply(signs, base, parameter.getArray(), groups);
  }

  @Override
  protected NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> options) {
    return new NDList(sketch.apply(inputs.get(0), values(inputs.get(1)), members, starts));
  }

  @Override
  public Shape[] getOutputShapes(Shape[] inputs) {
    return new Shape[] {new Shape(inputs[0].get(1), inputs[0].get(2), inputs[0].get(2))};
  }

  @Override
  public void close() {
    values.close();
    sketch.close();
  }
}
