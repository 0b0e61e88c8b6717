package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.TorchScript;
import java.util.Arrays;

/**
 * A sketch's positions on the device.
 *
 * @param members the rows, bucket by bucket
 * @param slots where those rows are in a basis
 * @param starts where each bucket starts among them
 */
record Buckets(NDArray members, NDArray slots, NDArray starts) {
  static Buckets of(DraftSketch sketch, NDManager manager, Bases bases) {
    Grouping rows = sketch.buckets();
    Tensors tensors = bases.tensors;
    return new Buckets(
        tensors.upload(manager, rows.members),
        tensors.upload(manager, bases.slotsOf(rows.members)),
        tensors.upload(manager, Arrays.copyOf(rows.starts, sketch.sketchRows)));
  }

  /** Returns SU as [batch, m, d], for bases as [n, batch, d], by the script "sketch". */
  NDArray sum(TorchScript sketch, NDArray bases, NDArray values) {
    return sketch.apply(bases, values, members, slots, starts);
  }
}
