package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.support.Memory;
import java.io.Serializable;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.ejml.data.DMatrixRMaj;

/**
 * Sums a sketch and finds the longest rows in one pass. A row that is among the longest so far is
 * held back, and goes to its buckets only when a longer one displaces it. Adding every row and then
 * subtracting the longest would leave their rounding errors in the buckets.
 */
record KeptRowsPass(SketchPass sketch, int count) implements Pass<KeptRowsPass.Held> {
  /** The buckets, and the rows that are in none of them, shortest first. */
  record Held(DMatrixRMaj buckets, PriorityQueue<LongRow> longest) implements Serializable {}

  @Override
  public Held start() {
    return new Held(sketch.start(), new PriorityQueue<>());
  }

  @Override
  public void add(Tile tile, Held held) {
    PriorityQueue<LongRow> longest = held.longest();
    for (int i = 0; i < tile.count(); i++) {
      double length = LongRow.length(tile, i);
      boolean full = longest.size() == count;
      if (length > 0 && (!full || longest.element().ranksBelow(length, tile.row(i)))) {
        LongRow row = full ? releaseShortest(held) : new LongRow();
        row.copy(tile, i, length, sketch.outputs);
        longest.add(row);
        tile.weights()[i] = 0;
      }
    }
    sketch.add(tile, held.buckets());
  }

  private LongRow releaseShortest(Held held) {
    LongRow row = held.longest().remove();
    DMatrixRMaj sum = held.buckets();
    sketch.column(row.index(), (bucket, value) -> row.addTo(value, sum.data, bucket * sum.numCols));
    return row;
  }

  @Override
  public Held merge(Held first, Held second) {
    Held both = new Held(sketch.merge(first.buckets(), second.buckets()), first.longest());
    both.longest().addAll(second.longest());
    while (both.longest().size() > count) {
      releaseShortest(both);
    }
    return both;
  }

  /** Each part copies its own longest rows, as if its sketch were larger by that many. */
  @Override
  public long grain() {
    return sketch.grain(sketch.rows + count);
  }

  /** Returns the buckets, and under them the held rows times a factor. */
  DMatrixRMaj stack(Held held, double factor) {
    DMatrixRMaj buckets = held.buckets();
    DMatrixRMaj all = Memory.matrix(sketch.rows + count, buckets.numCols, "the sketch");
    int offset = buckets.getNumElements();
    System.arraycopy(buckets.data, 0, all.data, 0, offset);
    for (LongRow row :
        held.longest().stream().sorted(Comparator.comparingLong(LongRow::index)).toList()) {
      row.addTo(factor, all.data, offset);
      offset += all.numCols;
    }
    return all;
  }
}
