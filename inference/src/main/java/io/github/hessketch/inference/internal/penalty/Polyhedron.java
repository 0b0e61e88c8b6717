package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.terms.SeparableTerms;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.Vectors;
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
 * ≤ budget. That is the l1 penalty, the l1 ball and bounds; the simplex must spend all its budget.
 * The first {@code free} coordinates take no part.
 */
final class Polyhedron {
  /** A sum within this share of the budget equals it: each term and the sum were rounded. */
  static final double ROUNDING = 4 * Vectors.EPSILON;

  /** Infinite if there is none, and then all costs are 0. */
  final double budget;

  final boolean spendsAll;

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
      boolean spendsAll,
      double @Nullable [] deviations,
      double unit,
      int free) {
    this.bounds = bounds;
    this.l1Weight = l1Weight / unit;
    this.budget = budget / unit;
    this.spendsAll = spendsAll;
    this.deviations = deviations;
    this.unit = unit;
    this.free = free;
    double least = spent(nearestToZero(free + bounds.columns()));
    if (least > this.budget * (1 + ROUNDING)) {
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
    spendsAll = whole.spendsAll;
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
    return j < free || Double.isInfinite(budget) ? 0 : spendsAll ? 1 : deviation(j);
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
    return penalises() ? charged(x, true) : 0;
  }

  /** Returns Σ costⱼ|xⱼ|. */
  double spent(double[] x) {
    return charged(x, false);
  }

  /** The sum is compensated, so its error does not grow with d. A stream shows in small solves. */
  private double charged(double[] x, boolean byWeight) {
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
    double spent = spent(inside);
    if (spendsAll && spent > Double.MIN_NORMAL && spent < budget * (1 - ROUNDING)) {
      // Scaling keeps the zeros, and is enough unless upper bounds stop it.
      for (int j = free; j < x.length; j++) {
        inside[j] = clip(j, inside[j] / spent * budget);
      }
      spent = spent(inside);
    }
    boolean over = spent > budget * (1 + ROUNDING);
    if (!over && !(spendsAll && spent < budget * (1 - ROUNDING))) {
      return inside;
    }
    double[] end = clipped(x.length, j -> over ? 0 : budget);
    double atEnd = spent(end);
    double kept = Math.max(0, (budget - atEnd) / (spent - atEnd));
    double moved = Math.min(1, (spent - budget) / (spent - atEnd));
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

  boolean restsAtZero(int j) {
    return clip(j, 0) == 0 && (weight(j) > 0 || cost(j) > 0 || lower(j) == 0 || upper(j) == 0);
  }

  boolean merges(int first, int second) {
    return weight(first) <= weight(second)
        && cost(first) <= cost(second)
        && (lower(second) == 0 || lower(first) == Double.NEGATIVE_INFINITY)
        && (upper(second) == 0 || upper(first) == Double.POSITIVE_INFINITY);
  }

  /** Returns the point nearest 0, with any budget that must be spent put on the first columns. */
  double[] sparsest(int length) {
    double[] x = nearestToZero(length);
    double left = spendsAll ? budget - spent(x) : 0;
    for (int j = free; j < length && left > ROUNDING * budget; j++) {
      double least = x[j];
      x[j] = clip(j, least + left);
      left -= x[j] - least;
    }
    return x;
  }

  /** As {@link Penalty.Sparse#excess}. */
  double[] excess(double[] descent, double[] margins, BitSet working) {
    double price = Double.isFinite(budget) ? leastPrice(descent, margins, working) : 0;
    double[] excess = new double[descent.length];
    for (int j = free; j < excess.length; j++) {
      double up = upper(j) > 0 ? descent[j] : Double.NEGATIVE_INFINITY;
      double down = lower(j) < 0 ? -descent[j] : Double.NEGATIVE_INFINITY;
      double charge = weight(j) + (cost(j) > 0 ? price * cost(j) : 0);
      excess[j] = Math.max(up, down) + margins[j] - charge;
    }
    return excess;
  }

  /**
   * At the optimum, the budget's price is the gain for each cost of the last purchase that it pays
   * for. That falls with the gains, so the least gains bound it from below.
   */
  private double leastPrice(double[] descent, double[] margins, BitSet working) {
    double left = budget - spent(nearestToZero(descent.length));
    double price = Double.POSITIVE_INFINITY;
    for (Purchase purchase : purchases(working.stream().skip(free).toArray(), descent, margins)) {
      if (left > 0 && purchase.cost > 0) {
        price = purchase.gain / purchase.cost;
        left -= purchase.room * purchase.cost;
      }
    }
    return left > 0 && !spendsAll ? 0 : price;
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

  /** A coordinate's move from nearest 0 to its bound, with its gain and cost for each unit. */
  private record Purchase(int coordinate, double sign, double room, double gain, double cost) {}

  /** Returns the moves worth making at the least gains within the margins, best first. */
  private List<Purchase> purchases(int[] coordinates, double[] descent, double[] margins) {
    List<Purchase> purchases = new ArrayList<>();
    for (int j : coordinates) {
      double sign = spendsAll || descent[j] > 0 ? 1 : -1;
      double room = sign > 0 ? upper(j) - clip(j, 0) : clip(j, 0) - lower(j);
      double gain = sign * descent[j] - margins[j] - weight(j);
      if (room > 0 && (spendsAll || !(gain <= 0))) {
        purchases.add(
            new Purchase(j, sign, room, gain, Double.isFinite(budget) ? cost(j) : weight(j)));
      }
    }
    purchases.sort(Comparator.comparingDouble(purchase -> -purchase.gain / purchase.cost));
    return purchases;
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
    List<Purchase> purchases =
        purchases(IntStream.range(free, x.length).toArray(), descent, new double[x.length]);
    double left = budgeted ? budget - spent(best) : headroom - value(best);
    for (Purchase purchase : purchases) {
      double amount = purchase.room;
      if (purchase.cost > 0) {
        amount = Math.min(amount, Math.max(0, left) / purchase.cost);
        left -= amount * purchase.cost;
      }
      best[purchase.coordinate] += purchase.sign * amount;
    }
    double gap = 0;
    for (int j = free; j < x.length; j++) {
      gap += descent[j] * (best[j] - x[j]) - weight(j) * (Math.abs(best[j]) - Math.abs(x[j]));
    }
    return Double.isFinite(gap) ? gap : Double.NaN;
  }
}
