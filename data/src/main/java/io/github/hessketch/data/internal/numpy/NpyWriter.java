package io.github.hessketch.data.internal.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.IntFunction;

/** Writes .npy version 1.0: little-endian float64 in C order. */
public final class NpyWriter {
  /** The format asks for the data to start at a multiple of this. */
  private static final int ALIGNMENT = 64;

  private NpyWriter() {}

  /** Writes the rows of {@code count} matrices, one after another, as an array of this shape. */
  public static void write(
      OutputStream out, List<Integer> shape, int count, IntFunction<LocalMatrix> matrices)
      throws IOException {
    out.write(header(shape));
    for (int index = 0; index < count; index++) {
      LocalMatrix matrix = matrices.apply(index);
      double[] row = new double[matrix.columns()];
      ByteBuffer bytes = ByteBuffer.allocate(Math.max(1 << 16, Double.BYTES * row.length));
      DoubleBuffer values = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
      for (int i = 0; i < matrix.rowCount(); i++) {
        matrix.copyRow(i, row);
        values.put(row);
        if (values.remaining() < row.length || i == matrix.rowCount() - 1) {
          out.write(bytes.array(), 0, Double.BYTES * values.position());
          values.clear();
        }
      }
    }
  }

  private static byte[] header(List<Integer> shape) {
    StringBuilder text = new StringBuilder("{'descr': '<f8', 'fortran_order': False, 'shape': (");
    for (int axis = 0; axis < shape.size(); axis++) {
      text.append(axis == 0 ? "" : ", ").append(shape.get(axis));
    }
    text.append(shape.size() == 1 ? ",), }" : "), }");
    int prefix = NpyHeader.MAGIC.length() + 4;
    text.append(" ".repeat(Math.floorMod(-(prefix + text.length() + 1), ALIGNMENT))).append('\n');
    return ByteBuffer.allocate(prefix + text.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(NpyHeader.MAGIC.getBytes(ISO_8859_1))
        .put(new byte[] {1, 0})
        .putShort((short) text.length())
        .put(text.toString().getBytes(ISO_8859_1))
        .array();
  }
}
