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
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.TorchScript;
import java.util.Arrays;

/**
 * The sketch as a DJL block, whose one parameter is v. It takes bases U as [n, batch, d] and a sign
 * for each row, and gives SU as [batch, m, d].
 */
final class SketchBlock extends AbstractBlock implements AutoCloseable {
  private final Parameter values;
  private final NDArray members;
  private final NDArray starts;
  private final TorchScript script;

  SketchBlock(DraftSketch round, NDManager manager, Tensors tensors) {
    int[] positions = round.positions;
    Grouping buckets = Grouping.of(positions.length, round.sketchRows, row -> positions[row]);
    members = manager.create(Arrays.stream(buckets.members).asLongStream().toArray());
    starts =
        manager.create(Arrays.stream(buckets.starts, 0, round.sketchRows).asLongStream().toArray());
    values =
        addParameter(
            Parameter.builder()
                .setName("values")
                .setType(Parameter.Type.WEIGHT)
                .optArray(tensors.upload(manager, round.values, positions.length))
                .build());
    script = new TorchScript("sketch.script", manager);
  }

  Parameter values() {
    return values;
  }

  @Override
  protected NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> options) {
    NDArray bases = inputs.get(0);
    NDArray v = store.getValue(values, bases.getDevice(), training);
    return new NDList(script.apply(bases, inputs.get(1), v, members, starts));
  }

  @Override
  public Shape[] getOutputShapes(Shape[] inputs) {
    return new Shape[] {new Shape(inputs[0].get(1), starts.size(), inputs[0].get(2))};
  }

  @Override
  public void close() {
    script.close();
  }
}
