package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.linalg.internal.factor.PlaneRotations;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The minimiser of Σₐ (xₐ'Hxₐ/2 − gₐ'xₐ) subject to Σₐ‖xₐ‖ ≤ radius, for a diagonal H and one
 * rotation of the outputs a. It is xₐ = ωₐyₐ with yₐ = (I + ωₐH)⁻¹gₐ, where ωₐ ≥ 0 is least with
 * ‖yₐ‖ ≤ λ. The nuclear norm is the least Σ‖xₐ‖ over all rotations, so the point is in the nuclear
 * ball, and is optimal there once the yₐ are orthogonal. Outputs are sorted by falling ω.
 */
final class NuclearPoint {
  /** Safeguarded Newton steps in one variable: enough to bisect the whole range of doubles. */
  private static final int MOST_STEPS = 200;

  final double[] curvatures;

  /** Row a holds the share of each original output in the rotated output a. */
  final double[][] rotation;

  final double[][] duals;
  final double[] omegas;
  final double lambda;

  /** The number of outputs with ω > 0. */
  final int rank;

  private final double[][] pulls;
  private final double radius;

  private NuclearPoint(double[] h, double[][] g, double[][] rotation, double radius, double guess) {
    curvatures = h;
    this.radius = radius;
    double[] found = new double[g.length];
    lambda = multiplier(g, guess, found);
    int[] order =
        IntStream.range(0, g.length)
            .boxed()
            .sorted(Comparator.comparingDouble(a -> -found[a]))
            .mapToInt(a -> a)
            .toArray();
    pulls = Arrays.stream(order).mapToObj(a -> g[a]).toArray(double[][]::new);
    this.rotation = Arrays.stream(order).mapToObj(a -> rotation[a]).toArray(double[][]::new);
    omegas = Arrays.stream(order).mapToDouble(a -> found[a]).toArray();
    rank = (int) Arrays.stream(omegas).filter(omega -> omega > 0).count();
    duals = new double[g.length][h.length];
    for (int a = 0; a < g.length; a++) {
      for (int i = 0; i < h.length; i++) {
        duals[a][i] = pulls[a][i] / (1 + h[i] * omegas[a]);
      }
    }
  }

  /** Solves for a rotation, after turning the unused outputs so that none hides a strong pull. */
  static NuclearPoint of(
      double[] curvatures, double[][] pulls, double[][] rotation, double radius, double guess) {
    NuclearPoint point = new NuclearPoint(curvatures, pulls, rotation, radius, guess);
    double[][] unused = Arrays.copyOfRange(point.pulls, point.rank, pulls.length);
    if (unused.length < 2 || frobenius(unused) <= point.lambda) {
      return point;
    }
    PlaneRotations.orthogonalise(
        copy(unused), unused, Arrays.copyOfRange(point.rotation, point.rank, pulls.length));
    return new NuclearPoint(curvatures, point.pulls, point.rotation, radius, point.lambda);
  }

  /** Finds the λ at which λΣω, a falling convex function of log λ, is the radius; and the ω. */
  private double multiplier(double[][] g, double guess, double[] found) {
    double high = Arrays.stream(g).mapToDouble(Vectors::norm).max().orElseThrow();
    double low = Math.sqrt(Double.MIN_NORMAL) * high; // squares of less would underflow
    double multiplier = guess > low && guess < high ? guess : high / 2;
    for (int step = 0; step < MOST_STEPS; step++) {
      double used = 0;
      double slope = 0;
      for (int a = 0; a < g.length; a++) {
        double rate = omega(g[a], multiplier, found, a);
        used += multiplier * found[a];
        slope += found[a] > 0 ? found[a] - rate : 0;
      }
      low = used > radius ? multiplier : low;
      high = used > radius ? high : multiplier;
      double next = multiplier - (used - radius) / slope;
      if (Math.abs(used - radius) <= Roundoff.ARITHMETIC * radius
          || high - low <= Roundoff.ARITHMETIC * high
          || next == multiplier) {
        break;
      }
      // Newton's steps are short where λ is wrong by orders of magnitude, so bisection takes turns.
      boolean near = Math.abs(next - multiplier) < multiplier / 8;
      boolean newton = next > low && next < high && (near || step % 2 == 0);
      multiplier = newton ? next : Math.sqrt(low) * Math.sqrt(high);
    }
    double total = Arrays.stream(found).sum();
    // A tiny radius falls between two neighbouring λ.
    for (int a = 0; a < g.length; a++) {
      boolean strongest = Vectors.norm(g[a]) >= multiplier * (1 - Roundoff.ARITHMETIC);
      found[a] = total > 0 ? found[a] : strongest ? radius / multiplier : 0;
    }
    return multiplier;
  }

  /**
   * Sets an output's ω by Newton's method on the concave 1/‖y‖, which rises to the root from 0.
   * Returns −λ dω/dλ.
   */
  private double omega(double[] g, double multiplier, double[] found, int output) {
    double omega = 0;
    double rate = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
      double squares = 0;
      double bend = 0;
      for (int i = 0; i < g.length; i++) {
        double shrink = 1 / (1 + curvatures[i] * omega);
        double y = g[i] * shrink;
        squares += y * y;
        bend += y * y * curvatures[i] * shrink;
      }
      rate = squares / bend;
      double excess = Math.sqrt(squares) / multiplier - 1;
      if (!(excess > Vectors.EPSILON) || omega + excess * rate == omega) {
        break;
      }
      omega += excess * rate;
    }
    found[output] = omega;
    return rate;
  }

  /**
   * Returns the point for the eigenvectors of Ω + Δ. They come from a triangular root of it, which
   * keeps the small eigenvalues accurate and none negative.
   *
   * @param change Δ on and below the diagonal, in the columns with ω > 0
   */
  NuclearPoint moved(double[][] change) {
    double[][] g = copy(pulls);
    double[][] turned = copy(rotation);
    double[][] root = new double[g.length][rank];
    for (int b = 0; b < g.length; b++) {
      for (int a = 0; a < change[b].length; a++) {
        root[b][a] = (a == b ? omegas[a] + change[b][a] / 2 : change[b][a]) / Math.sqrt(omegas[a]);
      }
    }
    for (int a = rank - 1; a >= 0; a--) {
      for (int b = rank; b < g.length; b++) {
        if (root[b][a] != 0) {
          double length = Math.hypot(root[a][a], root[b][a]);
          double cosine = root[a][a] / length;
          double sine = root[b][a] / length;
          for (double[][] rows : new double[][][] {root, g, turned}) {
            PlaneRotations.rotate(rows[a], rows[b], cosine, sine, 0);
          }
          root[b][a] = 0;
        }
      }
    }
    PlaneRotations.orthogonalise(Arrays.copyOf(root, rank), g, turned);
    return of(curvatures, g, turned, radius, lambda);
  }

  /**
   * Returns the objective's fall from here to another point, in units of its rounding. It is
   * measured from the free minimiser or from 0, whichever is nearer.
   */
  double gainOf(NuclearPoint other) {
    double[] here = objectives();
    double[] there = other.objectives();
    int nearer = here[0] < -here[1] ? 0 : 1;
    double rounding = Rounding.atMost(curvatures.length * pulls.length);
    return (here[nearer] - there[nearer]) / (rounding * Math.abs(here[nearer]));
  }

  private double[] objectives() {
    double aboveFree = 0;
    double aboveZero = 0;
    double fit = radius / (lambda * Arrays.stream(omegas).sum());
    for (int a = 0; a < pulls.length; a++) {
      for (int i = 0; i < curvatures.length; i++) {
        double x = fit * omegas[a] * duals[a][i];
        double dual = duals[a][i] * (1 + (1 - fit) * omegas[a] * curvatures[i]);
        aboveFree += dual * dual / curvatures[i] / 2;
        aboveZero += x * (curvatures[i] * x / 2 - pulls[a][i]);
      }
    }
    return new double[] {aboveFree, aboveZero};
  }

  /**
   * Makes the duals, in any orthonormal basis, an exact normal of the ball: the first {@link #rank}
   * orthogonal and of length λ, the rest orthogonal to those and of spectral norm at most λ. Later
   * ones yield to earlier ones, so no large ω multiplies a change meant for a small one.
   */
  void makeNormal(double[][] y) {
    for (int b = 0; b < y.length; b++) {
      for (int sweep = 0; sweep < 2; sweep++) {
        for (int a = 0; a < Math.min(b, rank); a++) {
          Vectors.axpy(-Vectors.dot(y[a], y[b]) / lambda / lambda, y[a], y[b]);
        }
      }
      y[b] = b < rank ? Vectors.times(lambda / Vectors.norm(y[b]), y[b]) : y[b];
    }
    double[][] unused = Arrays.copyOfRange(y, rank, y.length);
    if (frobenius(unused) > lambda) {
      double shrink = Math.min(1, lambda / NuclearBall.singularValues(unused)[0]);
      for (int b = rank; b < y.length; b++) {
        y[b] = Vectors.times(shrink, y[b]);
      }
    }
  }

  /** Returns what {@link #makeNormal} would do to optimality, relative to the free fit. */
  double error() {
    double[][] normal = copy(duals);
    makeNormal(normal);
    double error = 0;
    double size = 0;
    for (int a = 0; a < pulls.length; a++) {
      for (int i = 0; i < curvatures.length; i++) {
        double change = (normal[a][i] - duals[a][i]) * (1 + curvatures[i] * omegas[a]);
        error += change * change / curvatures[i];
        size += pulls[a][i] * pulls[a][i] / curvatures[i];
      }
    }
    return Rounding.orInfinite(Math.sqrt(error / size));
  }

  private static double frobenius(double[][] rows) {
    return Vectors.norm(Arrays.stream(rows).mapToDouble(Vectors::norm).toArray());
  }

  static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }
}
