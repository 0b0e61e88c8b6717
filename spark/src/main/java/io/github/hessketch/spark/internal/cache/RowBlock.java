package io.github.hessketch.spark.internal.cache;

import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.spark.internal.input.CheckedRow;
import io.github.hessketch.spark.internal.input.ColumnNames;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of one partition with their labels, weights, offsets and indices: what is
 * cached.
 */
public final class RowBlock implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int partition;
  private final long firstRow;
  private final BlockEntries entries;
  private final int outputs;
  private final double[] labels;
  private final double @Nullable [] weights;
  private final double @Nullable [] offsets;
  private final long @Nullable [] indices;
  private final boolean indexed;
  private final long fingerprint;

  /** Kept, because wrapping sparse entries checks them all. */
  private transient volatile @Nullable LocalSource source;

  /** Packs rows that start at position {@code firstRow} of their partition. */
  RowBlock(ColumnNames columns, int partition, long firstRow, List<CheckedRow> rows) {
    this.partition = partition;
    this.firstRow = firstRow;
    entries = BlockEntries.of(rows.stream().map(CheckedRow::features).toList());
    outputs = columns.labels().size();
    labels = new double[rows.size() * outputs];
    for (int i = 0; i < rows.size(); i++) {
      System.arraycopy(rows.get(i).labels(), 0, labels, i * outputs, outputs);
    }
    weights =
        columns.weight() == null ? null : rows.stream().mapToDouble(CheckedRow::weight).toArray();
    offsets =
        columns.offset() == null ? null : rows.stream().mapToDouble(CheckedRow::offset).toArray();
    indices =
        columns.rowIndex() == null && columns.rowKey() == null
            ? null
            : rows.stream().mapToLong(CheckedRow::index).toArray();
    indexed = columns.rowIndex() != null;
    fingerprint = rows.stream().mapToLong(CheckedRow::fingerprint).sum();
  }

  /** Returns the sum of the rows' fingerprints, which does not depend on their order. */
  long fingerprint() {
    return fingerprint;
  }

  /** Returns the values of the row-index column, or the hashes of the rows' keys. */
  long[] indices() {
    return Objects.requireNonNull(indices);
  }

  /** Returns the rows, numbered from 0. */
  LocalSource source() {
    LocalSource wrapped = source;
    if (wrapped == null) {
      wrapped = new LocalSource(entries.storage()).withTargets(labels, outputs);
      wrapped = weights == null ? wrapped : wrapped.withWeights(weights);
      wrapped = offsets == null ? wrapped : wrapped.withOffsets(offsets);
      source = wrapped;
    }
    return wrapped;
  }

  /** Returns the rows, numbered by their index column or else by their place in the dataset. */
  LocalSource numbered(long[] partitionStarts) {
    if (indexed) {
      return source().withRowIndices(indices());
    }
    long first = partitionStarts[partition] + firstRow;
    return source().withRowIndices(LongStream.range(first, first + entries.rows).toArray());
  }
}
