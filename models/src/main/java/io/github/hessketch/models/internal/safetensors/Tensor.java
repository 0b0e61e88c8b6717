package io.github.hessketch.models.internal.safetensors;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Memory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** A safetensors tensor: its type, its shape, and its little-endian bytes. */
public record Tensor(String type, List<Integer> shape, ByteBuffer bytes) {
  /** The type of 32-bit integers. */
  public static final String INT = "I32";

  /** The type of 64-bit integers. */
  public static final String LONG = "I64";

  /** The type of doubles. */
  public static final String DOUBLE = "F64";

  /** Copies a vector. */
  public static Tensor of(int[] vector) {
    return new Tensor(INT, List.of(vector.length), of(new int[][] {vector}).bytes);
  }

  /** Copies a vector. */
  public static Tensor of(double[] vector) {
    return new Tensor(DOUBLE, List.of(vector.length), of(new double[][] {vector}).bytes);
  }

  /** Copies a vector. */
  public static Tensor of(long[] vector) {
    ByteBuffer bytes = allocate(8L * vector.length);
    bytes.asLongBuffer().put(0, vector);
    return new Tensor(LONG, List.of(vector.length), bytes);
  }

  /** Copies one row or more, of equal length. */
  public static Tensor of(int[][] rows) {
    ByteBuffer bytes = allocate(4L * rows.length * rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      bytes.asIntBuffer().put(i * rows[0].length, rows[i]);
    }
    return new Tensor(INT, List.of(rows.length, rows[0].length), bytes);
  }

  /** Copies one row or more, of equal length. */
  public static Tensor of(double[][] rows) {
    ByteBuffer bytes = allocate(8L * rows.length * rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      bytes.asDoubleBuffer().put(i * rows[0].length, rows[i]);
    }
    return new Tensor(DOUBLE, List.of(rows.length, rows[0].length), bytes);
  }

  static ByteBuffer allocate(long size) {
    if (size > Memory.LONGEST_ARRAY) {
      throw new InvalidInputException("a tensor of " + size + " bytes is past the limit of 2 GB");
    }
    return ByteBuffer.allocate((int) size).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Returns whether it has this type and number of axes. */
  public boolean is(String wantedType, int axes) {
    return type.equals(wantedType) && shape.size() == axes;
  }

  /** Returns the rows of an integer matrix; a vector is one row. */
  public int[][] intRows() {
    int[][] rows = new int[rowCount()][rowLength()];
    for (int i = 0; i < rows.length; i++) {
      bytes.asIntBuffer().get(i * rowLength(), rows[i]);
    }
    return rows;
  }

  /** Returns the rows of a matrix of doubles; a vector is one row. */
  public double[][] doubleRows() {
    double[][] rows = new double[rowCount()][rowLength()];
    for (int i = 0; i < rows.length; i++) {
      bytes.asDoubleBuffer().get(i * rowLength(), rows[i]);
    }
    return rows;
  }

  /** Returns a vector of 64-bit integers. */
  public long[] longs() {
    long[] vector = new long[rowLength()];
    bytes.asLongBuffer().get(0, vector);
    return vector;
  }

  private int rowCount() {
    return shape.size() == 1 ? 1 : shape.get(0);
  }

  private int rowLength() {
    return shape.get(shape.size() - 1);
  }
}
