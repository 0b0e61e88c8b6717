package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.Lanczos;
import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Solves Hx = g for several g at once, preconditioned by R'R, with one product by H in each step.
 * Its coefficients are Rayleigh quotients of the preconditioned H, which it reports.
 */
public final class ConjugateGradients {
  /** Step lengths and contractions that are steady vary by up to this factor. */
  private static final double STEADY = 1.25;

  private final Function<double[][], HessianProducts> hessian;
  private final Factor factor;
  private final DoubleConsumer quotients;
  private final double[] goals;
  private final double[][] residuals;
  private final double[][] directions;
  private final double[][] solution;
  private final double[] lengths;
  private final Lanczos lanczos = new Lanczos();

  /** The share of each residual that the next step should leave; 1 until the steps are steady. */
  private final double[] forecasts;

  /** Takes each R⁻ᵀg, and the norm to which it should fall. */
  public ConjugateGradients(
      Function<double[][], HessianProducts> hessian,
      Factor factor,
      DoubleConsumer quotients,
      double[][] whitened,
      double[] goals) {
    this.hessian = hessian;
    this.factor = factor;
    this.quotients = quotients;
    this.goals = goals;
    residuals = whitened.clone();
    directions = whitened.clone();
    solution = new double[whitened.length][factor.columns()];
    lengths = new double[goals.length];
    forecasts = new double[goals.length];
    Arrays.fill(forecasts, 1);
  }

  /** Returns the share of a residual that one run can leave: products are good to about κε. */
  public static double reachable(Factor factor) {
    return Math.min(
        Roundoff.COARSEST, Math.max(Roundoff.CANCELLED, factor.condition() * Vectors.EPSILON));
  }

  /** Returns the coefficients of the steps for the first g. It grows with each step. */
  public Lanczos lanczos() {
    return lanczos;
  }

  public double[][] solution() {
    return solution;
  }

  /** Returns the norm of R⁻ᵀ(g − Hx) for one g, by the recurrence. */
  public double residual(int c) {
    return Vectors.norm(residuals[c]);
  }

  boolean done(int c) {
    return !(residual(c) > goals[c]);
  }

  public boolean done() {
    return IntStream.range(0, goals.length).allMatch(this::done);
  }

  /** Takes a step for each g that has not reached its goal. */
  public void step() {
    double[][] moves = moves();
    if (moves.length > 0) {
      step(moves, hessian.apply(moves));
    }
  }

  private int[] open() {
    return IntStream.range(0, goals.length).filter(c -> !done(c)).toArray();
  }

  /** Returns the vectors whose products the next step needs. */
  public double[][] moves() {
    return Arrays.stream(open())
        .mapToObj(c -> factor.unwhiten(directions[c]))
        .toArray(double[][]::new);
  }

  /** Takes that step with products that the caller has made. */
  public void step(double[][] moves, HessianProducts products) {
    int[] open = open();
    for (int k = 0; k < open.length; k++) {
      if (products.energies[k] > 0) {
        advance(open[k], moves[k], products.images[k], products.energies[k]);
      } else {
        goals[open[k]] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private void advance(int c, double[] move, double[] image, double energy) {
    double before = Vectors.dot(residuals[c], residuals[c]);
    double length = before / energy;
    quotients.accept(1 / length);
    quotients.accept(energy / Vectors.dot(directions[c], directions[c]));
    Vectors.axpy(length, move, solution[c]);
    residuals[c] = Vectors.plus(residuals[c], -length, factor.whiten(image));
    double left = Vectors.dot(residuals[c], residuals[c]) / before;
    directions[c] = Vectors.plus(residuals[c], left, directions[c]);
    // A length that is off by some share leaves that share of the residual more.
    double drift = Math.abs(lengths[c] / length - 1);
    forecasts[c] = drift < STEADY - 1 ? STEADY * Math.hypot(Math.sqrt(left), drift) : 1;
    lengths[c] = length;
    if (c == 0) {
      lanczos.add(length, left);
    }
  }

  /**
   * Returns whether the solution is ready for a caller who will recompute its residual. A product
   * only gives a step's length and the next residual, so a last step, as long as the one before, is
   * taken here without one. No other may follow.
   */
  public boolean finish() {
    for (int c = 0; c < goals.length; c++) {
      if (!done(c) && !(residual(c) * forecasts[c] <= goals[c])) {
        return false;
      }
    }
    for (int c = 0; c < goals.length; c++) {
      if (!done(c)) {
        Vectors.axpy(lengths[c], factor.unwhiten(directions[c]), solution[c]);
        goals[c] = Double.POSITIVE_INFINITY;
      }
    }
    return true;
  }
}
