package io.github.hessketch.data.internal.numpy;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.linalg.internal.DenseStorage;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Locale;

/** The element types of a .npy file that are real numbers. */
enum NpyType {
  F8(8),
  F4(4),
  F2(2),
  I8(8),
  I4(4),
  I2(2),
  I1(1),
  U8(8),
  U4(4),
  U2(2),
  U1(1),
  B1(1);

  /** Floats are copied in bulk, as reading a buffer's one by one is slow until it is compiled. */
  private static final int FLOAT_RUN = 1024;

  final int bytes;

  NpyType(int bytes) {
    this.bytes = bytes;
  }

  static NpyType of(InputFile source, String type) {
    for (NpyType known : values()) {
      if (known.name().toLowerCase(Locale.ROOT).equals(type)) {
        return known;
      }
    }
    String kind =
        switch (type.isEmpty() ? '?' : type.charAt(0)) {
          case 'O' -> "Python objects";
          case 'c' -> "complex numbers";
          case 'S', 'U' -> "text";
          case 'M', 'm' -> "dates or durations";
          case 'f' -> "long doubles, whose layout differs between machines";
          default -> "an unknown type";
        };
    throw source.error(
        "the array holds " + kind + " (" + Messages.quote(type) + "); save it as float64");
  }

  boolean isInteger() {
    return this != F8 && this != F4 && this != F2 && this != B1;
  }

  /** Converts a run of elements. Only absolute reads are used, so threads can share the buffer. */
  void read(ByteBuffer from, int first, int count, double[] into, int offset) {
    if (this == F8) {
      from.asDoubleBuffer().get(first, into, offset, count);
    } else if (this == F4) {
      FloatBuffer floats = from.asFloatBuffer();
      float[] run = new float[Math.min(count, FLOAT_RUN)];
      for (int done = 0; done < count; done += FLOAT_RUN) {
        int length = Math.min(count - done, FLOAT_RUN);
        floats.get(first + done, run, 0, length);
        DenseStorage.widen(run, 0, into, offset + done, length);
      }
    } else {
      for (int i = 0; i < count; i++) {
        into[offset + i] = get(from, bytes * (first + i));
      }
    }
  }

  double get(ByteBuffer from, int at) {
    return switch (this) {
      case F8 -> from.getDouble(at);
      case F4 -> from.getFloat(at);
      case F2 -> half(from.getShort(at));
      case I8 -> (double) from.getLong(at);
      case I4 -> from.getInt(at);
      case I2 -> from.getShort(at);
      case I1 -> from.get(at);
      case U8 -> unsigned(from.getLong(at));
      case U4 -> (double) Integer.toUnsignedLong(from.getInt(at));
      case U2 -> Short.toUnsignedInt(from.getShort(at));
      case U1 -> Byte.toUnsignedInt(from.get(at));
      case B1 -> from.get(at) == 0 ? 0 : 1;
    };
  }

  /** Halving keeps the lowest bit, so that the one rounding goes the right way. */
  private static double unsigned(long value) {
    return value >= 0 ? (double) value : 2 * (double) ((value >>> 1) | (value & 1));
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double magnitude =
        switch (exponent) {
          case 0 -> fraction * 0x1p-24;
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }
}
