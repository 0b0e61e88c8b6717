package io.github.hessketch.training.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.RowSink;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;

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
    put(buffer, type, 0, data, 0, count);
    return send(manager, buffer, shape, type);
  }

  /** Makes a float64 matrix on the manager's device, whatever the type of the other tensors. */
  public NDArray uploadExactly(NDManager manager, DMatrixRMaj matrix) {
    ByteBuffer buffer = stage(matrix.getNumElements(), DataType.FLOAT64);
    put(buffer, DataType.FLOAT64, 0, matrix.data, 0, matrix.getNumElements());
    return send(manager, buffer, new Shape(matrix.numRows, matrix.numCols), DataType.FLOAT64);
  }

  /** Makes a matrix of the rows that {@code writer} puts, and zeros, with no copy in the heap. */
  public NDArray uploadRows(
      NDManager manager, int rows, int columns, DataType entries, Consumer<RowSink> writer) {
    ByteBuffer buffer = stage(Math.multiplyExact(rows, columns), entries);
    boolean[] written = new boolean[rows];
    writer.accept(
        (row, data, offset) -> {
          put(buffer, entries, row * columns, data, offset, columns);
          written[row] = true;
        });
    double[] zeros = new double[columns];
    for (int row = 0; row < rows; row++) {
      if (!written[row]) {
        put(buffer, entries, row * columns, zeros, 0, columns);
      }
    }
    return send(manager, buffer, new Shape(rows, columns), entries);
  }

  private static void put(
      ByteBuffer buffer, DataType entries, int index, double[] data, int offset, int count) {
    if (entries == DataType.FLOAT64) {
      buffer.asDoubleBuffer().put(index, data, offset, count);
    } else {
      float[] floats = new float[count];
      for (int i = 0; i < count; i++) {
        floats[i] = (float) data[offset + i];
      }
      buffer.asFloatBuffer().put(index, floats);
    }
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
   * Returns a view of a tensor. It belongs to {@code manager}, as will what is computed from it.
   */
  public static NDArray view(NDManager manager, NDArray tensor) {
    return window(manager, tensor, 0, tensor.size(0));
  }

  /**
   * Returns a view of part of a tensor's first axis, which belongs to {@code manager}. Nothing is
   * transferred.
   */
  public static NDArray window(NDManager manager, NDArray vector, long first, long length) {
    NDArray view = JniUtils.slice((PtNDArray) vector, 0, first, first + length, 1);
    view.attach(manager);
    return view;
  }
}
