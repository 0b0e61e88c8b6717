package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;
import java.util.PriorityQueue;

/** Finds the rows with the highest scores. Ties go to the earlier row. */
record TopRows(int count, Scorer scorer) implements Pass<PriorityQueue<TopRows.Scored>> {
  /** Scores a tile's rows; a negative score rules a row out. */
  interface Scorer extends Serializable {
    void score(Tile tile, double[] scores);
  }

  record Scored(double score, long row) implements Comparable<Scored>, Serializable {
    @Override
    public int compareTo(Scored other) {
      int byScore = Double.compare(score, other.score);
      return byScore != 0 ? byScore : Long.compare(other.row, row);
    }
  }

  /** Returns up to {@code count} row indices, rising. */
  static long[] of(RowSource source, int count, Scorer scorer, int threads) {
    return source.run(new TopRows(count, scorer), threads).stream()
        .mapToLong(Scored::row)
        .sorted()
        .toArray();
  }

  @Override
  public PriorityQueue<Scored> start() {
    return new PriorityQueue<>();
  }

  @Override
  public void add(Tile tile, PriorityQueue<Scored> top) {
    double[] scores = tile.scratch(Tile.Slot.PASS, tile.count());
    scorer.score(tile, scores);
    for (int i = 0; i < tile.count(); i++) {
      if (scores[i] >= 0) {
        offer(top, new Scored(scores[i], tile.row(i)));
      }
    }
  }

  private void offer(PriorityQueue<Scored> top, Scored row) {
    if (top.size() < count) {
      top.add(row);
    } else if (count > 0 && top.element().compareTo(row) < 0) {
      top.remove();
      top.add(row);
    }
  }

  @Override
  public PriorityQueue<Scored> merge(PriorityQueue<Scored> first, PriorityQueue<Scored> second) {
    second.forEach(row -> offer(first, row));
    return first;
  }
}
