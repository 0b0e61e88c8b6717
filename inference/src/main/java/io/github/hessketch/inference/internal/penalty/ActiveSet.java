package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;

/**
 * Solves one output's l1 subproblem exactly, by a primal active-set method. On a face, where the
 * signs are fixed, the l1 norm is linear and the minimiser is a triangular solve away. It walks
 * towards that point, drops a coordinate that reaches zero, and on arrival frees the coordinate
 * that most violates optimality. The factorisation is kept from call to call.
 */
final class ActiveSet {
  private static final double WIDE = 0.02;

  private final HessianFactor factor;
  private final L1Terms terms;
  private final ActiveColumns active;

  /** What a unit of each scaled variable adds to the l1 norm. */
  private final double[] costs;

  private final double[] signs;

  /** Variables that rounding alone proposed; they wait until the face changes. */
  private final boolean[] barred;

  private double[] point = {};

  /** The model's negative gradient at the point, for scaled variables. */
  private double[] descent = {};

  /** The price of l1 norm: the penalty's weight, or more if the ball binds. */
  private double price;

  private double lastStep = 1;
  private double travelled;
  private boolean exact;

  ActiveSet(HessianFactor factor, L1Terms terms) {
    this.factor = factor;
    this.terms = terms;
    active = new ActiveColumns(factor);
    costs = new double[factor.columns()];
    signs = new double[costs.length];
    barred = new boolean[costs.length];
    for (int j = terms.free(); j < costs.length; j++) {
      costs[j] = 1 / factor.scale(j);
    }
  }

  boolean exact() {
    return exact;
  }

  double[] solve(double[] x, double[] gradientDescent, double step) {
    exact = true;
    double[] first = x;
    if (terms.weight() == 0) {
      double[] free = NoPenalty.freeStep(factor, x, gradientDescent, step);
      if (Vectors.finite(free) && Arrays.equals(free, terms.feasible(free))) {
        return free;
      }
      // In a wide ball most coordinates stay, so dropping from the free solution is the shorter
      // way.
      boolean wide = Double.isFinite(terms.radius()) && terms.radius() > WIDE * terms.norm(free);
      first = wide && terms.norm(x) == 0 ? free : x;
    }
    start(first, x, gradientDescent, step);
    for (int moves = 30 * x.length + 200; moves > 0; moves--) {
      Threads.checkInterrupt();
      if (walk(step * terms.weight()) && !release()) {
        return terms.feasible(point);
      }
    }
    exact = false;
    return terms.feasible(point);
  }

  /** Starts at the first point, or at a feasible one near it with independent columns. */
  private void start(double[] first, double[] x, double[] gradientDescent, double step) {
    point = terms.feasible(first);
    for (int p = active.size() - 1; p >= 0; p--) {
      if (point[active.variable(p)] == 0 && active.variable(p) >= terms.free()) {
        active.remove(p);
      }
    }
    for (int p = active.size(); p < x.length; p++) {
      int j = active.variable(p);
      if ((point[j] != 0 || j < terms.free()) && !active.add(p)) {
        point[j] = 0;
      }
    }
    descent = new double[x.length];
    double[] offset = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      signs[j] = j < terms.free() ? 0 : Math.signum(point[j]);
      descent[j] = step * gradientDescent[j] / factor.scale(j);
      offset[j] = (point[j] - x[j]) * factor.scale(j);
    }
    travelled = Vectors.norm(offset);
    if (travelled > 0) {
      active.addTransposed(-1, active.times(offset), descent);
    }
    price *= step / lastStep;
    lastStep = step;
    Arrays.fill(barred, false);
  }

  /** Moves towards the face's minimiser, and returns whether it arrived. */
  private boolean walk(double weight) {
    double[] image = faceStep(weight);
    double[] direction = active.solve(image);
    int blocking = firstToVanish(direction, 1);
    double length = blocking < 0 ? 1 : distanceToZero(blocking, direction);
    move(length, direction);
    active.addTransposed(-length, image, descent);
    travelled += length * Vectors.norm(image);
    if (blocking >= 0) {
      if (length > 0) {
        Arrays.fill(barred, false);
      } else {
        barred[active.variable(blocking)] = true;
      }
      drop(blocking);
    }
    return blocking < 0;
  }

  /** Returns T times the step to the face's minimiser, and sets the price that holds there. */
  private double[] faceStep(double weight) {
    // Solving for the change of price keeps the right-hand side, and so its rounding, small.
    double[] image = new double[active.size()];
    double[] normal = new double[active.size()];
    for (int p = 0; p < image.length; p++) {
      int j = active.variable(p);
      normal[p] = signs[j] * costs[j];
      image[p] = descent[j] - price * normal[p];
    }
    active.solveTransposed(image);
    active.solveTransposed(normal);
    double length = Vectors.norm(normal);
    if (length == 0) {
      price = weight;
      return image;
    }
    normal = Vectors.times(1 / length, normal);
    double toWeight = (weight - price) * length;
    double toBall = Vectors.dot(normal, image) - (terms.radius() - terms.norm(point)) / length;
    price = toBall > toWeight ? Math.max(weight, price + toBall / length) : weight;
    Vectors.axpy(-Math.max(toWeight, toBall), normal, image);
    return image;
  }

  /** Frees the coordinate that most violates optimality; returns false if none does. */
  private boolean release() {
    int best = -1;
    double worst = 0;
    for (int p = active.size(); p < costs.length && terms.radius() > 0; p++) {
      int j = active.variable(p);
      double violation = terms.pull(descent[j]) - price * costs[j];
      double rounding = 4 * Vectors.EPSILON * (Math.abs(descent[j]) + travelled);
      if (!barred[j] && violation > Math.max(worst, rounding)) {
        best = p;
        worst = violation;
      }
    }
    if (best < 0) {
      return false;
    }
    int j = active.variable(best);
    signs[j] = Math.signum(descent[j]);
    if (!active.add(best)) {
      barred[j] = !exchange(j);
    }
    return true;
  }

  /** Swaps a dependent variable for an active one, if the same fit then needs less l1 norm. */
  private boolean exchange(int entering) {
    double[] direction = Vectors.times(-signs[entering], active.dependence());
    double change = costs[entering];
    for (int p = 0; p < direction.length; p++) {
      direction[p] = Math.abs(direction[p]) < 1e-12 ? 0 : direction[p];
      change += signs[active.variable(p)] * costs[active.variable(p)] * direction[p];
    }
    int leaving = firstToVanish(direction, Double.POSITIVE_INFINITY);
    if (price == 0 || leaving < 0 || change > -1e-9 * costs[entering]) {
      return false;
    }
    double length = distanceToZero(leaving, direction);
    move(length, direction);
    drop(leaving);
    // A pivot too small to keep leaves the point off its path; the outer iteration sees that.
    boolean added = active.add(active.size() + 1);
    point[entering] = added ? length * signs[entering] * costs[entering] : 0;
    exact &= added;
    return added;
  }

  private int firstToVanish(double[] direction, double within) {
    int first = -1;
    double nearest = within;
    for (int p = 0; p < direction.length; p++) {
      if (signs[active.variable(p)] * direction[p] < 0 && distanceToZero(p, direction) <= nearest) {
        nearest = distanceToZero(p, direction);
        first = p;
      }
    }
    return first;
  }

  private double distanceToZero(int position, double[] direction) {
    int j = active.variable(position);
    return Math.max(0, -point[j] * factor.scale(j) / direction[position]);
  }

  private void move(double length, double[] direction) {
    for (int p = 0; p < direction.length; p++) {
      point[active.variable(p)] += length * direction[p] / factor.scale(active.variable(p));
    }
  }

  private void drop(int position) {
    point[active.variable(position)] = 0;
    active.remove(position);
  }
}
