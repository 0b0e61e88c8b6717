package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.terms.SeparableTerms;

/** The linear pieces of the penalty within which a point's coordinates may move. */
final class FaceBox {
  private final double[] start;
  private final double[] lower;
  private final double[] upper;

  /** A coordinate at a kink or a bound takes the piece that its steepest descent enters. */
  FaceBox(SeparableTerms terms, double[] x, double[] steepest) {
    start = x;
    lower = new double[x.length];
    upper = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      boolean inside = terms.inside(k, x[k]);
      lower[k] = inside || steepest[k] < 0 ? terms.end(k, x[k], -1) : x[k];
      upper[k] = inside || steepest[k] > 0 ? terms.end(k, x[k], 1) : x[k];
    }
  }

  boolean isLeftBy(double[] step) {
    for (int k = 0; k < step.length; k++) {
      if (start[k] + step[k] < lower[k] || start[k] + step[k] > upper[k]) {
        return true;
      }
    }
    return false;
  }

  /** Returns the multiple of a step at which a coordinate reaches an end of its piece. */
  private double reach(int k, double step) {
    double end = step > 0 ? upper[k] : lower[k];
    return step == 0 ? Double.POSITIVE_INFINITY : (end - start[k]) / step;
  }

  /** Returns the multiple of a step up to which its projection is a straight line. */
  double straight(double[] step) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < step.length; k++) {
      double reach = reach(k, step[k]);
      least = reach > 0 && reach < least ? reach : least;
    }
    return least;
  }

  /** Returns the projection of the start plus a multiple of a step. */
  double[] project(double length, double[] step) {
    double[] end = new double[step.length];
    for (int k = 0; k < step.length; k++) {
      double free = Math.max(lower[k], Math.min(upper[k], start[k] + length * step[k]));
      end[k] = length < reach(k, step[k]) ? free : step[k] > 0 ? upper[k] : lower[k];
    }
    return end;
  }
}
