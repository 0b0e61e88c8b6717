package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Minimises one output's model over a set with a projection, by ADMM in its Douglas-Rachford form:
 * the quadratic is solved exactly however ill-conditioned it is. A state s gives the point z =
 * project(s) and the normal y = ρ(s − z). Anderson acceleration removes the few slow modes, and
 * when progress is slow ρ is set so that z and y move equally far.
 */
final class Admm {
  /** A subproblem that needs more steps is left unsolved, and its error says so. */
  private static final int MOST_STEPS = 5000;

  /** Anderson acceleration removes about one slow mode for each step that it remembers. */
  private static final int MEMORY = 40;

  /** Progress is judged after this many steps. */
  private static final int REVIEW = 25;

  private final HessianFactor factor;
  private final SingularBasis basis;
  private final UnaryOperator<double[]> projection;

  private double rho;
  private double[] normal = {};
  private double lastStep = 1;
  private double resolution;

  private double[] origin = {};
  private double[] pull = {};

  Admm(HessianFactor factor, SingularBasis basis, UnaryOperator<double[]> projection) {
    this.factor = factor;
    this.basis = basis;
    this.projection = projection;
    double[] h = basis.curvatures;
    rho = h.length == 0 ? 1 : Math.sqrt(h[h.length - 1]);
  }

  /** A state, with its point and normal, the plain step from it, and its error bound. */
  private final class Trial {
    final double[] state;
    final double[] z;
    final double[] y;
    final double[] move;
    final double length;
    final double error;

    Trial(double[] state) {
      this.state = state;
      z = projection.apply(state);
      y = Vectors.times(rho, Vectors.plus(state, -1, z));
      double[] h = basis.curvatures;
      double[] offset = basis.rotate(Vectors.plus(z, -1, origin));
      double[] seen = basis.rotate(y);
      double[] e = new double[h.length];
      double[] whitened = new double[h.length];
      for (int i = 0; i < h.length; i++) {
        double left = pull[i] - h[i] * offset[i] - seen[i];
        e[i] = left / (h[i] + rho);
        whitened[i] = left / Math.sqrt(h[i]);
      }
      move = basis.unrotate(e);
      double unseen = 0;
      if (!basis.complete()) {
        double[] outside = Vectors.plus(y, -1, basis.unrotate(seen));
        Vectors.axpy(-1 / rho, outside, move);
        // A normal that R does not see bounds the error only by its root, until it is rounding.
        double size = Vectors.norm(state);
        double excess = Vectors.norm(outside) - Rounding.atMost(z.length) * rho * size;
        unseen = Math.sqrt(Math.max(0, excess)) * Math.sqrt(size);
      }
      length = Vectors.norm(move);
      error = Rounding.orInfinite(Vectors.norm(whitened) + unseen);
    }
  }

  double[] solve(double[] x, double[] descent, double step) {
    origin = basis.held(x);
    pull = basis.pull(descent, step);
    if (!Vectors.finite(pull)) {
      resolution = Double.POSITIVE_INFINITY;
      return x.clone();
    }
    normal =
        normal.length == 0 ? new double[origin.length] : Vectors.times(step / lastStep, normal);
    lastStep = step;
    Trial best = iterate(new Trial(Vectors.plus(origin, 1 / rho, normal)));
    normal = best.y;
    double[] u = basis.completed(best.z, x, descent, step);
    resolution = Math.max(basis.largest * best.error, error(best, u, x, descent, step));
    return u;
  }

  private Trial iterate(Trial start) {
    Anderson anderson = new Anderson(MEMORY);
    Trial trial = start;
    Trial best = start;
    double bestRho = rho;
    double lengthAtReview = trial.length;
    double errorAtReview = best.error;
    for (int steps = 1; steps <= MOST_STEPS && trial.length > 0; steps++) {
      Threads.checkInterrupt();
      double[] plain = Vectors.plus(trial.state, 1, trial.move);
      if (!Vectors.finite(plain)) {
        break;
      }
      double[] mixed = anderson.next(trial.state, trial.move);
      Trial next = new Trial(Vectors.finite(mixed) ? mixed : plain);
      if (anderson.extrapolated() && !(next.length <= 2 * trial.length)) {
        anderson.reset();
        next = new Trial(plain);
      }
      trial = next;
      if (trial.error < best.error) {
        best = trial;
        bestRho = rho;
      }
      if (steps % REVIEW == 0) {
        boolean atRounding = trial.length <= 2 * Roundoff.ARITHMETIC * Vectors.norm(trial.state);
        if (atRounding && best.error > errorAtReview / 2) {
          break;
        }
        double change = !atRounding && trial.length > lengthAtReview / 2 ? imbalance(trial) : 1;
        if (change > 2 || change < 0.5) {
          rho *= change;
          anderson.reset();
          trial = new Trial(Vectors.plus(trial.z, 1 / rho, trial.y));
        }
        lengthAtReview = trial.length;
        errorAtReview = best.error;
      }
    }
    rho = bestRho;
    return best;
  }

  /** Returns the change of ρ, within tenfold, that makes a plain step move z and y equally far. */
  private double imbalance(Trial trial) {
    double[] next = projection.apply(Vectors.plus(trial.state, 1, trial.move));
    double[] primal = Vectors.plus(next, -1, trial.z);
    double ratio = Vectors.norm(Vectors.plus(trial.move, -1, primal)) / Vectors.norm(primal);
    return Math.max(0.1, Math.min(10, ratio));
  }

  /**
   * By strong convexity, ‖R(u − u*)‖ ≤ ‖R⁻ᵀe‖ for the model's negative gradient less the normal.
   * The projection is taken to be right to an ulp or two of each entry of its argument.
   */
  private double error(Trial trial, double[] u, double[] x, double[] descent, double step) {
    double[] y = unscaled(trial.y);
    double[] e = Vectors.plus(basis.modelDescent(u, x, descent, step), -1, y);
    double solving = Rounding.ofSum(u.length) * factor.scaledNorm(Vectors.plus(u, -1, x));
    double[] noise = unscaled(Vectors.times(rho, trial.state));
    Arrays.setAll(
        noise,
        j ->
            Rounding.OF_ENTRY * (Math.abs(step * descent[j]) + Math.abs(noise[j]))
                + solving * factor.scale(j));
    return Vectors.norm(factor.whiten(e))
        + Rounding.unseen(factor, e)
        + Rounding.amplified(noise, factor::whiten, factor::unwhiten)
        + solving;
  }

  private double[] unscaled(double[] gradient) {
    return basis.fullGradient(Vectors.times(basis.largest, Vectors.times(basis.largest, gradient)));
  }

  double resolution() {
    return Rounding.orInfinite(resolution);
  }
}
