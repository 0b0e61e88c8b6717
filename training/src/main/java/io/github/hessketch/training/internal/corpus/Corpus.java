package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.training.internal.Workload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Factored problems of one shape, and how much leverage each row has had in them. */
public final class Corpus {
  /** The paper calls a row heavy from this multiple of the average leverage d/n. */
  private static final double HEAVY = 5;

  /**
   * The coordinates that place a row for clustering: four problems' probes, as more gain little.
   */
  private static final int POINT_WIDTH = 192;

  private final Workload workload;
  private final int rows;
  private final int columns;
  private final boolean clusters;
  private final List<WhitenedProblem> hessians = new ArrayList<>();

  /** The latest problems' rows, if they are to be clustered. */
  private final Deque<RowImages> latest = new ArrayDeque<>();

  private final double[] leverageSums;

  private final double[] heavyCounts;

  /** The leverage, over all problems but the first, that those before each did not foretell. */
  private double surprise;

  private int deficient;
  private int zero;

  /** Starts an empty corpus, which can give {@link #points} only if it {@code clusters}. */
  public Corpus(Workload workload, boolean clusters) {
    this.workload = workload;
    this.clusters = clusters;
    rows = workload.rows();
    columns = workload.columns();
    leverageSums = new double[rows];

    heavyCounts = new double[rows];
  }

  /** Factors a problem and counts its rows. A zero Hessian has nothing to teach and is left out. */
  public void add(Supplier<RowSource> loader, double ridge, int keptRows, SplittableRandom random) {
    WhitenedProblem hessian = WhitenedProblem.of(loader.get(), ridge, keptRows);
    if (hessian.rank() == 0) {
      zero++;
      return;
    }
    deficient += hessian.rank() < columns ? 1 : 0;
    RowImages images = hessian.images(random, clusters);
    surprise += surpriseOf(images.leverage, 1);
    for (int i = 0; i < rows; i++) {
      double leverage = images.leverage[i];
      leverageSums[i] += leverage;

      heavyCounts[i] += leverage >= HEAVY * columns / rows ? 1 : 0;
    }
    remember(images);
    hessians.add(workload.inHeap() ? hessian : hessian.reloading(loader));
  }

  /** Returns how much of some later problems' mean leverage is beyond twice each row's so far. */
  private double surpriseOf(double[] laterSums, int problems) {
    double sum = 0;
    for (int i = 0; i < rows && problems > 0 && !isEmpty(); i++) {
      sum += Math.max(0, laterSums[i] / problems - 2 * leverageSums[i] / size());
    }
    return sum;
  }

  private void remember(RowImages images) {
    latest.addLast(images);
    while (latest.size() > 1 && (!clusters || pointWidth() > POINT_WIDTH)) {
      latest.removeFirst();
    }
  }

  private int pointWidth() {
    return latest.stream().mapToInt(images -> images.width).sum();
  }

  /** Returns these problems, followed by the other's. */
  public Corpus plus(Corpus other) {
    Corpus both = new Corpus(workload, clusters);
    for (Corpus part : List.of(this, other)) {
      both.surprise += part.surprise + both.surpriseOf(part.leverageSums, part.size());
      both.hessians.addAll(part.hessians);
      part.latest.forEach(both::remember);
      for (int i = 0; i < rows; i++) {
        both.leverageSums[i] += part.leverageSums[i];

        both.heavyCounts[i] += part.heavyCounts[i];
      }
      both.deficient += part.deficient;
      both.zero += part.zero;
    }
    return both;
  }

  public int size() {
    return hessians.size();
  }

  public boolean isEmpty() {
    return hessians.isEmpty();
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public boolean clusters() {
    return clusters;
  }

  public int rankDeficientProblems() {
    return deficient;
  }

  public int zeroProblems() {
    return zero;
  }

  public WhitenedProblem get(int index) {
    return hessians.get(index);
  }

  /** Returns at most this many problems, evenly spaced and ending with the last. */
  public List<WhitenedProblem> thinned(int atMost) {
    int count = Math.min(atMost, size());
    return IntStream.rangeClosed(1, count)
        .mapToObj(k -> get((int) ((long) k * size() / count) - 1))
        .toList();
  }

  /**
   * Returns a point for each row. Two are close if their rows of U were, in the latest problems.
   */
  public double[][] points() {
    int width = pointWidth();
    Memory.require(8L * rows * width, "clustering the rows");
    double[][] points = new double[rows][width];
    for (int i = 0; i < rows; i++) {
      int at = 0;
      for (RowImages images : latest) {
        for (int k = 0; k < images.width; k++) {
          points[i][at++] = images.coordinates[i * images.width + k];
        }
      }
    }
    return points;
  }

  /**
   * Returns the leverage to expect of each row: its mean, plus a floor, since a row that was zero
   * may wake up. The floor spreads as much leverage as came unforetold in each past problem. One
   * problem alone foretells nothing.
   */
  public double[] rowWeights() {
    double total = Arrays.stream(leverageSums).sum() / size();
    double unforetold = size() == 1 ? total : Math.max(0.01 * total, surprise / (size() - 1));
    double floor = Math.max(1e-12, unforetold / rows);
    return Arrays.stream(leverageSums).map(sum -> sum / size() + floor).toArray();
  }

  /** Returns the share of the problems in which each row is heavy. */
  public double[] heavyFrequency() {
    return Arrays.stream(heavyCounts).map(count -> count / size()).toArray();
  }

  /** Returns the rows, the most often heavy first. Mean leverage breaks ties. */
  public int[] rowsByHeaviness() {
    Comparator<Integer> order =
        Comparator.<Integer>comparingDouble(i -> -heavyCounts[i])
            .thenComparingDouble(i -> -leverageSums[i]);
    return IntStream.range(0, rows).boxed().sorted(order).mapToInt(i -> i).toArray();
  }
}
