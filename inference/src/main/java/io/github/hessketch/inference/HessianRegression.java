package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.hessian.ChosenFactor;
import io.github.hessketch.inference.internal.hessian.HessianSystem;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.models.Sketch;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 3: minimises ‖A'Az − y‖, the system of a Newton step, with P = R⁻¹ from the
 * better of a named sketch and a random one. Where A'A is singular it returns the shortest z. It is
 * immutable, and one serves many threads.
 *
 * <p>In the {@link Solution}, the objective is ‖A'Az − y‖ and the error is that over ‖y‖, leaving
 * out any part of y that A'A cannot reach.
 */
public final class HessianRegression {

  private final SolveOptions settings;
  private final @Nullable StepRule rule;

  /** Gives the step η of an iteration. */
  private interface StepRule {
    double length(ChosenFactor preconditioner, int iteration);
  }

  private HessianRegression(SolveOptions settings, @Nullable StepRule rule) {
    this.settings = settings;
    this.rule = rule;
  }

  /** Starts a solver that runs conjugate gradients, with one pass in each iteration. */
  public static Builder builder() {
    return new Builder();
  }

  /** Solves for one y, of length d. */
  public Solution solve(TallMatrix a, double[] y) {
    HessianSystem system = new HessianSystem(a.source(), y, settings);
    try {
      ChosenFactor preconditioner = system.precondition();
      StepRule steps = rule;
      return finish(
          system, system.iterate(steps == null ? null : k -> steps.length(preconditioner, k)));
    } catch (CancellationException e) {
      return finish(system, Status.INTERRUPTED);
    }
  }

  private static Solution finish(HessianSystem system, Status status) {
    HessianSystem.SystemResult result = system.finish(status);
    ChosenFactor used = result.factor();
    int rank = used == null ? 0 : used.factor().rank();
    Solution.Quality quality =
        new Solution.Quality(status, result.objective(), Double.NaN, result.error(), rank);
    return new Solution(
        result.z(),
        Loss.SQUARED,
        false,
        quality,
        used == null ? "none" : used.name(),
        result.log());
  }

  /** The options. */
  public static final class Builder {
    private final Solver.Builder common = Solver.builder();
    private @Nullable StepRule rule;

    private Builder() {}

    /** Names the sketch that competes with a random one; without it an SJLT is used. */
    public Builder sketch(Sketch sketch) {
      common.sketch(sketch);
      return this;
    }

    /**
     * Under {@link Guard#ESTIMATE}, the default, the named sketch competes with a random one.
     * {@link Guard#OFF} keeps it unless it loses rank. {@link Guard#ITERATION} is refused.
     */
    public Builder guard(Guard guard) {
      if (guard == Guard.ITERATION) {
        throw new InvalidInputException(
            "a Hessian system's sketch is chosen before the iteration; the guard is estimate or off");
      }
      common.guard(guard);
      return this;
    }

    /**
     * Runs gradient descent with η = 2/(σ⁴ + σ'⁴), which is stable. σ is raised by Eig's own error.
     */
    public Builder stableSteps() {
      rule =
          (p, iteration) ->
              2 / (Math.pow(p.largest() / (1 - p.distortion()), 4) + Math.pow(p.smallest(), 4));
      return this;
    }

    /** Runs gradient descent with η = 1/(σ² + σ'²), as the paper lists it. This can diverge. */
    public Builder paperSteps() {
      rule = (p, iteration) -> 1 / (p.largest() * p.largest() + p.smallest() * p.smallest());
      return this;
    }

    /** Runs gradient descent with these values of η, and then the last one again. */
    public Builder fixedSteps(double... lengths) {
      double[] copy = lengths.clone();
      if (copy.length == 0
          || !Arrays.stream(copy).allMatch(length -> length > 0 && Double.isFinite(length))) {
        throw new InvalidInputException(
            "steps must be positive and finite, but are " + Arrays.toString(copy));
      }
      rule = (p, iteration) -> copy[Math.min(iteration, copy.length - 1)];
      return this;
    }

    /** Bounds ‖A'Az − y‖ / ‖y‖; 1e-10 by default. Zero asks for all that doubles allow. */
    public Builder tolerance(double tolerance) {
      common.tolerance(tolerance);
      return this;
    }

    /** As {@link Solver.Builder#maxIterations}. */
    public Builder maxIterations(int maxIterations) {
      common.maxIterations(maxIterations);
      return this;
    }

    /** As {@link Solver.Builder#threads}. */
    public Builder threads(int threads) {
      common.threads(threads);
      return this;
    }

    /** As {@link Solver.Builder#seed}. */
    public Builder seed(long seed) {
      common.seed(seed);
      return this;
    }

    /** As {@link Solver.Builder#listener}. */
    public Builder listener(Consumer<Iterate> listener) {
      common.listener(listener);
      return this;
    }

    /** Checks the options and returns the solver. */
    public HessianRegression build() {
      return new HessianRegression(common.settings(), rule);
    }
  }
}
