package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.support.Threads;

/**
 * Finds nearly the right face for {@link ActiveSet}. A sweep costs less than one change of face
 * there, and can make thousands. A budget enters as an augmented Lagrangian.
 */
final class CoordinateDescent {
  /** Copying R's columns costs about as much as this many changes of face. */
  private static final int FEWEST_CHANGES = 32;

  /** A change of face costs about this many sweeps, so as many without one end the search. */
  private static final int PATIENCE = 4;

  /** On orthogonal columns, each sweep leaves 1 / (1 + this) of the multiplier's error. */
  private static final double STIFFNESS = 4;

  private final Face face;
  private final Polyhedron terms;
  private final double[] point;
  private double multiplier;
  private double stiffness;
  private double violation;

  private CoordinateDescent(Face face, Polyhedron terms, double[] x) {
    this.face = face;
    this.terms = terms;
    point = x.clone();
    if (Double.isFinite(terms.budget)) {
      violation = terms.used(x) - terms.budget;
      double costliest = 0;
      for (int j = 0; j < x.length; j++) {
        if (face.costs[j] > costliest && Math.abs(state(j, x[j])) == 1) {
          costliest = face.costs[j];
          multiplier =
              (Math.signum(x[j]) * (face.descent[j] + face.tilts[j]) - face.weights[j]) / costliest;
        }
      }
    }
  }

  /** Returns x if its face seems nearly right, else a better point that may miss the budget. */
  static double[] approach(Face face, Polyhedron terms, double[] x) {
    CoordinateDescent search = new CoordinateDescent(face, terms, x);
    int changes = 0;
    for (int j = 0; j < x.length; j++) {
      changes += search.state(j, search.best(j, face.descent[j])) == search.state(j, x[j]) ? 0 : 1;
    }
    // Beside many active columns, as on a path, only about a fifth of these changes come true.
    return changes < Math.min(FEWEST_CHANGES + face.columns.size(), 5 * FEWEST_CHANGES)
        ? x
        : search.sweep(changes);
  }

  private double[] sweep(int mostSweeps) {
    Kernels kernels = Kernels.get();
    double[][] columns = face.columns.copyOfColumns();
    double[] image = new double[face.columns.rank()];
    for (int sweep = 0, idle = 0; sweep < mostSweeps && idle < PATIENCE; sweep++, idle++) {
      Threads.checkInterrupt();
      stiffen();
      for (int j = 0; j < point.length; j++) {
        double[] column = columns[j];
        double next = best(j, face.descent[j] - kernels.dot(column, 0, image, 0, column.length));
        if (next != point[j] && Double.isFinite(next)) {
          idle = state(j, next) == state(j, point[j]) ? idle : -1;
          kernels.axpy((next - point[j]) * face.scales[j], column, 0, image, 0, column.length);
          violation += terms.cost(j) * (Math.abs(next) - Math.abs(point[j]));
          point[j] = next;
        }
      }
      multiplier = augmentedMultiplier();
    }
    return point;
  }

  private void stiffen() {
    double moving = 0;
    double all = 0;
    for (int j = 0; j < point.length; j++) {
      all += face.costs[j] * face.costs[j];
      moving += Math.abs(state(j, point[j])) == 1 ? face.costs[j] * face.costs[j] : 0;
    }
    stiffness = all == 0 ? 0 : STIFFNESS / (moving > 0 ? moving : all);
  }

  private double augmentedMultiplier() {
    double augmented = multiplier + stiffness * violation;
    return terms.equality ? augmented : Math.max(0, augmented);
  }

  /** Returns the best value of one coordinate, given the model's negative gradient there. */
  private double best(int j, double descent) {
    double threshold = face.weights[j] + augmentedMultiplier() * face.costs[j];
    double curvature = (1 + stiffness * face.costs[j] * face.costs[j]) * face.scales[j];
    double positive = point[j] + (descent + face.tilts[j] - threshold) / curvature;
    double negative = point[j] + (descent + face.tilts[j] + threshold) / curvature;
    return terms.clip(j, positive > 0 || terms.equality ? positive : Math.min(0, negative));
  }

  /** Returns ±2 at a bound, 0 at a kink, and ±1 for the pieces between. */
  private int state(int j, double value) {
    if (value == terms.lower(j) || value == terms.upper(j)) {
      return value == terms.lower(j) ? -2 : 2;
    }
    return face.weights[j] > 0 || face.costs[j] > 0 ? (int) Math.signum(value) : 1;
  }
}
