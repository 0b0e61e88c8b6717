package io.github.hessketch.training.internal.positions;

import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Grouping;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Lowers the scatter within clusters by Hartigan's moves, each to a cluster near the point's own. A
 * point x adds k/(k + 1) |x - mean|^2 to the scatter of k others, which for clusters of a few
 * points is far from the |x - mean|^2 that Lloyd's method would weigh.
 */
final class KMeans {
  private static final int NEIGHBOURS = 24;

  /** Later sweeps move few points. */
  private static final int SWEEPS = 3;

  /** Clusters are compared in blocks, each with this many others at most, which bounds the cost. */
  private static final int BLOCK = 256;

  private static final int MOST_COMPARED = 8192;

  private final double[][] points;
  private final int[] clusters;
  private final int[] sizes;
  private final double[][] sums;
  private final double[] squaredSums;

  private KMeans(double[][] points, int[] clusters, int count) {
    this.points = points;
    this.clusters = clusters;
    sizes = new int[count];
    sums = new double[count][points[0].length];
    squaredSums = new double[count];
    for (int i = 0; i < points.length; i++) {
      add(i, clusters[i], 1);
    }
  }

  /** Changes {@code clusters}, leaving none of them empty, and returns their sizes. */
  static int[] improve(double[][] points, int[] clusters, int count) {
    if (count == 0) {
      return new int[0];
    }
    KMeans means = new KMeans(points, clusters, count);
    int[][] neighbours = means.neighbours();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      Threads.checkInterrupt();
      // Cluster by cluster, so that the neighbours' sums stay in the cache.
      for (int point : Grouping.of(points.length, count, i -> clusters[i]).members) {
        means.moveToBest(point, neighbours[clusters[point]]);
      }
    }
    return means.sizes;
  }

  private void add(int point, int cluster, int sign) {
    sizes[cluster] += sign;
    Vectors.axpy(sign, points[point], sums[cluster]);
    squaredSums[cluster] = Vectors.dot(sums[cluster], sums[cluster]);
  }

  private void moveToBest(int point, int[] candidates) {
    int home = clusters[point];
    if (sizes[home] == 1) {
      return;
    }
    double[] x = points[point];
    double squared = Vectors.dot(x, x);
    double least = distance(x, squared, home) * sizes[home] / (sizes[home] - 1);
    for (int other : candidates) {
      double growth = distance(x, squared, other) * sizes[other] / (sizes[other] + 1);
      if (growth < least) {
        least = growth;
        clusters[point] = other;
      }
    }
    if (clusters[point] != home) {
      add(point, home, -1);
      add(point, clusters[point], 1);
    }
  }

  /** Returns the squared distance of x from a cluster's mean. */
  private double distance(double[] x, double squared, int cluster) {
    double k = sizes[cluster];
    return squared - 2 * Vectors.dot(x, sums[cluster]) / k + squaredSums[cluster] / (k * k);
  }

  /** Returns for each cluster the others with the nearest means, among those with near numbers. */
  private int[][] neighbours() {
    int count = sizes.length;
    int[][] neighbours = new int[count][];
    for (int from = 0; from < count; from += MOST_COMPARED / 2) {
      int to = Math.min(count, from + MOST_COMPARED / 2);
      int first = Math.max(0, Math.min(from - MOST_COMPARED / 4, count - MOST_COMPARED));
      DMatrixRMaj others =
          CommonOps_DDRM.transpose(means(first, Math.min(count, first + MOST_COMPARED)), null);
      int start = from;
      Threads.forEach(
          (to - from + BLOCK - 1) / BLOCK,
          Threads.available(),
          block -> {
            int top = start + block * BLOCK;
            DMatrixRMaj own = means(top, Math.min(to, top + BLOCK));
            DMatrixRMaj products =
                Factorisations.forWork(2.0 * own.numRows * others.getNumElements())
                    .multiply(own, others);
            for (int row = 0; row < own.numRows; row++) {
              neighbours[top + row] = nearest(top + row, products, row, first);
            }
          });
    }
    return neighbours;
  }

  private DMatrixRMaj means(int from, int to) {
    int width = sums[0].length;
    DMatrixRMaj means = new DMatrixRMaj(to - from, width);
    for (int c = from; c < to; c++) {
      Kernels.get().scale(1.0 / sizes[c], sums[c], 0, means.data, (c - from) * width, width);
    }
    return means;
  }

  /** Takes the products of a cluster's mean with those from {@code first} on, as one row. */
  private int[] nearest(int cluster, DMatrixRMaj products, int row, int first) {
    int[] found = new int[Math.min(NEIGHBOURS, products.numCols - 1)];
    double[] distances = new double[found.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    for (int k = 0; k < products.numCols && found.length > 0; k++) {
      int other = first + k;
      double distance =
          squaredSums[other] / ((double) sizes[other] * sizes[other])
              - 2 * products.unsafe_get(row, k);
      int place = found.length - 1;
      if (distance < distances[place] && other != cluster) {
        for (; place > 0 && distance < distances[place - 1]; place--) {
          distances[place] = distances[place - 1];
          found[place] = found[place - 1];
        }
        distances[place] = distance;
        found[place] = other;
      }
    }
    return found;
  }
}
