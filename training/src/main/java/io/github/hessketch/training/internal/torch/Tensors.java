package io.github.hessketch.training.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import io.github.hessketch.training.Precision;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;

/**
 * The one way for numbers to reach the engine's device and to come back. On a GPU each transfer
 * blocks, so they are counted.
 *
 * <p>Uploads share one buffer. {@code NDManager.create} would take a new direct buffer for each,
 * which only a garbage collection frees, so native memory would grow from step to step.
 */
public final class Tensors {
  private final DataType type;
  private ByteBuffer staging = ByteBuffer.allocateDirect(0);
  private int transfers;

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
    ByteBuffer buffer = stage(count, type);
    if (type == DataType.FLOAT64) {
      buffer.asDoubleBuffer().put(data, 0, count);
    } else {
      FloatBuffer floats = buffer.asFloatBuffer();
      for (int i = 0; i < count; i++) {
        floats.put(i, (float) data[i]);
      }
    }
    return send(manager, buffer, shape, type);
  }

  /** Makes a vector of indices on the manager's device. */
  public NDArray upload(NDManager manager, int[] indices) {
    ByteBuffer buffer = stage(indices.length, DataType.INT64);
    for (int i = 0; i < indices.length; i++) {
      buffer.putLong(Long.BYTES * i, indices[i]);
    }
    return send(manager, buffer, new Shape(indices.length), DataType.INT64);
  }

  private ByteBuffer stage(int count, DataType entries) {
    int bytes = Math.multiplyExact(count, entries.getNumOfBytes());
    if (staging.capacity() < bytes) {
      staging = ByteBuffer.allocateDirect(bytes);
    }
    return staging.slice(0, bytes).order(ByteOrder.nativeOrder());
  }

  private NDArray send(NDManager manager, ByteBuffer buffer, Shape shape, DataType entries) {
    transfers++;
    try (NDArray view = manager.create(buffer, shape, entries)) {
      return view.duplicate();
    }
  }

  /**
   * DJL reads a GPU's tensor through a copy on the host, which it leaves with the tensor's manager.
   * So the tensor is lent to a manager that closes at once.
   */
  public double[] download(NDArray tensor) {
    transfers++;
    try (NDManager scope = tensor.getManager().newSubManager()) {
      tensor.tempAttach(scope);
      if (tensor.getDataType() == DataType.FLOAT64) {
        return tensor.toDoubleArray();
      }
      float[] floats = tensor.toFloatArray();
      double[] doubles = new double[floats.length];
      Arrays.setAll(doubles, i -> floats[i]);
      return doubles;
    }
  }

  /** Returns how many uploads and downloads there have been. */
  public int transfers() {
    return transfers;
  }

  /**
   * Returns a view of part of a vector, which belongs to {@code manager}. Nothing is transferred.
   */
  public static NDArray window(NDManager manager, NDArray vector, long first, long length) {
    NDArray view = JniUtils.slice((PtNDArray) vector, 0, first, first + length, 1);
    view.attach(manager);
    return view;
  }
}
