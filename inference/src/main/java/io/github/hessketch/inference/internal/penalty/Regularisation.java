package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.ConvexSet;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A problem's ridge, penalty and constraints, in the caller's units. It is immutable. */
public final class Regularisation {
  private static final double ABSENT = Double.POSITIVE_INFINITY;

  /** No ridge, penalty or constraint. */
  public static final Regularisation NONE = new Regularisation();

  private double ridge;
  private double l1Weight;
  private double l1Radius = ABSENT;
  private double nuclearRadius = ABSENT;
  private boolean nonnegative;
  private boolean simplex;
  private Bounds bounds = Bounds.NONE;
  private @Nullable ConvexSet set;

  /** Empty where every column has the factor 1. */
  private double[] factors = {};

  private Regularisation() {}

  private Regularisation copy() {
    Regularisation copy = new Regularisation();
    copy.ridge = ridge;
    copy.l1Weight = l1Weight;
    copy.l1Radius = l1Radius;
    copy.nuclearRadius = nuclearRadius;
    copy.nonnegative = nonnegative;
    copy.simplex = simplex;
    copy.bounds = bounds;
    copy.set = set;
    copy.factors = factors;
    return copy;
  }

  /** Adds weight ‖x‖² / 2. */
  public Regularisation withRidge(double weight) {
    Regularisation next = copy();
    next.ridge = amount(weight, "ridge");
    return next;
  }

  /** Adds weight ‖x‖₁. */
  public Regularisation withL1Penalty(double weight) {
    Regularisation next = copy();
    next.l1Weight = amount(weight, "l1 penalty");
    return next.checked();
  }

  /**
   * Multiplies each coefficient's share of the ridge, of the l1 penalty and of a radius by a
   * factor. A factor of 0 leaves its column unpenalised. It copies the factors, and does not
   * rescale them.
   */
  public Regularisation withFactors(double[] byColumn) {
    if (byColumn.length == 0) {
      throw new InvalidInputException("there are no penalty factors; give one for each column");
    }
    Regularisation next = copy();
    next.factors = byColumn.clone();
    for (int j = 0; j < byColumn.length; j++) {
      amount(next.factors[j], "penalty factor of column " + (j + 1));
    }
    return next;
  }

  /** Requires ‖x‖₁ ≤ radius. */
  public Regularisation inL1Ball(double radius) {
    Regularisation next = copy();
    next.l1Radius = amount(radius, "l1 radius");
    return next.checked();
  }

  /** Requires the singular values of X to sum to at most the radius. */
  public Regularisation inNuclearBall(double radius) {
    Regularisation next = copy();
    next.nuclearRadius = amount(radius, "nuclear radius");
    return next.checked();
  }

  /** Requires x ≥ 0. */
  public Regularisation nonnegative() {
    Regularisation next = copy();
    next.nonnegative = true;
    return next.checked();
  }

  /** Requires lower ≤ x ≤ upper, with one entry of each for each column. It copies them. */
  public Regularisation withBounds(double[] lower, double[] upper) {
    Regularisation next = copy();
    next.bounds = Bounds.of(lower, upper);
    return next.checked();
  }

  /** Requires x ≥ 0 and Σx = 1. */
  public Regularisation onSimplex() {
    Regularisation next = copy();
    next.simplex = true;
    return next.checked();
  }

  /** Requires x to lie in a user's set. */
  public Regularisation inSet(ConvexSet convexSet) {
    Regularisation next = copy();
    next.set = convexSet;
    return next.checked();
  }

  private static double amount(double amount, String name) {
    if (!(amount >= 0) || Double.isInfinite(amount)) {
      throw new InvalidInputException(
          "the " + name + " must be finite and not negative, but is " + amount);
    }
    return amount;
  }

  private Regularisation checked() {
    List<String> terms = new ArrayList<>();
    addIf(set != null, "a convex set", terms);
    addIf(couplesOutputs(), "a nuclear radius", terms);
    addIf(l1Radius < ABSENT, "an l1 radius", terms);
    addIf(simplex, "the simplex", terms);
    addIf(l1Weight > 0, "an l1 penalty", terms);
    addIf(nonnegative, "nonnegative coefficients", terms);
    addIf(bounds.columns() > 0, "bounds", terms);
    boolean clash =
        (set != null || couplesOutputs())
            ? terms.size() > 1
            : l1Radius < ABSENT && (simplex || l1Weight > 0);
    if (clash) {
      throw new InvalidInputException(
          terms.get(0) + " cannot be combined with " + terms.get(1) + "; give one");
    }
    Bounds box = box();
    if (simplex) {
      box.requireSumOfOne();
    }
    return this;
  }

  private static void addIf(boolean present, String name, List<String> terms) {
    if (present) {
      terms.add(name);
    }
  }

  private Bounds box() {
    return nonnegative || simplex ? bounds.nonnegative() : bounds;
  }

  /** Returns this, after checking that any bounds and factors are for so many columns. */
  public Regularisation requireColumns(int columns) {
    if (bounds.columns() > 0 && bounds.columns() != columns) {
      throw new InvalidInputException(
          "A has " + columns + " columns, but there are bounds for " + bounds.columns());
    }
    if (factors.length > 0 && factors.length != columns) {
      throw new InvalidInputException(
          "A has " + columns + " columns, but there are " + factors.length + " penalty factors");
    }
    return this;
  }

  /** Returns the ridge's weight. */
  public double ridge() {
    return ridge;
  }

  /** Returns the l1 penalty's weight. */
  public double l1Weight() {
    return l1Weight;
  }

  /** Returns the factor on the penalties of a column of A, which is 1 unless one was given. */
  public double factor(int column) {
    return factors.length == 0 ? 1 : factors[column];
  }

  /** Returns whether some column has the factor 0. */
  public boolean hasUnpenalised() {
    return Arrays.stream(factors).anyMatch(factor -> factor == 0);
  }

  /** Returns the ridge on each coordinate. The other arguments are those of {@link #penalty}. */
  public double[] ridges(int coordinates, int free, double @Nullable [] deviations) {
    double[] ridges = new double[coordinates];
    for (int j = 0; j < coordinates - free; j++) {
      double unit = deviations == null ? 1 : deviations[j];
      ridges[free + j] = ridge * factor(j) * unit * unit;
    }
    return ridges;
  }

  /** Returns what multiplies each coefficient in l1 penalties and radii; null for ones. */
  private double @Nullable [] multipliers(double @Nullable [] deviations) {
    if (factors.length == 0) {
      return deviations;
    }
    double[] multipliers = new double[factors.length];
    Arrays.setAll(multipliers, j -> factors[j] * (deviations == null ? 1 : deviations[j]));
    return multipliers;
  }

  /** Returns whether the outputs cannot be solved one by one. */
  public boolean couplesOutputs() {
    return nuclearRadius < ABSENT;
  }

  /**
   * Returns the part that is not smooth.
   *
   * @param targetScales the powers of two by which the targets, and so x, were divided
   * @param free the number of leading coordinates that take no part: 1 with an intercept, else 0
   * @param deviations for each column of A, without the intercept's, the σ that multiplies its
   *     coefficient in l1 penalties and radii; null for ones
   */
  public Penalty penalty(double[] targetScales, int free, double @Nullable [] deviations) {
    if (set != null) {
      return new UserSet(set, targetScales, free);
    }
    double[] multipliers = multipliers(deviations);
    if (couplesOutputs()) {
      return new NuclearBall(nuclearRadius / targetScales[0], free, multipliers);
    }
    Bounds box = box();
    if (l1Weight == 0 && l1Radius == ABSENT && box.unbounded()) {
      return new NoPenalty();
    }
    List<Polyhedron> outputs = new ArrayList<>();
    for (double scale : targetScales) {
      double budget = simplex ? 1 : l1Radius;
      outputs.add(new Polyhedron(box, l1Weight, budget, simplex, multipliers, scale, free));
    }
    return new PolyhedralPenalty(outputs);
  }
}
