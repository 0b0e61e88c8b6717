package io.github.hessketch.training.internal.torch;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.training.optimizer.Adam;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Function;

/** DJL's Adam on moments that the caller owns, and so can save, restore and free. */
public final class ResumableAdam extends Adam {
  private final NDList moments;
  private final IdentityHashMap<Object, NDArray> byState = new IdentityHashMap<>();

  /** Takes the first and the second moment, in the order in which Adam asks for them. */
  public ResumableAdam(Adam.Builder builder, NDList moments) {
    super(builder);
    this.moments = moments;
  }

  @Override
  protected NDArray withDefaultState(
      Map<String, Map<Device, NDArray>> state,
      String parameter,
      Device device,
      Function<String, NDArray> zeros) {
    return byState.computeIfAbsent(state, unused -> moments.get(byState.size()));
  }
}
