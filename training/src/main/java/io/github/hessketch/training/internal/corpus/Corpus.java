package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.linalg.internal.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Factored problems of one shape, and how much leverage each row has had in them. */
public final class Corpus {
  /** The paper calls a row heavy from this multiple of the average leverage d/n. */
  private static final double HEAVY = 5;

  private final int rows;
  private final int columns;
  private final boolean resident;
  private final List<WhitenedProblem> hessians = new ArrayList<>();
  private final Map<Integer, double[]> bases = new HashMap<>();
  private final double[] leverageSums;
  private final double[] heavyCounts;
  private int deficient;
  private int zero;

  /** A resident corpus keeps its matrices; any other loads one whenever it is used. */
  public Corpus(int rows, int columns, boolean resident) {
    this.rows = rows;
    this.columns = columns;
    this.resident = resident;
    leverageSums = new double[rows];
    heavyCounts = new double[rows];
  }

  /** Factors a problem and counts its rows. A zero Hessian has nothing to teach and is left out. */
  public void add(Supplier<RowSource> loader, double ridge, SplittableRandom random) {
    WhitenedProblem hessian = WhitenedProblem.of(loader.get(), ridge);
    if (hessian.rank() == 0) {
      zero++;
      return;
    }
    deficient += hessian.rank() < columns ? 1 : 0;
    double[] leverage = hessian.leverage(random);
    for (int i = 0; i < rows; i++) {
      leverageSums[i] += leverage[i];
      heavyCounts[i] += leverage[i] >= HEAVY * columns / rows ? 1 : 0;
    }
    hessians.add(resident ? hessian : hessian.reloading(loader));
  }

  public Corpus plus(Corpus other) {
    Corpus both = new Corpus(rows, columns, resident);
    for (Corpus part : List.of(this, other)) {
      part.bases.forEach((index, basis) -> both.bases.put(both.size() + index, basis));
      both.hessians.addAll(part.hessians);
      Arrays.setAll(both.leverageSums, i -> both.leverageSums[i] + part.leverageSums[i]);
      Arrays.setAll(both.heavyCounts, i -> both.heavyCounts[i] + part.heavyCounts[i]);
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

  public boolean resident() {
    return resident;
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

  /** Returns a resident problem's whole U, row by row. */
  public double[] basis(int index) {
    return bases.computeIfAbsent(
        index, unused -> get(index).basisRows(IntStream.range(0, rows).toArray()).data);
  }

  /** Returns each row's mean leverage, plus a little: a row that was always zero may wake up. */
  public double[] rowWeights() {
    double floor = Math.max(1e-12, 0.01 * Arrays.stream(leverageSums).sum() / rows);
    return Arrays.stream(leverageSums).map(sum -> (sum + floor) / size()).toArray();
  }

  /** Returns the share of the problems in which each row is heavy. */
  public double[] heavyFrequency() {
    return Arrays.stream(heavyCounts).map(count -> count / size()).toArray();
  }

  /** Returns the rows, the most often heavy first. Mean leverage breaks ties. */
  public int[] rowsByHeaviness() {
    return rowsBy(
        Comparator.<Integer>comparingDouble(i -> -heavyCounts[i])
            .thenComparingDouble(i -> -leverageSums[i]));
  }

  public int[] rowsBy(Comparator<Integer> order) {
    return IntStream.range(0, rows).boxed().sorted(order).mapToInt(i -> i).toArray();
  }
}
