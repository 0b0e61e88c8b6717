package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** A split of the rows into folds, of which the first few are held out in turn. */
public sealed interface Folds extends Serializable {
  /** Returns the number of folds. */
  int count();

  /** Returns the fold that a row is in. */
  int of(long row);

  /** Returns how many folds are held out in turn. Any others are always fitted. */
  default int tested() {
    return count();
  }

  /** Returns the rows with weight 0 inside the fold. */
  default RowSource training(RowSource rows, int fold) {
    return keeping(rows, fold, false);
  }

  /** Returns the rows with weight 0 outside the fold. */
  default RowSource heldOut(RowSource rows, int fold) {
    return keeping(rows, fold, true);
  }

  private RowSource keeping(RowSource rows, int fold, boolean inside) {
    return rows.map(
        rows.columns(),
        rows.outputs(),
        tile -> {
          double[] weights = tile.weights();
          for (int i = 0; i < tile.count(); i++) {
            if ((of(tile.row(i)) == fold) != inside) {
              weights[i] = 0;
            }
          }
        });
  }

  /** Returns each fold's total weight. */
  default double[] weights(RowSource rows, int threads) {
    return TileSum.ofTargets(
        rows,
        count(),
        threads,
        (tile, sums) -> {
          for (int i = 0; i < tile.count(); i++) {
            sums[of(tile.row(i))] += tile.weight(i);
          }
        });
  }

  /** Returns a random number from 0 up to the bound, which depends on the seed and index alone. */
  private static long draw(long seed, long index, long bound) {
    return (SplitMix64.hash(SplitMix64.mix(seed), index) >>> 1) % bound;
  }

  /**
   * K random folds. Each run of K rows gives one to every fold, starting from a random one. So the
   * folds are of equal size, sorted rows are spread evenly, and nothing is stored.
   */
  record Dealt(int count, long seed) implements Folds {
    @Override
    public int of(long row) {
      return (int) ((draw(seed, row / count, count) + row % count) % count);
    }
  }

  /**
   * One random split, in which fold 0 is held out. The rows are cut into as many equal runs as the
   * smaller side has rows, and each run gives that side one row.
   */
  record Holdout(long rows, long held, long seed) implements Folds {
    /** Holds out this share of the rows, leaving at least one row on each side. */
    public static Holdout of(double share, long rows, long seed) {
      return new Holdout(rows, Math.max(1, Math.min(rows - 1, Math.round(share * rows))), seed);
    }

    @Override
    public int count() {
      return 2;
    }

    @Override
    public int tested() {
      return 1;
    }

    @Override
    public int of(long row) {
      long runs = Math.min(held, rows - held);
      // The first rows % runs runs are one row longer than the others.
      long length = rows / runs;
      long inLonger = rows % runs * (length + 1);
      long start = row - (row < inLonger ? row % (length + 1) : (row - inLonger) % length);
      boolean picked = row - start == draw(seed, start, row < inLonger ? length + 1 : length);
      return picked == (runs == held) ? 0 : 1;
    }
  }

  /** Folds that keep the rows of each group together. Groups are numbered from 0 without gaps. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or handed out.
  record Grouped(int count, int tested, int[] groupOfRow, int[] foldOfGroup) implements Folds {
    /** Gives each group, the largest first, to the fold that has the fewest rows so far. */
    public static Grouped into(int count, int[] groupOfRow, long seed) {
      int[] sizes = sizes(groupOfRow, count);
      long[] filled = new long[count];
      PriorityQueue<Integer> emptiest =
          new PriorityQueue<>(
              Comparator.<Integer>comparingLong(fold -> filled[fold]).thenComparing(fold -> fold));
      IntStream.range(0, count).forEach(emptiest::add);
      List<Integer> order = shuffled(sizes.length, seed);
      order.sort(Comparator.comparingInt(group -> -sizes[group]));
      int[] foldOfGroup = new int[sizes.length];
      for (int group : order) {
        int fold = emptiest.remove();
        foldOfGroup[group] = fold;
        filled[fold] += sizes[group];
        emptiest.add(fold);
      }
      return new Grouped(count, count, groupOfRow, foldOfGroup);
    }

    /** Holds out random groups until they have this share of the rows, but never all groups. */
    public static Grouped holdout(double share, int[] groupOfRow, long seed) {
      int[] sizes = sizes(groupOfRow, 2);
      int[] foldOfGroup = new int[sizes.length];
      Arrays.fill(foldOfGroup, 1);
      long held = 0;
      for (int group : shuffled(sizes.length, seed).subList(1, sizes.length)) {
        if (held < share * groupOfRow.length) {
          foldOfGroup[group] = 0;
          held += sizes[group];
        }
      }
      return new Grouped(2, 1, groupOfRow, foldOfGroup);
    }

    private static int[] sizes(int[] groupOfRow, int folds) {
      int[] sizes = new int[Arrays.stream(groupOfRow).max().orElseThrow() + 1];
      if (sizes.length < folds) {
        throw new InvalidInputException(
            folds + " folds need as many groups of rows, but there are only " + sizes.length);
      }
      Arrays.stream(groupOfRow).forEach(group -> sizes[group]++);
      return sizes;
    }

    private static List<Integer> shuffled(int groups, long seed) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, groups).boxed().toList());
      order.sort(Comparator.comparingLong(group -> draw(seed, group, Long.MAX_VALUE)));
      return order;
    }

    @Override
    public int of(long row) {
      return foldOfGroup[groupOfRow[(int) row]];
    }
  }
}
