package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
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

  /**
   * By convexity, the most that the linearised objective can gain within reach of the optimum. That
   * is a fractional knapsack. Without a budget, the optimum's penalty is at most the headroom.
   */
  double gap(double[] x, double[] descent, double headroom) {
    boolean budgeted = Double.isFinite(budget);
    double[] best = nearestToZero(x.length);
    List<Purchase> purchases = new ArrayList<>();
    for (int j = free; j < x.length; j++) {
      if (!budgeted && !penalises() && Double.isInfinite(upper(j) - lower(j))) {
        return Double.NaN;
      }
      double sign = spendsAll || descent[j] > 0 ? 1 : -1;
      double room = sign > 0 ? upper(j) - best[j] : best[j] - lower(j);
      double gain = sign * descent[j] - weight(j);
      if (room > 0 && (spendsAll || !(gain <= 0))) {
        purchases.add(new Purchase(j, sign, room, gain, budgeted ? cost(j) : weight(j)));
      }
    }
    purchases.sort(Comparator.comparingDouble(purchase -> -purchase.gain / purchase.cost));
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
