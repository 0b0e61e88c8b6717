package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;

/**
 * A face of a {@link Polyhedron}, and the linear algebra of the model on it. An active variable
 * keeps to one side of 0 and between its bounds, where the penalty and the budget are linear. The
 * others are fixed. The active variables have independent columns, except for at most one, which
 * can change the use of the budget without changing the fit.
 *
 * <p>A last variable with a zero column, the slack, holds what is left of the budget. Directions,
 * weights, costs and the descent are for variables scaled to unit columns, with the model
 * multiplied by t.
 */
final class Face {
  static final int NONE = -1;

  final ActiveColumns columns;
  final int slack;
  final double[] scales;
  final double[] weights;
  final double[] costs;

  /** The sign of each active variable. */
  final double[] sides;

  /** The model's negative gradient at the present point, without the penalty, less the tilt. */
  final double[] descent;

  /**
   * ±weight where a precise gradient is near that, else 0. Near the optimum the two cancel, so the
   * difference is formed first, in twice the precision. One ulp of the gradient would otherwise
   * hide every row whose derivative is below it.
   */
  final double[] tilts;

  /** The budget's Lagrange multiplier. */
  double multiplier;

  private int dependent = NONE;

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
    return descent[j] - (side * weights[j] - tilts[j] + side * multiplier * costs[j]);
  }

  boolean active(int j) {
    return j == dependent || (j < slack && columns.contains(j));
  }

  /** Activates a variable, unless that opens a direction that neither R nor the budget sees. */
  boolean activate(int j) {
    if (j < slack && columns.add(j)) {
      return true;
    }
    if (dependent == NONE && slope(costs, dependence(j)) != 0) {
      dependent = j;
    }
    return dependent == j;
  }

  /** Deactivates a variable. The dependent one may then have an independent column. */
  void deactivate(int j) {
    int waiting = dependent;
    dependent = NONE;
    if (j != waiting) {
      columns.remove(j);
      if (waiting != NONE) {
        activate(waiting);
      }
    }
  }

  /** Returns the direction that raises a dependent variable by 1 and leaves the fit alone. */
  private double[] dependence(int j) {
    double[] direction = new double[slack + 1];
    if (j < slack) {
      scatter(columns.shares(j), direction);
      Arrays.setAll(
          direction, i -> Math.abs(direction[i]) < Roundoff.NEGLIGIBLE ? 0 : -direction[i]);
    }
    direction[j] = 1;
    return direction;
  }

  /** As {@link #dependence}, and it leaves the budget alone too, for an inactive variable. */
  double[] flatDirection(int j) {
    double[] direction = dependence(j);
    if (dependent != NONE) {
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
    return Math.abs(slope) <= Roundoff.NEGLIGIBLE * size ? 0 : slope;
  }

  /** Returns the active column of greatest cost, which corrects the budget by the shortest move. */
  int costliest() {
    int costliest = NONE;
    for (int p = 0; p < columns.size(); p++) {
      int j = columns.variable(p);
      if (costs[j] > (costliest == NONE ? 0 : costs[costliest])) {
        costliest = j;
      }
    }
    return costliest;
  }

  /** Returns whether the budget restricts the fit on this face. */
  boolean binds() {
    return dependent == NONE && costliest() != NONE;
  }

  /** Returns R times the step to the face's minimiser, and sets the multiplier that holds there. */
  double[] stepImage() {
    if (dependent != NONE) {
      double[] flat = dependence(dependent);
      multiplier = -slope(weights, flat) / slope(costs, flat);
    } else if (binds()) {
      // Solving for the change from this guess keeps the right-hand side, and its rounding, small.
      int j = costliest();
      multiplier = (sides[j] * (descent[j] + tilts[j]) - weights[j]) / costs[j];
    }
    double[] reduced = new double[slack + 1];
    Arrays.setAll(reduced, j -> reduced(j, sides[j]));
    double[] image = columns.whiten(reduced);
    if (binds()) {
      double[] normal = normal();
      multiplier += removeAlong(normal, image) / costs[costliest()];
    }
    return image;
  }

  /** Returns the slope that is left along the dependent direction, which R does not see. */
  double dependentResidual() {
    if (dependent == NONE || dependent == slack) {
      return 0;
    }
    return Math.abs(reduced(dependent, sides[dependent])) / Vectors.norm(dependence(dependent));
  }

  /** Returns the binding budget's whitened gradient, in units of the greatest cost. */
  double[] normal() {
    double unit = costs[costliest()];
    double[] gradient = new double[slack + 1];
    Arrays.setAll(gradient, j -> sides[j] * costs[j] / unit);
    return columns.whiten(gradient);
  }

  /**
   * Takes from an image its multiple of the normal, and returns that multiple. Beside nearly equal
   * columns both are enormous in one entry, which only a second round leaves with correct digits.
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
   * Makes a direction keep the budget. Where the budget binds this only corrects rounding, which
   * the large cost of a very short column would magnify.
   */
  void balance(double[] direction) {
    if (dependent != NONE) {
      double[] flat = dependence(dependent);
      Vectors.axpy(-totalCost(direction) / totalCost(flat), flat, direction);
    } else if (binds()) {
      int j = costliest();
      direction[j] = 0;
      direction[j] = -totalCost(direction) / (sides[j] * costs[j]);
    }
  }

  private double totalCost(double[] direction) {
    double totalCost = 0;
    for (int j = 0; j <= slack; j++) {
      totalCost += sides[j] * costs[j] * direction[j];
    }
    return totalCost;
  }

  private void scatter(double[] byPosition, double[] byVariable) {
    for (int p = 0; p < byPosition.length; p++) {
      byVariable[columns.variable(p)] = byPosition[p];
    }
  }
}
