package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/**
 * A face of a {@link Polyhedron}, and the linear algebra of the model on it. A moving variable
 * keeps to one side of 0 and between its bounds, where the penalty and the budget are linear. The
 * others rest. The moving variables have independent columns, but for at most one, the spare, which
 * changes what is spent without changing the fit.
 *
 * <p>A last variable with a zero column, the slack, holds what is left of the budget. Directions,
 * weights, costs and the descent are for variables scaled to unit columns, with the model
 * multiplied by t.
 */
final class Face {
  static final int NONE = -1;

  /** What is below this share of the terms that make it up is the rounding of a dependence. */
  private static final double CANCELLED = 1e-12;

  final ActiveColumns columns;
  final int slack;
  final double[] scales;
  final double[] weights;
  final double[] costs;

  /** The sign of each moving variable. */
  final double[] sides;

  /** The model's negative gradient at the present point, without the penalty, less the tilt. */
  final double[] descent;

  /**
   * ±weight where a precise gradient is near that, else 0. Near the optimum the two cancel, so the
   * difference is formed first, in twice the precision. One ulp of the gradient would otherwise
   * hide every row whose derivative is below it.
   */
  final double[] tilts;

  /** The budget's multiplier. */
  double price;

  private int spare = NONE;

  Face(
      ActiveColumns columns,
      HessianFactor factor,
      Polyhedron terms,
      double[] gradientDescent,
      double[] low,
      double step) {
    this.columns = columns;
    slack = factor.columns();
    scales = new double[slack + 1];
    weights = new double[slack + 1];
    costs = new double[slack + 1];
    sides = new double[slack + 1];
    descent = new double[slack + 1];
    tilts = new double[slack + 1];
    for (int j = 0; j < slack; j++) {
      scales[j] = factor.scale(j);
      weights[j] = step * terms.weight(j) / scales[j];
      costs[j] = terms.cost(j) / scales[j];
      boolean near = low.length > 0 && 2 * Math.abs(gradientDescent[j]) > terms.weight(j);
      double sign = near ? Math.signum(gradientDescent[j]) : 0;
      tilts[j] = sign * weights[j];
      descent[j] =
          step * (gradientDescent[j] - sign * terms.weight(j) + (near ? low[j] : 0)) / scales[j];
    }
    scales[slack] = 1;
    costs[slack] = 1;
  }

  /** Returns the Lagrangian's negative derivative by a variable that has this sign. */
  double reduced(int j, double side) {
    return descent[j] - (side * weights[j] - tilts[j] + side * price * costs[j]);
  }

  boolean moves(int j) {
    return j == spare || (j < slack && columns.contains(j));
  }

  /** Lets a variable move, unless that opens a direction that neither R nor the budget sees. */
  boolean admit(int j) {
    if (j < slack && columns.add(j)) {
      return true;
    }
    if (spare == NONE && slope(costs, dependence(j)) != 0) {
      spare = j;
    }
    return spare == j;
  }

  /** Lets a moving variable rest. The spare may then have an independent column. */
  void dismiss(int j) {
    int waiting = spare;
    spare = NONE;
    if (j != waiting) {
      columns.remove(j);
      if (waiting != NONE) {
        admit(waiting);
      }
    }
  }

  /** Returns the direction that raises a dependent variable by 1 and leaves the fit alone. */
  private double[] dependence(int j) {
    double[] direction = new double[slack + 1];
    if (j < slack) {
      scatter(columns.shares(j), direction);
      Arrays.setAll(direction, i -> Math.abs(direction[i]) < CANCELLED ? 0 : -direction[i]);
    }
    direction[j] = 1;
    return direction;
  }

  /** As {@link #dependence}, and it leaves the budget alone too, for a variable not admitted. */
  double[] flatDirection(int j) {
    double[] direction = dependence(j);
    if (spare != NONE) {
      balance(direction);
    }
    return direction;
  }

  /** Returns the rate at which Σ amountⱼ|xⱼ| grows along a direction, or 0 for mere rounding. */
  double slope(double[] amounts, double[] direction) {
    double slope = 0;
    double size = 0;
    for (int j = 0; j <= slack; j++) {
      slope += sides[j] * amounts[j] * direction[j];
      size += Math.abs(amounts[j] * direction[j]);
    }
    return Math.abs(slope) <= CANCELLED * size ? 0 : slope;
  }

  /** Returns the dearest variable with an active column: it settles the budget at least harm. */
  int dearest() {
    int dearest = NONE;
    for (int p = 0; p < columns.size(); p++) {
      int j = columns.variable(p);
      if (costs[j] > (dearest == NONE ? 0 : costs[dearest])) {
        dearest = j;
      }
    }
    return dearest;
  }

  /** Returns whether the budget restricts the fit on this face. */
  boolean binds() {
    return spare == NONE && dearest() != NONE;
  }

  /** Returns R times the step to the face's minimiser, and sets the price that holds there. */
  double[] stepImage() {
    if (spare != NONE) {
      double[] flat = dependence(spare);
      price = -slope(weights, flat) / slope(costs, flat);
    } else if (binds()) {
      // Solving for the change from this guess keeps the right-hand side, and its rounding, small.
      int j = dearest();
      price = (sides[j] * (descent[j] + tilts[j]) - weights[j]) / costs[j];
    }
    double[] reduced = new double[slack + 1];
    Arrays.setAll(reduced, j -> reduced(j, sides[j]));
    double[] image = columns.whiten(reduced);
    if (binds()) {
      double[] normal = normal();
      price += removeAlong(normal, image) / costs[dearest()];
    }
    return image;
  }

  /** Returns the slope that is left along the spare's direction, which R does not see. */
  double spareResidual() {
    if (spare == NONE || spare == slack) {
      return 0;
    }
    return Math.abs(reduced(spare, sides[spare])) / Vectors.norm(dependence(spare));
  }

  /** Returns the binding budget's whitened gradient, in units of the dearest cost. */
  double[] normal() {
    double unit = costs[dearest()];
    double[] gradient = new double[slack + 1];
    Arrays.setAll(gradient, j -> sides[j] * costs[j] / unit);
    return columns.whiten(gradient);
  }

  /**
   * Takes from an image its multiple of the normal, and returns that multiple. Beside near twins
   * both are enormous in one entry, which only a second round leaves with correct digits.
   */
  static double removeAlong(double[] normal, double[] image) {
    double total = 0;
    for (int round = 0; round < 2; round++) {
      double multiple = Vectors.dot(normal, image) / Vectors.dot(normal, normal);
      Vectors.axpy(-multiple, normal, image);
      total += multiple;
    }
    return total;
  }

  /** Returns the direction of the active variables that has this image. */
  double[] unwhiten(double[] image) {
    double[] direction = new double[slack + 1];
    scatter(columns.solve(image), direction);
    return direction;
  }

  /**
   * Makes a direction spend nothing. Where the budget binds that only mends rounding, which a very
   * short column would turn into a large expense.
   */
  void balance(double[] direction) {
    if (spare != NONE) {
      double[] flat = dependence(spare);
      Vectors.axpy(-expense(direction) / expense(flat), flat, direction);
    } else if (binds()) {
      int j = dearest();
      direction[j] = 0;
      direction[j] = -expense(direction) / (sides[j] * costs[j]);
    }
  }

  private double expense(double[] direction) {
    double expense = 0;
    for (int j = 0; j <= slack; j++) {
      expense += sides[j] * costs[j] * direction[j];
    }
    return expense;
  }

  private void scatter(double[] byPosition, double[] byVariable) {
    for (int p = 0; p < byPosition.length; p++) {
      byVariable[columns.variable(p)] = byPosition[p];
    }
  }
}
