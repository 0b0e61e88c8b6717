package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.inference.internal.validation.Folds;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Chooses a penalty by K-fold cross-validation or on one split, and then fits all rows with it. It
 * is immutable.
 *
 * <pre>{@code
 * CrossValidation lasso = PenaltyTuner.builder().build().chooseL1Penalty(problem);
 * double[] x = lasso.solution().x();
 * }</pre>
 *
 * <p>A is not copied. The solver's seed decides which rows go into which fold, and the result has
 * the same bits at any thread count. Interrupting the calling thread throws {@code
 * CancellationException}, or ends the final fit with {@link Status#INTERRUPTED}.
 */
public final class PenaltyTuner {
  private static final int USUAL_FOLDS = 5;

  /** Up to this many groups, such as years or regions, each is a fold of its own by default. */
  private static final int FEW_GROUPS = 20;

  final Solver solver;
  final double[] penalties;
  final boolean oneStandardError;
  final DoubleConsumer listener;
  final Consumer<String> notes;

  /** Each of these is 0 or empty unless it was given. */
  private final int folds;

  private final double holdout;
  private final int[] groups;

  private PenaltyTuner(Builder builder) {
    solver = builder.solver;
    folds = builder.folds;
    holdout = builder.holdout;
    groups = builder.groups;
    penalties = builder.penalties;
    oneStandardError = builder.oneStandardError;
    listener = builder.listener;
    notes = builder.notes;
  }

  /** Starts with five folds, an automatic path and the default solver. */
  public static Builder builder() {
    return new Builder();
  }

  /** Chooses the weight of {@link Problem#withL1Penalty}. The problem's other terms stay. */
  public CrossValidation chooseL1Penalty(Problem problem) {
    return new PenaltySearch(problem, TermKind.L1_PENALTY, this).finish();
  }

  /** Chooses the weight of {@link Problem#withRidge}. The problem's other terms stay. */
  public CrossValidation chooseRidge(Problem problem) {
    return new PenaltySearch(problem, TermKind.RIDGE, this).finish();
  }

  /** Returns a tuner with the same split, for one part of a larger search. It makes no notes. */
  PenaltyTuner forPart(Solver ownSolver, double[] ownPenalties, DoubleConsumer ownListener) {
    Builder part = builder().solver(ownSolver).penalties(ownPenalties).listener(ownListener);
    part.folds = folds;
    part.holdout = holdout;
    part.groups = groups;
    part.oneStandardError = oneStandardError;
    return part.build();
  }

  /** Splits this many rows. The split depends on nothing else but the options and the seed. */
  Folds folds(long rows) {
    long seed = solver.options().seed();
    if (groups.length > 0) {
      if (groups.length != rows) {
        throw new InvalidInputException(
            "A has " + rows + " rows, but there are groups for " + groups.length);
      }
      int different = Arrays.stream(groups).max().orElseThrow() + 1;
      int usual = different <= FEW_GROUPS ? Math.max(2, different) : USUAL_FOLDS;
      return holdout > 0
          ? Folds.Grouped.holdout(holdout, groups, seed)
          : Folds.Grouped.into(folds > 0 ? folds : usual, groups, seed);
    }
    int count = holdout > 0 ? 2 : folds > 0 ? folds : USUAL_FOLDS;
    if (count > rows) {
      throw new InvalidInputException(count + " folds need as many rows, but A has " + rows);
    }
    return holdout > 0 ? Folds.Holdout.of(holdout, rows, seed) : new Folds.Dealt(count, seed);
  }

  /** A tuner's options. */
  public static final class Builder {
    private Solver solver = Solver.create();
    private int folds;
    private double holdout;
    private int[] groups = {};
    private boolean oneStandardError;
    private Consumer<String> notes = note -> {};
    private double[] penalties = {};
    private DoubleConsumer listener = share -> {};

    private Builder() {}

    /** Sets the solver of the final fit. The folds take its seed, threads and iteration limit. */
    public Builder solver(Solver solver) {
      this.solver = Objects.requireNonNull(solver);
      return this;
    }

    /** Sets K, which is at least 2 and at most n. It takes the place of a holdout. */
    public Builder folds(int folds) {
      if (folds < 2) {
        throw new InvalidInputException("there must be at least 2 folds, not " + folds);
      }
      this.folds = folds;
      holdout = 0;
      return this;
    }

    /** Holds out this share of the rows once, in place of K folds. It lies between 0 and 1. */
    public Builder holdout(double share) {
      if (!(share > 0 && share < 1)) {
        throw new InvalidInputException(
            "the share to hold out must lie between 0 and 1, but is " + share);
      }
      holdout = share;
      return this;
    }

    /**
     * Holds out rows with the same number together, such as those of one customer or one year.
     * Unless {@link #folds} or {@link #holdout} is set, up to 20 groups are a fold each, and more
     * are spread over five folds. It copies the numbers.
     */
    public Builder groups(int[] groupOfRow) {
      if (groupOfRow.length == 0) {
        throw new InvalidInputException("there are no groups; give one for each row");
      }
      int[] sorted = Arrays.stream(groupOfRow).distinct().sorted().toArray();
      groups = Arrays.stream(groupOfRow).map(group -> Arrays.binarySearch(sorted, group)).toArray();
      return this;
    }

    /**
     * Chooses the strongest penalty whose held-out loss is within one standard error of the least.
     */
    public Builder oneStandardError() {
      oneStandardError = true;
      return this;
    }

    /** Calls this before a long search starts, with a sentence that states its cost. */
    public Builder notes(Consumer<String> notes) {
      this.notes = Objects.requireNonNull(notes);
      return this;
    }

    /** Tries these penalties, as they apply to all rows. With none, the path is automatic. */
    public Builder penalties(double... penalties) {
      this.penalties =
          Arrays.stream(penalties).map(p -> -p).sorted().map(p -> -p).distinct().toArray();
      return this;
    }

    /** Calls this with the share of the folds' solves that is done, on one thread at a time. */
    public Builder listener(DoubleConsumer listener) {
      this.listener = Objects.requireNonNull(listener);
      return this;
    }

    /** Returns the tuner. */
    public PenaltyTuner build() {
      return new PenaltyTuner(this);
    }
  }
}
