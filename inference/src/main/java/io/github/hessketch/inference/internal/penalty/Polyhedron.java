package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For one output, the penalty Σ weightⱼ|xⱼ| subject to lower ≤ x ≤ upper and a budget, Σ costⱼ|xⱼ|
 * ≤ budget. That is the l1 penalty, the l1 ball and bounds; on the simplex the sum equals the
 * budget. A sum within rounding of the budget counts as equal to it. The first {@code free}
 * coordinates take no part.
 */
final class Polyhedron {

  /** Infinite if there is none, and then all costs are 0. */
  final double budget;

  final boolean equality;

  private final Bounds bounds;
  private final double l1Weight;
  private final double @Nullable [] deviations;
  private final double unit;
  private final int free;

  /** Takes terms in the caller's units, for an x that is divided by {@code unit}. */
  Polyhedron(
      Bounds bounds,
      double l1Weight,
      double budget,
      boolean equality,
      double @Nullable [] deviations,
      double unit,
      int free) {
    this.bounds = bounds;
    this.l1Weight = l1Weight / unit;
    this.budget = budget / unit;
    this.equality = equality;
    this.deviations = deviations;
    this.unit = unit;
    this.free = free;
    double least = used(nearestToZero(free + bounds.columns()));
    if (least > this.budget * (1 + Roundoff.ARITHMETIC)) {
      throw new InvalidInputException(
          "the l1 ball is empty within the bounds: they need a radius of %s, but it is %s"
              .formatted(least * unit, budget));
    }
  }

  private Polyhedron(Polyhedron whole, int[] columns) {
    double[] all = whole.deviations;
    deviations = all == null ? null : Arrays.stream(columns).mapToDouble(j -> all[j]).toArray();
    bounds = whole.bounds.select(columns);
    l1Weight = whole.l1Weight;
    budget = whole.budget;
    equality = whole.equality;
    unit = whole.unit;
    free = whole.free;
  }

  Polyhedron select(int[] coordinates) {
    return new Polyhedron(this, Arrays.stream(coordinates).skip(free).map(j -> j - free).toArray());
  }

  private double deviation(int j) {
    return j < free ? 0 : deviations == null ? 1 : deviations[j - free];
  }

  double weight(int j) {
    return l1Weight * deviation(j);
  }

  double cost(int j) {
    return j < free || Double.isInfinite(budget) ? 0 : equality ? 1 : deviation(j);
  }

  double lower(int j) {
    return j < free ? Double.NEGATIVE_INFINITY : bounds.lower(j - free) / unit;
  }

  double upper(int j) {
    return j < free ? Double.POSITIVE_INFINITY : bounds.upper(j - free) / unit;
  }

  double clip(int j, double value) {
    return Math.max(lower(j), Math.min(upper(j), value));
  }

  /** Returns whether the penalty can be other than 0. */
  boolean penalises() {
    return l1Weight > 0;
  }

  double value(double[] x) {
    return penalises() ? weightedNorm(x, true) : 0;
  }

  /** Returns Σ costⱼ|xⱼ|. */
  double used(double[] x) {
    return weightedNorm(x, false);
  }

  /** The sum is compensated, so its error does not grow with d. A stream shows in small solves. */
  private double weightedNorm(double[] x, boolean byWeight) {
    double high = 0;
    double low = 0;
    for (int j = free; j < x.length; j++) {
      double term = (byWeight ? weight(j) : cost(j)) * Math.abs(x[j]);
      low += Compensated.sumError(high, term, high + term);
      high += term;
    }
    return Double.isFinite(high) ? high + low : high;
  }

  private double[] nearestToZero(int length) {
    return clipped(length, j -> 0);
  }

  private double[] clipped(int length, IntToDoubleFunction entry) {
    double[] inside = new double[length];
    for (int j = 0; j < length; j++) {
      inside[j] = clip(j, entry.applyAsDouble(j));
    }
    return inside;
  }

  /** Returns a copy of x, clipped to the bounds and then moved in a line until the budget holds. */
  double[] feasible(double[] x) {
    double[] inside = clipped(x.length, j -> x[j]);
    double used = used(inside);
    if (equality && used > Double.MIN_NORMAL && used < budget * (1 - Roundoff.ARITHMETIC)) {
      // Scaling keeps the zeros, and is enough unless upper bounds stop it.
      for (int j = free; j < x.length; j++) {
        inside[j] = clip(j, inside[j] / used * budget);
      }
      used = used(inside);
    }
    boolean over = used > budget * (1 + Roundoff.ARITHMETIC);
    if (!over && !(equality && used < budget * (1 - Roundoff.ARITHMETIC))) {
      return inside;
    }
    double[] end = clipped(x.length, j -> over ? 0 : budget);
    double atEnd = used(end);
    double kept = Math.max(0, (budget - atEnd) / (used - atEnd));
    double moved = Math.min(1, (used - budget) / (used - atEnd));
    for (int j = free; j < x.length; j++) {
      if (cost(j) > 0) {
        // Each form adds magnitudes, so neither cancels.
        double way = end[j] - inside[j];
        inside[j] = clip(j, over ? end[j] - kept * way : inside[j] + moved * way);
      }
    }
    return inside;
  }

  /** Returns the terms of the coordinates, or null if a budget ties them together. */
  @Nullable SeparableTerms separable(int length) {
    if (Double.isFinite(budget)) {
      return null;
    }
    double[] weights = new double[length];
    double[] lower = new double[length];
    double[] upper = new double[length];
    for (int j = 0; j < length; j++) {
      weights[j] = weight(j);
      lower[j] = lower(j);
      upper[j] = upper(j);
    }
    return new SeparableTerms(weights, lower, upper);
  }

  boolean canStayAtZero(int j) {
    return clip(j, 0) == 0 && (weight(j) > 0 || cost(j) > 0 || lower(j) == 0 || upper(j) == 0);
  }

  boolean merges(int first, int second) {
    return weight(first) <= weight(second)
        && cost(first) <= cost(second)
        && (lower(second) == 0 || lower(first) == Double.NEGATIVE_INFINITY)
        && (upper(second) == 0 || upper(first) == Double.POSITIVE_INFINITY);
  }

  /** Returns the point nearest 0, with any budget that must be used put on the first columns. */
  double[] sparsest(int length) {
    double[] x = nearestToZero(length);
    double left = equality ? budget - used(x) : 0;
    for (int j = free; j < length && left > Roundoff.ARITHMETIC * budget; j++) {
      double least = x[j];
      x[j] = clip(j, least + left);
      left -= x[j] - least;
    }
    return x;
  }

  /** As {@link Penalty.Sparse#excess}. */
  double[] excess(double[] descent, double[] margins, BitSet working) {
    double multiplier = Double.isFinite(budget) ? leastMultiplier(descent, margins, working) : 0;
    double[] excess = new double[descent.length];
    for (int j = free; j < excess.length; j++) {
      double up = upper(j) > 0 ? descent[j] : Double.NEGATIVE_INFINITY;
      double down = lower(j) < 0 ? -descent[j] : Double.NEGATIVE_INFINITY;
      double threshold = weight(j) + (cost(j) > 0 ? multiplier * cost(j) : 0);
      excess[j] = Math.max(up, down) + margins[j] - threshold;
    }
    return excess;
  }

  /**
   * At the optimum, the budget's Lagrange multiplier is gain / cost of the last item that fits into
   * the knapsack. That falls with the gains, so the least gains bound it from below.
   */
  private double leastMultiplier(double[] descent, double[] margins, BitSet working) {
    double left = budget - used(nearestToZero(descent.length));
    double multiplier = Double.POSITIVE_INFINITY;
    for (Item item : items(working.stream().skip(free).toArray(), descent, margins)) {
      if (left > 0 && item.cost > 0) {
        multiplier = item.gain / item.cost;
        left -= item.room * item.cost;
      }
    }
    return left > 0 && !equality ? 0 : multiplier;
  }

  double[] ray(double[] direction) {
    double[] ray = direction.clone();
    for (int j = free; j < ray.length; j++) {
      if (weight(j) > 0 || cost(j) > 0 || Double.isFinite(ray[j] > 0 ? upper(j) : lower(j))) {
        ray[j] = 0;
      }
    }
    return ray;
  }

  /**
   * An item of the knapsack: a coordinate's move from nearest 0 to its bound, with rates of gain
   * and cost.
   */
  private record Item(int coordinate, double sign, double room, double gain, double cost) {}

  /** Returns the moves worth making at the least gains within the margins, best first. */
  private List<Item> items(int[] coordinates, double[] descent, double[] margins) {
    List<Item> items = new ArrayList<>();
    for (int j : coordinates) {
      double sign = equality || descent[j] > 0 ? 1 : -1;
      double room = sign > 0 ? upper(j) - clip(j, 0) : clip(j, 0) - lower(j);
      double gain = sign * descent[j] - margins[j] - weight(j);
      if (room > 0 && (equality || !(gain <= 0))) {
        items.add(new Item(j, sign, room, gain, Double.isFinite(budget) ? cost(j) : weight(j)));
      }
    }
    items.sort(Comparator.comparingDouble(item -> -item.gain / item.cost));
    return items;
  }

  /**
   * By convexity, the most that the linearised objective can gain within reach of the optimum. That
   * is a fractional knapsack. Without a budget, the optimum's penalty is at most the headroom.
   */
  double gap(double[] x, double[] descent, double headroom) {
    boolean budgeted = Double.isFinite(budget);
    double[] best = nearestToZero(x.length);
    for (int j = free; j < x.length; j++) {
      if (!budgeted && !penalises() && Double.isInfinite(upper(j) - lower(j))) {
        return Double.NaN;
      }
    }
    List<Item> items =
        items(IntStream.range(free, x.length).toArray(), descent, new double[x.length]);
    double left = budgeted ? budget - used(best) : headroom - value(best);
    for (Item item : items) {
      double amount = item.room;
      if (item.cost > 0) {
        amount = Math.min(amount, Math.max(0, left) / item.cost);
        left -= amount * item.cost;
      }
      best[item.coordinate] += item.sign * amount;
    }
    double gap = 0;
    for (int j = free; j < x.length; j++) {
      gap += descent[j] * (best[j] - x[j]) - weight(j) * (Math.abs(best[j]) - Math.abs(x[j]));
    }
    return Double.isFinite(gap) ? gap : Double.NaN;
  }
}
