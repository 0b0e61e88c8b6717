package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.linalg.internal.factor.Triangles;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;

/**
 * Finds the rotation at which a {@link NuclearPoint} is optimal, by damped Newton steps Δ on the
 * symmetric matrix Ω = diag(ω) that make Y'Y diagonal. Unlike a method that projects, it is not
 * slowed by columns of very different lengths.
 *
 * <p>Δ is held by its rows on and below the diagonal, without the block of unused outputs. Row b of
 * ΔY meets the curvature Kᵇ = Y diag(h / (1 + ωᵦh)) Y', which is larger for a smaller ω. So
 * conjugate gradients are preconditioned by Kᵇ on each row b.
 */
final class NuclearNewton {
  /** These limits end a subproblem that does not converge, whose error then says so. */
  private static final int MOST_STEPS = 400;

  private static final int MOST_INNER_STEPS = 100;

  /** An inner solve ends when this share of its squared residual is left. */
  private static final double INNER_TOLERANCE = 1e-4;

  /** A rejected step raises the damping tenfold, and to at least this. */
  private static final double LEAST_DAMPING = 1e-4;

  /** With more damping than this, a step is only rejected for rounding. */
  private static final double MOST_DAMPING = 1e4;

  private final NuclearPoint point;
  private final double[][] duals;
  private final double[][] weights;

  /** The curvature of the cone Ω ⪰ 0, and the damping, for each entry of Δ. */
  private final double[][] bends;

  private final double[][][] blocks;

  private NuclearNewton(NuclearPoint point, double damping) {
    this.point = point;
    int k = point.duals.length;
    double[] h = point.curvatures;
    duals = new double[k][];
    weights = new double[k][h.length];
    for (int b = 0; b < k; b++) {
      double omega = point.omegas[b];
      duals[b] = Vectors.times(1 / point.lambda, point.duals[b]);
      Arrays.setAll(weights[b], i -> h[i] / (1 + omega * h[i]));
    }
    bends = zeros();
    double[][] diagonals = zeros();
    for (int b = 0; b < k; b++) {
      double room = b < point.rank ? 0 : Math.max(0, 1 - Vectors.dot(duals[b], duals[b]));
      double[] squares = product(duals[b], duals[b]);
      for (int a = 0; a < bends[b].length; a++) {
        bends[b][a] = (room + damping) / (point.omegas[a] + point.omegas[b]);
        diagonals[b][a] = bends[b][a] + (a == b ? 0 : Vectors.dot(weights[a], squares));
      }
    }
    blocks = new double[k][][];
    double[][] curvature = {};
    for (int b = 0; b < k; b++) {
      curvature = b <= point.rank ? curvature(b) : curvature;
      blocks[b] = cholesky(curvature, diagonals[b]);
    }
  }

  /** Returns the best point that it reaches from a start. */
  static NuclearPoint minimise(NuclearPoint start) {
    NuclearPoint point = start;
    NuclearPoint best = start;
    double error = point.error();
    double least = error;
    double rounding = Rounding.ofSum(point.duals.length);
    double damping = Math.min(1, error);
    for (int step = 0; step < MOST_STEPS && least > rounding && damping < MOST_DAMPING; step++) {
      Threads.checkInterrupt();
      NuclearPoint next = point.moved(new NuclearNewton(point, damping).step());
      double gain = point.gainOf(next);
      double nextError = next.error();
      if (gain > 1 || (gain >= -1 && nextError < error)) {
        point = next;
        error = nextError;
        damping /= 8;
      } else if (least < 8 * Rounding.atMost(point.duals.length)) {
        break;
      } else {
        damping = Math.max(LEAST_DAMPING, 10 * damping);
      }
      if (error < least || gain > 1) {
        best = point;
        least = error;
      }
    }
    return best;
  }

  /** Returns Δ, with the change of λ that keeps λ tr Ω at the radius. */
  private double[][] step() {
    double[][] angles = zeros();
    double[][] identity = zeros();
    for (int b = 0; b < angles.length; b++) {
      for (int a = 0; a < angles[b].length; a++) {
        angles[b][a] = a == b ? 0 : Vectors.dot(duals[a], duals[b]);
        identity[b][a] = a == b ? 1 : 0;
      }
    }
    double[][] atFixedMultiplier = solve(angles);
    double[][] byMultiplier = solve(identity);
    // The radius falls with λ at least as fast as it does without rotations; damping hides that.
    double unrotated = 0;
    for (int a = 0; a < point.rank; a++) {
      unrotated += 1 / Vectors.dot(weights[a], product(duals[a], duals[a]));
    }
    double room =
        Math.max(unrotated, dot(identity, byMultiplier)) - Arrays.stream(point.omegas).sum();
    return room > 0
        ? Vectors.plus(atFixedMultiplier, -dot(identity, atFixedMultiplier) / room, byMultiplier)
        : atFixedMultiplier;
  }

  private double[][] solve(double[][] right) {
    double[][] solution = zeros();
    double[][] residual = right;
    double[][] direction = precondition(residual);
    double size = dot(residual, direction);
    double enough = INNER_TOLERANCE * size;
    for (int step = 0; step < MOST_INNER_STEPS && size > enough; step++) {
      double[][] image = times(direction);
      double length = size / dot(direction, image);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      solution = Vectors.plus(solution, length, direction);
      residual = Vectors.plus(residual, -length, image);
      double[][] next = precondition(residual);
      double before = size;
      size = dot(residual, next);
      direction = Vectors.plus(next, size / before, direction);
    }
    return solution;
  }

  /** Returns the fall of Y'Y along Δ, with its diagonal halved. */
  private double[][] times(double[][] change) {
    double[][] image = zeros();
    Arrays.setAll(image, b -> product(bends[b], change[b]));
    for (int b = 0; b < duals.length; b++) {
      int partners = b < point.rank ? duals.length : point.rank;
      double[] mixed = new double[duals[b].length];
      for (int a = 0; a < partners; a++) {
        Vectors.axpy(change[Math.max(a, b)][Math.min(a, b)], duals[a], mixed);
      }
      mixed = product(weights[b], mixed);
      for (int a = 0; a < partners; a++) {
        image[Math.max(a, b)][Math.min(a, b)] += Vectors.dot(duals[a], mixed);
      }
    }
    return image;
  }

  private double[][] precondition(double[][] residual) {
    double[][] solved = NuclearPoint.copy(residual);
    for (int b = 0; b < solved.length; b++) {
      Triangles.solveTransposed(blocks[b], solved[b].length, solved[b]);
      Triangles.solve(blocks[b], solved[b].length, solved[b]);
    }
    return solved;
  }

  /** Returns the upper triangle of Kᵇ on the entries of row b. */
  private double[][] curvature(int b) {
    double[][] upper = new double[bends[b].length][bends[b].length];
    for (int a = 0; a < upper.length; a++) {
      double[] weighted = product(weights[b], duals[a]);
      for (int c = a; c < upper.length; c++) {
        upper[a][c] = Vectors.dot(weighted, duals[c]);
      }
    }
    return upper;
  }

  /** Factors a matrix plus a diagonal. A pivot that cancels is kept at its rounding. */
  private static double[][] cholesky(double[][] upper, double[] diagonal) {
    double[][] r = NuclearPoint.copy(upper);
    int n = r.length;
    for (int i = 0; i < n; i++) {
      double pivot = Math.max(0, r[i][i]) + diagonal[i] + 2 * Rounding.atMost(n) * upper[i][i];
      r[i][i] = pivot;
      r[i] = Vectors.times(1 / Math.sqrt(pivot), r[i]);
      for (int j = i + 1; j < n; j++) {
        Kernels.get().axpy(-r[i][j], r[i], j, r[j], j, n - j);
      }
    }
    return r;
  }

  private double[][] zeros() {
    double[][] rows = new double[point.duals.length][];
    Arrays.setAll(rows, b -> new double[Math.min(b + 1, point.rank)]);
    return rows;
  }

  private static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  private static double dot(double[][] a, double[][] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Vectors.dot(a[i], b[i]);
    }
    return sum;
  }
}
