package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Deadline;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.Sketch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves {@link Problem}s. With no sketch named, it picks the fastest safe way for each. A poor
 * sketch costs time and never accuracy.
 *
 * <p>A solver is immutable, and one serves many threads. The same seed gives the same bits at any
 * thread count. Interrupting the calling thread ends a solve with {@link Status#INTERRUPTED}.
 */
public final class Solver {
  private final SolveOptions settings;

  Solver(SolveOptions settings) {
    this.settings = settings;
  }

  /** Returns a solver with the default options. */
  public static Solver create() {
    return builder().build();
  }

  /** Starts a solver with the default options. */
  public static Builder builder() {
    return new Builder();
  }

  /** Solves one problem; throws {@code InvalidInputException} if its data cannot be used. */
  public Solution solve(Problem problem) {
    return solvePath(List.of(problem)).get(0);
  }

  /**
   * Solves problems that differ only in their radii, penalties and ridges. Give the strongest
   * penalty first, since each problem starts from those before. Under the squared loss all share
   * one sketch or Gram matrix, and most of their passes over A, which the first of them then
   * reports.
   */
  public List<Solution> solvePath(List<Problem> problems) {
    if (problems.isEmpty()) {
      return List.of();
    }
    if (problems.isEmpty()) {
      return List.of();
    }
    PathSolver path = new PathSolver(problems, settings, false);
    List<Solution> solutions = new ArrayList<>();
    while (solutions.size() < problems.size()) {
      solutions.add(path.solveNext(null));
    }
    return Collections.unmodifiableList(solutions);
  }

  /**
   * Starts a series of solves, each of which begins from the x and the factor of the one before.
   */
  public SolverSession session() {
    return new SolverSession(settings);
  }

  SolveOptions options() {
    return settings;
  }

  /** A solver's options. */
  public static final class Builder {
    private @Nullable Sketch sketch;
    private boolean direct;
    private Guard guard = Guard.ITERATION;
    private boolean unitSteps;
    private double tolerance = 1e-10;
    private int maxIterations = 1000;
    private int threads = Threads.available();
    private long seed;
    private Deadline deadline = Deadline.NONE;
    private @Nullable Consumer<Iterate> listener;

    private Builder() {}

    /** Uses this sketch, however small the problem, unless it proves bad on it. */
    public Builder sketch(Sketch sketch) {
      this.sketch = Objects.requireNonNull(sketch);
      direct = false;
      return this;
    }

    /** Uses no sketch: Cholesky of the Gram matrix where that is safe, else QR, then refinement. */
    public Builder direct() {
      sketch = null;
      direct = true;
      return this;
    }

    /** Sets how the sketch is judged; {@link Guard#ITERATION} by default. */
    public Builder guard(Guard guard) {
      this.guard = Objects.requireNonNull(guard);
      return this;
    }

    /**
     * Runs the paper's plain iteration: from 0, round t of the sketch in iteration t, no line
     * search.
     */
    public Builder unitSteps() {
      unitSteps = true;
      return this;
    }

    /** Bounds ‖A(x − x*)‖ / ‖b‖; 1e-10 by default. Zero asks for all that doubles allow. */
    public Builder tolerance(double tolerance) {
      this.tolerance = tolerance;
      return this;
    }

    /** Limits the iterations; 1000 by default. */
    public Builder maxIterations(int maxIterations) {
      this.maxIterations = maxIterations;
      return this;
    }

    /**
     * Limits the time of each solve, or of a whole path; there is no limit by default. A solve that
     * runs out of time returns its best iterate with {@link Status#TIME_LIMIT}. If it has none yet,
     * its coefficients are 0 and its objective is NaN.
     */
    public Builder timeLimit(Duration limit) {
      if (limit.isNegative()) {
        throw new InvalidInputException("the time limit must not be negative, but is " + limit);
      }
      deadline = Deadline.of(limit);
      return this;
    }

    /** Limits the threads of one solve; one for each processor by default. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Seeds every random sketch that has no seed of its own; 0 by default. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Calls this after each iteration, on the solving thread. */
    public Builder listener(Consumer<Iterate> listener) {
      this.listener = Objects.requireNonNull(listener);
      return this;
    }

    /** Checks the options and returns the solver. */
    public Solver build() {
      return new Solver(settings());
    }

    SolveOptions settings() {
      Consumer<Iterate> told = listener;
      SolveLog.Observer observer =
          told == null
              ? null
              : (iteration, passes, seconds, x) ->
                  told.accept(new Iterate(iteration, passes, seconds, x));
      return new SolveOptions(
          sketch,
          direct,
          guard,
          unitSteps,
          tolerance,
          maxIterations,
          threads,
          seed,
          observer,
          deadline);
    }
  }
}
