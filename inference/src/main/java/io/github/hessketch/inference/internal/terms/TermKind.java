package io.github.hessketch.inference.internal.terms;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;

/**
 * The penalties and constraints that a problem can have. The library, the command line and Spark
 * take their names, their ranges and their clashes from here.
 */
public enum TermKind {
  CONVEX_SET("a convex set"),
  L1_RADIUS("an l1 radius"),
  NUCLEAR_RADIUS("a nuclear radius"),
  SIMPLEX("the simplex"),
  L1_PENALTY("an l1 penalty"),
  NONNEGATIVE("nonnegative coefficients"),
  BOUNDS("bounds"),
  RIDGE("a ridge"),
  L1_RATIO("an l1 ratio");

  /** The terms that are given by one number. */
  public static final List<TermKind> NUMERIC =
      List.of(L1_RADIUS, NUCLEAR_RADIUS, L1_PENALTY, RIDGE, L1_RATIO);

  private final String phrase;

  TermKind(String phrase) {
    this.phrase = phrase;
  }

  /** Returns its name in a sentence. */
  public String phrase() {
    return phrase;
  }

  /** Returns its name in JSON, as in "l1_penalty". */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns its name on a command line, as in "--l1-penalty". */
  public String option() {
    return "--" + key().replace('_', '-');
  }

  public boolean isRadius() {
    return this == L1_RADIUS || this == NUCLEAR_RADIUS;
  }

  /** Returns the problem with this term, which is one of {@link #NUMERIC}. */
  public Problem apply(Problem problem, double amount) {
    return switch (this) {
      case L1_RADIUS -> problem.inL1Ball(amount);
      case NUCLEAR_RADIUS -> problem.inNuclearBall(amount);
      case L1_PENALTY -> problem.withL1Penalty(amount);
      case RIDGE -> problem.withRidge(amount);
      case L1_RATIO -> problem.withL1Ratio(amount);
      case CONVEX_SET, SIMPLEX, NONNEGATIVE, BOUNDS ->
          throw new IllegalArgumentException(this + " takes no number");
    };
  }

  /** Returns the amount if this term can have it, and else throws an error that uses the name. */
  public double checked(double amount, String name) {
    boolean ratio = this == L1_RATIO;
    if (!(ratio ? amount > 0 && amount <= 1 : amount >= 0 && Double.isFinite(amount))) {
      throw new InvalidInputException(
          name
              + (ratio ? " must be above 0 and at most 1" : " must be finite and not negative")
              + ", but is "
              + amount);
    }
    return amount;
  }

  /**
   * Throws if two of the terms cannot be combined, calling each by the name that its user knows.
   */
  public static void requireCompatible(Set<TermKind> terms, Function<TermKind, String> names) {
    List<TermKind> present = Arrays.stream(values()).filter(terms::contains).toList();
    for (int i = 0; i < present.size(); i++) {
      for (TermKind later : present.subList(i + 1, present.size())) {
        TermKind first = present.get(i);
        if (first.excludes(later) || later.excludes(first)) {
          throw new InvalidInputException(
              names.apply(first) + " and " + names.apply(later) + " cannot be combined; give one");
        }
      }
    }
  }

  private boolean excludes(TermKind other) {
    return switch (this) {
      // These are solved by projection, beside which only a smooth term can stand.
      case CONVEX_SET, NUCLEAR_RADIUS -> other != RIDGE;
      // Each of the three would govern the same norm.
      case L1_RADIUS -> other == SIMPLEX || other == L1_PENALTY;
      // The ratio sets the ridge, from the l1 penalty.
      case L1_RATIO -> other == RIDGE || other == L1_RADIUS;
      case SIMPLEX, L1_PENALTY, NONNEGATIVE, BOUNDS, RIDGE -> false;
    };
  }
}
