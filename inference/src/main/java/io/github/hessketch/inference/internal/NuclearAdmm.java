package io.github.hessketch.inference.internal;

import io.github.hessketch.linalg.internal.ColumnFactor;
import io.github.hessketch.linalg.internal.Threads;
import io.github.hessketch.linalg.internal.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Minimises Σ (σᵢ²‖zᵢ‖²/2 − cᵢ'zᵢ) over the nuclear ball, in R's singular basis, by ADMM in its
 * Douglas-Rachford form: the quadratic is solved exactly however ill-conditioned it is. The state s
 * gives the primal point z = project(s) and the dual point ρ(s − z). Anderson acceleration removes
 * the few slow modes, and ρ follows the ratio of the dual point's size to the primal's.
 */
final class NuclearAdmm implements Subproblem {
  private static final int MOST_STEPS = 4000;
  private static final int MEMORY = 40;

  private final ColumnFactor factor;
  private final NuclearBall ball;
  private @Nullable SingularBasis basis;

  /** σ², in units of the largest one, for each entry of z. */
  private double[] curvatures = {};

  private double[] primal = {};
  private double[] dual = {};
  private double rho;
  private double lastStep = 1;
  private double resolution;
  private boolean exact;

  NuclearAdmm(ColumnFactor factor, NuclearBall ball) {
    this.factor = factor;
    this.ball = ball;
  }

  @Override
  public boolean exact() {
    return exact;
  }

  @Override
  public double resolution() {
    return resolution;
  }

  @Override
  public double[][] solve(double[][] x, double[][] descent, double step) {
    exact = true;
    resolution = 0;
    double[][] free = new NoPenalty().subproblem(factor).solve(x, descent, step);
    if (ball.norm(free) <= ball.radius()) {
      return free;
    }
    if (basis == null) {
      basis = new SingularBasis(factor, ball.free());
      prepare(basis.values, x.length);
    }
    if (ball.radius() > 0 && primal.length > 0) {
      double largest = basis.values[0];
      double[] linear = Vectors.times(step / largest / largest, basis.rotateDescent(descent));
      double[] rotated = basis.rotate(x);
      for (int e = 0; e < linear.length; e++) {
        linear[e] += curvatures[e] * rotated[e];
      }
      dual = Vectors.times(step / lastStep, dual);
      rho *= step / lastStep;
      lastStep = step;
      iterate(linear, x.length);
      resolution = 64 * Vectors.EPSILON * largest * Vectors.norm(primal);
    }
    double[][] next = ball.feasible(basis.unrotate(primal, x.length));
    basis.fitIntercepts(next, x, descent, step);
    return next;
  }

  private void prepare(double[] values, int outputs) {
    curvatures = new double[outputs * values.length];
    Arrays.setAll(curvatures, e -> Math.pow(values[e % values.length] / values[0], 2));
    primal = new double[curvatures.length];
    dual = new double[curvatures.length];
  }

  private void iterate(double[] linear, int outputs) {
    if (rho == 0) {
      rho = Math.min(1, Vectors.norm(linear) / ball.radius());
    }
    Anderson anderson = new Anderson(MEMORY);
    double[] state = Vectors.plus(primal, 1 / rho, dual);
    double[] plainStep = state;
    double previous = Double.POSITIVE_INFINITY;
    for (int steps = 1, nextReview = 5; steps <= MOST_STEPS; steps++) {
      Threads.checkInterrupt();
      double[] projected =
          ball.project(DMatrixRMaj.wrap(outputs, state.length / outputs, state)).data;
      double[] residual = residual(state, projected, linear);
      double size = Vectors.norm(residual);
      if (anderson.extrapolated() && !(size <= 2 * previous)) {
        anderson.reset();
        state = plainStep;
        continue;
      }
      primal = projected;
      dual = Vectors.times(rho, Vectors.plus(state, -1, primal));
      if (size <= 16 * Vectors.EPSILON * Vectors.norm(state)) {

        return;
      }
      previous = size;
      plainStep = Vectors.plus(state, 1, residual);
      if (steps >= nextReview) {
        nextReview = steps + 5 + steps / 8;
        if (rebalance()) {
          anderson.reset();
          state = Vectors.plus(primal, 1 / rho, dual);
          continue;
        }
      }
      state = anderson.next(state, residual);
    }

    exact = false;
  }

  /** The minimiser of the quadratic near the reflected state, less the projection. */
  private double[] residual(double[] state, double[] projected, double[] linear) {
    double[] residual = new double[state.length];
    for (int e = 0; e < state.length; e++) {
      double pull = linear[e] - curvatures[e] * projected[e] - rho * (state[e] - projected[e]);
      residual[e] = pull / (curvatures[e] + rho);
    }
    return residual;
  }

  private boolean rebalance() {
    double weakest = curvatures[curvatures.length - 1];
    double wanted = Math.max(weakest, Vectors.norm(dual) / Vectors.norm(primal));
    if (wanted > rho / 3 && wanted < rho * 3) {
      return false;
    }
    rho = Math.max(rho / 30, wanted);
    return true;
  }
}
