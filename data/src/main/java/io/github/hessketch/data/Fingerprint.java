package io.github.hessketch.data;

import io.github.hessketch.linalg.LocalMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A hash of a family's shape and matrices, at a bounded cost. */
final class Fingerprint {
  private static final long ENTRIES = 1 << 25;

  private Fingerprint() {}

  static String of(Family family) {
    MessageDigest digest = sha256();
    digest.update(
        ByteBuffer.allocate(12)
            .putInt(family.size())
            .putInt(family.rows())
            .putInt(family.columns())
            .array());
    long entries = (long) family.rows() * family.columns();
    Family sample = family.thin((int) Math.max(3, ENTRIES / entries));
    int rowStep =
        (int) Math.min(family.rows(), 1 + Math.max(0, entries * sample.size() - 1) / ENTRIES);
    for (int index = 0; index < sample.size(); index++) {
      add(digest, sample.matrix(index), rowStep);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static void add(MessageDigest digest, LocalMatrix matrix, int rowStep) {
    double[] row = new double[matrix.columns()];
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * row.length).order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer values = bytes.asDoubleBuffer();
    for (long i = 0; i < matrix.rowCount(); i += rowStep) {
      matrix.copyRow((int) i, row);
      values.put(0, row);
      digest.update(bytes.array());
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
