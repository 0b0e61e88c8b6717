package io.github.hessketch.training.internal.positions;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.internal.BucketLoads;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** A start for k-means: halves the cluster with the most scatter, across its longest axis. */
final class Bisection {
  private static final int POWER_STEPS = 2;

  /** The points that estimate a large cluster's axis. */
  private static final int AXIS_SAMPLE = 64;

  private final double[][] points;
  private final double[] squaredLengths;
  private final int width;

  /** The points, cluster by cluster. Neighbours in the tree of splits are neighbours here. */
  private final int[] order;

  /**
   * A cluster of more points loses an eighth of them at least, as peeling off outliers is O(nm).
   */
  private final long mostToPeel;

  private final class Cluster {
    final int from;
    final int to;
    final double[] mean;
    final double scatter;

    Cluster(int from, int to, double[] sum) {
      this.from = from;
      this.to = to;
      mean = Vectors.times(1.0 / (to - from), sum);
      double squares = 0;
      for (int k = from; k < to; k++) {
        squares += squaredLengths[order[k]];
      }
      scatter = to - from == 1 ? -1 : Math.max(0, squares - (to - from) * Vectors.dot(mean, mean));
    }
  }

  private Bisection(double[][] points, int count) {
    this.points = points;
    squaredLengths =
        Arrays.stream(points).mapToDouble(point -> Vectors.dot(point, point)).toArray();
    width = points[0].length;
    order = IntStream.range(0, points.length).toArray();
    mostToPeel = 16L * points.length / count;
  }

  /** Returns each point's cluster. None is empty, and those with near numbers tend to be near. */
  static int[] clusters(double[][] points, int count) {
    return points.length <= count
        ? IntStream.range(0, points.length).toArray()
        : new Bisection(points, count).splitInto(count);
  }

  private int[] splitInto(int count) {
    PriorityQueue<Cluster> widestFirst =
        new PriorityQueue<>(
            Comparator.<Cluster>comparingDouble(one -> -one.scatter)
                .thenComparingInt(one -> one.from));
    widestFirst.add(new Cluster(0, order.length, sum(0, order.length)));
    BitSet cuts = new BitSet();
    while (widestFirst.size() < count) {
      Threads.checkInterrupt();
      Cluster widest = widestFirst.remove();
      int cut = widest.from + bestCut(sortAlong(axis(widest), widest));
      cuts.set(cut);
      // Only the smaller part is summed; the other has the rest.
      boolean firstIsSmaller = cut - widest.from <= widest.to - cut;
      double[] smaller = firstIsSmaller ? sum(widest.from, cut) : sum(cut, widest.to);
      double[] larger = Vectors.times(widest.to - widest.from, widest.mean);
      Vectors.axpy(-1, smaller, larger);
      widestFirst.add(new Cluster(widest.from, cut, firstIsSmaller ? smaller : larger));
      widestFirst.add(new Cluster(cut, widest.to, firstIsSmaller ? larger : smaller));
    }
    int[] clusters = new int[order.length];
    for (int k = 1; k < order.length; k++) {
      clusters[order[k]] = clusters[order[k - 1]] + (cuts.get(k) ? 1 : 0);
    }
    return clusters;
  }

  private double[] sum(int from, int to) {
    double[] sum = new double[width];
    for (int k = from; k < to; k++) {
      Vectors.axpy(1, points[order[k]], sum);
    }
    return sum;
  }

  /** Runs the power method on the scatter matrix, from the point that is farthest out. */
  private double[] axis(Cluster cluster) {
    int stride = 1 + (cluster.to - cluster.from - 1) / AXIS_SAMPLE;
    double[] axis = cluster.mean;
    double farthest = Double.NEGATIVE_INFINITY;
    for (int k = cluster.from; k < cluster.to; k += stride) {
      double[] point = points[order[k]];
      double distance = squaredLengths[order[k]] - 2 * Vectors.dot(point, cluster.mean);
      axis = distance > farthest ? point : axis;
      farthest = Math.max(farthest, distance);
    }
    axis = Vectors.plus(axis, -1, cluster.mean);
    for (int step = 0; step < POWER_STEPS; step++) {
      double[] next = new double[width];
      double centre = Vectors.dot(cluster.mean, axis);
      double sum = 0;
      for (int k = cluster.from; k < cluster.to; k += stride) {
        double along = Vectors.dot(points[order[k]], axis) - centre;
        Vectors.axpy(along, points[order[k]], next);
        sum += along;
      }
      Vectors.axpy(-sum, cluster.mean, next);
      double length = Vectors.norm(next);
      axis = length > 0 ? Vectors.times(1 / length, next) : axis;
    }
    return axis;
  }

  /** Sorts the cluster's points along an axis, and returns their places on it, about the mean. */
  private double[] sortAlong(double[] axis, Cluster cluster) {
    int[] members = Arrays.copyOfRange(order, cluster.from, cluster.to);
    double centre = Vectors.dot(cluster.mean, axis);
    double[] places = new double[members.length];
    Arrays.setAll(places, k -> Vectors.dot(points[members[k]], axis) - centre);
    double least = Arrays.stream(places).min().orElseThrow();
    int[] falling =
        BucketLoads.fallingOrder(Arrays.stream(places).map(place -> place - least).toArray());
    for (int k = 0; k < falling.length; k++) {
      order[cluster.from + k] = members[falling[k]];
    }
    return Arrays.stream(falling).mapToDouble(k -> places[k]).toArray();
  }

  /** Returns the size of the first part that leaves the least scatter along the axis. */
  private int bestCut(double[] places) {
    int size = places.length;
    int fewest = size > mostToPeel ? size / 8 : 1;
    int best = size / 2;
    double most = 0;
    double sum = 0;
    for (int cut = 1; cut <= size - fewest; cut++) {
      sum += places[cut - 1];
      double removed = sum * sum / cut / (size - cut);
      if (cut >= fewest && removed > most) {
        most = removed;
        best = cut;
      }
    }
    return best;
  }
}
