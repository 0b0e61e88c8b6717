package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Minimises Σ (σᵢ²‖zᵢ‖²/2 − cᵢ'zᵢ) over the nuclear ball, scaled to radius 1, in R's singular
 * basis, by ADMM in its Douglas-Rachford form: the quadratic is solved exactly however
 * ill-conditioned it is. The state s gives the primal point z = project(s) and the dual point ρ(s −
 * z). Anderson acceleration removes the few slow modes, and ρ is balanced by the two points' sizes
 * at first, and by their moves when progress is slow.
 */
final class NuclearAdmm implements Subproblem {
  private static final int MOST_STEPS = 4000;
  private static final int MEMORY = 40;
  private static final int SIZING_STEPS = 45;

  private final HessianFactor factor;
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

  NuclearAdmm(HessianFactor factor, NuclearBall ball) {
    this.factor = factor;
    this.ball = ball;
  }

  @Override
  public double resolution(int output) {
    return exact ? resolution : Double.POSITIVE_INFINITY;
  }

  @Override
  public double[][] solve(double[][] x, double[][] descent, double step) {
    exact = true;
    resolution = 0;
    double[][] free = new NoPenalty().subproblem(factor).solve(x, descent, step);
    if (Arrays.stream(free).allMatch(Vectors::finite) && ball.norm(free) <= ball.radius()) {
      return free;
    }
    if (basis == null) {
      basis = new SingularBasis(factor, ball.free());
      prepare(basis.values, x.length);
    }
    if (ball.radius() > 0 && primal.length > 0) {
      double largest = basis.values[0];
      double[] linear =
          Vectors.times(
              step / (largest * ball.radius()),
              Vectors.times(1 / largest, basis.rotateDescent(descent)));
      double[] rotated = basis.rotate(x);
      for (int e = 0; e < linear.length; e++) {
        linear[e] += curvatures[e] * rotated[e] / ball.radius();
      }
      dual = Vectors.times(step / lastStep, dual);
      rho *= step / lastStep;
      lastStep = step;
      iterate(linear, x.length);
      resolution = 64 * Vectors.EPSILON * largest * ball.radius() * Vectors.norm(primal);
    }
    double[][] next = ball.feasible(basis.unrotate(Vectors.times(ball.radius(), primal), x.length));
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
    boolean cold = rho == 0;
    if (cold) {
      rho = Math.min(1, Vectors.norm(linear));
    }
    Anderson anderson = new Anderson(MEMORY);
    double[] state = Vectors.plus(primal, 1 / rho, dual);
    double[] plainStep = state;
    double previous = Double.POSITIVE_INFINITY;
    double atReview = previous;
    for (int steps = 1, nextReview = 5; steps <= MOST_STEPS; steps++) {
      Threads.checkInterrupt();
      double[] projected = project(state, outputs);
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
      double change = 1;
      if (steps >= nextReview) {
        nextReview = steps + (steps < 20 ? 5 : 10 + steps / 16);
        if (cold && steps <= SIZING_STEPS) {
          change = sizeRatio();
        } else if (size > atReview / 2) {
          change = residualRatio(residual, project(plainStep, outputs));
        }
        atReview = size;
      }
      if (change > 2 || change < 0.5) {
        rho *= change;
        anderson.reset();
        atReview = Double.POSITIVE_INFINITY;
        state = Vectors.plus(primal, 1 / rho, dual);
      } else {
        state = anderson.next(state, residual);
      }
    }
    exact = false;
  }

  private double[] project(double[] state, int outputs) {
    return NuclearBall.projectToUnitBall(DMatrixRMaj.wrap(outputs, state.length / outputs, state))
        .data;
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

  /** The change of ρ that makes the primal and the dual part of the state equally long. */
  private double sizeRatio() {
    double weakest = curvatures[curvatures.length - 1];
    return Math.max(1.0 / 30, Math.max(weakest, Vectors.norm(dual) / Vectors.norm(primal)) / rho);
  }

  /** The change of ρ that makes a plain step move them equally far. */
  private double residualRatio(double[] residual, double[] nextPrimal) {
    double[] primalMove = Vectors.plus(nextPrimal, -1, primal);
    double ratio = Vectors.norm(Vectors.plus(residual, -1, primalMove)) / Vectors.norm(primalMove);
    return Math.max(0.1, Math.min(10, ratio));
  }
}
