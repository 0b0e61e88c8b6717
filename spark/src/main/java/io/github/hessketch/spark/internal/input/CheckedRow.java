package io.github.hessketch.spark.internal.input;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * One row of a dataset whose entries are all present and finite.
 *
 * @param index the value of the row-index column or the hash of the row's key, or 0 if there is
 *     neither
 * @param fingerprint a hash that tells different rows apart, but not different roundings of one
 */
@SuppressWarnings("ArrayRecordComponent") // it is packed at once, and never shared or compared
public record CheckedRow(
    Vector features, double[] labels, double weight, double offset, long index, long fingerprint) {
  /** Reads the rows that {@link ColumnNames#select} gives, in one partition. */
  public static final class Reader {
    private final ColumnNames columns;
    private final int partition;
    private long position;
    private int width;
    private @Nullable Long index;

    public Reader(ColumnNames columns, int partition) {
      this.columns = columns;
      this.partition = partition;
    }

    public CheckedRow read(Row row) {
      position++;
      index = null;
      if (columns.rowIndex() != null) {
        index = (Long) present(row, row.length() - 1, columns.rowIndex());
      }
      Vector features = (Vector) present(row, 0, columns.features());
      long fingerprint = checkFeatures(features);
      double[] labels = new double[columns.labels().size()];
      for (int c = 0; c < labels.length; c++) {
        labels[c] = label(row, 1 + c, columns.labels().get(c));
        fingerprint = SplitMix64.hash(fingerprint, coarse(labels[c]));
      }
      int field = 1 + labels.length;
      double weight = columns.weight() == null ? 1 : weight(row, field++, columns.weight());
      double offset = columns.offset() == null ? 0 : finite(row, field, columns.offset());
      fingerprint = SplitMix64.hash(fingerprint, coarse(offset));
      long id =
          columns.rowKey() != null ? keyHash(row, columns.rowKey()) : index == null ? 0 : index;
      return new CheckedRow(
          features, labels, weight, offset, id, SplitMix64.hash(fingerprint + coarse(weight), id));
    }

    private long keyHash(Row row, String name) {
      String key = (String) present(row, row.length() - 1, name);
      if (key.isEmpty()) {
        throw fault(name, "the key is empty; each row needs its own");
      }
      return RowKeys.hash(key);
    }

    /** Returns the features' share of the fingerprint. */
    private long checkFeatures(Vector features) {
      if (features.size() == 0) {
        throw fault(columns.features(), "the vector has no entries");
      }
      if (width != 0 && features.size() != width) {
        throw fault(
            columns.features(),
            "the vector has " + features.size() + " entries, but those before it have " + width);
      }
      width = features.size();
      double[] values =
          features instanceof SparseVector sparse ? sparse.values() : features.toArray();
      long sum = 0;
      for (int p = 0; p < values.length; p++) {
        if (!Double.isFinite(values[p])) {
          int j = features instanceof SparseVector sparse ? sparse.indices()[p] : p;
          throw fault(columns.features(), values[p] + " at index " + j + " is not a finite number");
        }
        sum += coarse(values[p]);
      }
      return sum;
    }

    private double label(Row row, int field, String name) {
      double label = finite(row, field, name);
      if (columns.proportions() && (label < 0 || label > 1)) {
        throw fault(
            name,
            label + " is not a class; the labels must be 0 and 1, or proportions between them");
      }
      return label;
    }

    private double finite(Row row, int field, String name) {
      double value = (Double) present(row, field, name);
      if (!Double.isFinite(value)) {
        throw fault(name, value + " is not a finite number");
      }
      return value;
    }

    private double weight(Row row, int field, String name) {
      double weight = (Double) present(row, field, name);
      if (!(weight >= 0 && Double.isFinite(weight))) {
        throw fault(name, "the weight " + weight + " is negative or not finite");
      }
      return weight;
    }

    private Object present(Row row, int field, String name) {
      Object value = row.get(field);
      if (value == null) {
        throw fault(name, "the value is null; drop or fill such rows");
      }
      return value;
    }

    private InvalidInputException fault(String column, String what) {
      String place =
          index == null ? "row " + position + " of partition " + partition : "row index " + index;
      return new InvalidInputException("column \"" + column + "\", " + place + ": " + what);
    }

    /** The leading 16 bits. The offset keeps round numbers away from where they change. */
    private static long coarse(double value) {
      return (Double.doubleToRawLongBits(value) + 0x5555_5555_5555L) >>> 48;
    }
  }
}
