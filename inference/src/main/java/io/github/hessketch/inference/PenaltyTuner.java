package io.github.hessketch.inference;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/**
 * Chooses a penalty by K-fold cross-validation, and then fits all rows with it. It is immutable.
 *
 * <pre>{@code
 * CrossValidation lasso = PenaltyTuner.builder().build().chooseL1Penalty(problem);
 * double[] x = lasso.solution().x();
 * }</pre>
 *
 * <p>A is not copied. The solver's seed deals the folds, and the result has the same bits at any
 * thread count. Interrupting the calling thread throws {@code CancellationException}, or ends the
 * final fit with {@link Status#INTERRUPTED}.
 */
public final class PenaltyTuner {
  private final Solver solver;
  private final int folds;
  private final double[] penalties;
  private final DoubleConsumer listener;

  private PenaltyTuner(Builder builder) {
    solver = builder.solver;
    folds = builder.folds;
    penalties = builder.penalties;
    listener = builder.listener;
  }

  /** Starts with five folds, an automatic path and the default solver. */
  public static Builder builder() {
    return new Builder();
  }

  /** Chooses the weight of {@link Problem#withL1Penalty}. The problem's other terms stay. */
  public CrossValidation chooseL1Penalty(Problem problem) {
    return choose(problem, PenaltySearch.Varied.L1_PENALTY);
  }

  /** Chooses the weight of {@link Problem#withRidge}. The problem's other terms stay. */
  public CrossValidation chooseRidge(Problem problem) {
    return choose(problem, PenaltySearch.Varied.RIDGE);
  }

  private CrossValidation choose(Problem problem, PenaltySearch.Varied varied) {
    return new PenaltySearch(problem, varied, solver, folds, penalties).run(listener);
  }

  /** A tuner's options. */
  public static final class Builder {
    private Solver solver = Solver.create();
    private int folds = 5;
    private double[] penalties = {};
    private DoubleConsumer listener = share -> {};

    private Builder() {}

    /** Sets the solver of the final fit. The folds take its seed, threads and iteration limit. */
    public Builder solver(Solver solver) {
      this.solver = Objects.requireNonNull(solver);
      return this;
    }

    /** Sets K, which is at least 2 and at most n. */
    public Builder folds(int folds) {
      if (folds < 2) {
        throw new InvalidInputException("there must be at least 2 folds, not " + folds);
      }
      this.folds = folds;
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
