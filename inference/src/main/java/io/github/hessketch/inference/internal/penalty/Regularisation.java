package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.ConvexSet;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A problem's ridge, penalty and constraints, in the caller's units. It is immutable. */
public final class Regularisation {
  private static final double ABSENT = Double.POSITIVE_INFINITY;

  /** No ridge, penalty or constraint. */
  public static final Regularisation NONE = new Regularisation();

  private double ridge;
  private double l1Weight;
  private double l1Ratio = 1;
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
    copy.l1Ratio = l1Ratio;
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
    next.ridge = TermKind.RIDGE.checked(weight, "the ridge");
    return next.checked();
  }

  /** Adds weight ‖x‖₁. */
  public Regularisation withL1Penalty(double weight) {
    Regularisation next = copy();
    next.l1Weight = TermKind.L1_PENALTY.checked(weight, "the l1 penalty");
    return next.checked();
  }

  /** Makes the ridge (1 − ratio)/ratio times the l1 penalty, whatever that is or becomes. */
  public Regularisation withL1Ratio(double ratio) {
    Regularisation next = copy();
    next.l1Ratio = TermKind.L1_RATIO.checked(ratio, "the l1 ratio");
    return next.checked();
  }

  /** Multiplies the ridge and the l1 penalty by a share. Constraints stay. */
  public Regularisation scaled(double share) {
    Regularisation next = copy();
    next.ridge *= share;
    next.l1Weight *= share;
    return next;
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
      if (!(byColumn[j] >= 0 && Double.isFinite(byColumn[j]))) {
        throw new InvalidInputException(
            "penalty factor "
                + (j + 1)
                + " must be finite and not negative, but is "
                + byColumn[j]);
      }
    }
    return next;
  }

  /** Requires ‖x‖₁ ≤ radius. */
  public Regularisation inL1Ball(double radius) {
    Regularisation next = copy();
    next.l1Radius = TermKind.L1_RADIUS.checked(radius, "the l1 radius");
    return next.checked();
  }

  /** Requires the singular values of X to sum to at most the radius. */
  public Regularisation inNuclearBall(double radius) {
    Regularisation next = copy();
    next.nuclearRadius = TermKind.NUCLEAR_RADIUS.checked(radius, "the nuclear radius");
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

  /** Returns the terms that are present. */
  public Set<TermKind> kinds() {
    Set<TermKind> kinds = EnumSet.allOf(TermKind.class);
    kinds.removeIf(kind -> !has(kind));
    return kinds;
  }

  private boolean has(TermKind kind) {
    return switch (kind) {
      case CONVEX_SET -> set != null;
      case L1_RADIUS -> l1Radius < ABSENT;
      case NUCLEAR_RADIUS -> couplesOutputs();
      case SIMPLEX -> simplex;
      case L1_PENALTY -> l1Weight > 0;
      case NONNEGATIVE -> nonnegative;
      case BOUNDS -> bounds.columns() > 0;
      case RIDGE -> ridge > 0;
      case L1_RATIO -> l1Ratio < 1;
    };
  }

  private Regularisation checked() {
    TermKind.requireCompatible(kinds(), TermKind::phrase);
    Bounds box = box();
    if (simplex) {
      box.requireSumOfOne();
    }
    return this;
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
    return ridge + l1Weight * (1 - l1Ratio) / l1Ratio;
  }

  /** Returns the l1 penalty's weight. */
  public double l1Weight() {
    return l1Weight;
  }

  /** Returns the factor on the penalties of a column of A, which is 1 unless one was given. */
  public double factor(int column) {
    return factors.length == 0 ? 1 : factors[column];
  }

  /**
   * Returns whether a coefficient with this value is held there, by a bound or an l1 norm's kink.
   */
  public boolean holds(int column, double value) {
    boolean kink = (l1Weight > 0 || l1Radius < ABSENT) && factor(column) > 0;
    return (value == 0 && (kink || nonnegative || simplex))
        || value == bounds.lower(column)
        || value == bounds.upper(column);
  }

  /** Returns the ridge on each coordinate. The other arguments are those of {@link #penalty}. */
  public double[] ridges(int coordinates, int free, double @Nullable [] deviations) {
    double[] ridges = new double[coordinates];
    for (int j = 0; j < coordinates - free; j++) {
      double unit = deviations == null ? 1 : deviations[j];
      ridges[free + j] = ridge() * factor(j) * unit * unit;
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
