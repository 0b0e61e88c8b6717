package io.github.hessketch.training.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import io.github.hessketch.training.Precision;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/**
 * Copies arrays to and from the engine. {@code NDManager.create} would take a new direct buffer for
 * each, which only a garbage collection frees, so native memory would grow from step to step.
 */
public final class Tensors {
  private final DataType type;
  private ByteBuffer staging = ByteBuffer.allocateDirect(0);

  public Tensors(Precision precision) {
    type = precision == Precision.FLOAT64 ? DataType.FLOAT64 : DataType.FLOAT32;
  }

  public DataType type() {
    return type;
  }

  /** Makes a tensor on the manager's device from the first entries of {@code data}. */
  public NDArray upload(NDManager manager, double[] data, long... dimensions) {
    Shape shape = new Shape(dimensions);
    int count = Math.toIntExact(shape.size());
    int bytes = Math.multiplyExact(count, type.getNumOfBytes());
    if (staging.capacity() < bytes) {
      staging = ByteBuffer.allocateDirect(bytes);
    }
    ByteBuffer buffer = staging.slice(0, bytes).order(ByteOrder.nativeOrder());
    if (type == DataType.FLOAT64) {
      buffer.asDoubleBuffer().put(data, 0, count);
    } else {
      FloatBuffer floats = buffer.asFloatBuffer();
      for (int i = 0; i < count; i++) {
        floats.put(i, (float) data[i]);
      }
    }
    try (NDArray view = manager.create(buffer, shape, type)) {
      return view.duplicate();
    }
  }

  public static double[] download(NDArray tensor) {
    if (tensor.getDataType() == DataType.FLOAT64) {
      return tensor.toDoubleArray();
    }
    float[] floats = tensor.toFloatArray();
    double[] doubles = new double[floats.length];
    for (int i = 0; i < floats.length; i++) {
      doubles[i] = floats[i];
    }
    return doubles;
  }
}
