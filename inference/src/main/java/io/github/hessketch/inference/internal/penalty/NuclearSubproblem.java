package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.penalty.NoPenalty.FreeStep;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.factor.PlaneRotations;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.jspecify.annotations.Nullable;

/** Takes the model to {@link NuclearNewton}'s coordinates, and judges the result in its own. */
final class NuclearSubproblem implements Subproblem {
  private final HessianFactor factor;
  private final NuclearBall ball;
  private final double[] units;
  private @Nullable SingularBasis kept;
  private DoubleSupplier error = () -> Double.POSITIVE_INFINITY;
  private double resolution;

  NuclearSubproblem(HessianFactor factor, NuclearBall ball, @Nullable Subproblem earlier) {
    this.factor = factor;
    this.ball = ball;
    units = IntStream.range(0, factor.columns()).mapToDouble(ball::unit).toArray();
    if (earlier instanceof NuclearSubproblem last
        && last.factor.equals(factor)
        && Arrays.equals(last.units, units)) {
      kept = last.kept;
    }
  }

  /** Returns the bound over all outputs together. */
  @Override
  public double resolution(int output) {
    if (Double.isNaN(resolution)) {
      resolution = Rounding.orInfinite(error.getAsDouble());
    }
    return resolution;
  }

  @Override
  public double[][] solve(double[][] x, double[][] descent, double step) {
    resolution = Double.NaN;
    FreeStep[] free = new FreeStep[x.length];
    Arrays.setAll(free, c -> new FreeStep(factor, x[c], descent[c], step));
    double[][] u = Arrays.stream(free).map(each -> each.point).toArray(double[][]::new);
    error = () -> Vectors.norm(Arrays.stream(free).mapToDouble(FreeStep::resolution).toArray());
    if (Arrays.stream(u).allMatch(Vectors::finite) && ball.norm(u) <= ball.radius) {
      return u;
    }
    SingularBasis basis = kept == null ? new SingularBasis(factor, units) : kept;
    kept = basis;
    double[][] held = new double[x.length][];
    double[][] pulls = new double[x.length][];
    for (int c = 0; c < x.length; c++) {
      held[c] = basis.rotate(basis.held(x[c]));
      pulls[c] = basis.pull(descent[c], step);
      for (int i = 0; i < pulls[c].length; i++) {
        pulls[c][i] += basis.curvatures[i] * held[c][i];
      }
    }
    double unit = Arrays.stream(pulls).mapToDouble(Vectors::largest).max().orElseThrow();
    if (ball.radius == 0 || unit == 0) {
      double[] zero = basis.held(new double[units.length]);
      Arrays.setAll(u, c -> basis.completed(zero, x[c], descent[c], step));
      error = () -> freeError(basis, u, x, descent, step);
      return u;
    }
    Arrays.setAll(pulls, c -> Vectors.times(1 / unit, pulls[c]));
    NuclearPoint point = NuclearNewton.minimise(start(basis, pulls, held, ball.radius / unit));

    double[][] normal = Arrays.stream(point.duals).map(basis::unrotate).toArray(double[][]::new);
    point.makeNormal(normal);
    double[] ones = new double[normal.length];
    Arrays.fill(ones, 1);
    double fit = ball.radius / (point.lambda * Arrays.stream(point.omegas).sum());
    double[][] z = unrotate(point, normal, Vectors.times(fit, point.omegas));
    Arrays.setAll(u, c -> basis.completed(z[c], x[c], descent[c], step));
    if (!Arrays.stream(u).allMatch(Vectors::finite)) {
      resolution = Double.POSITIVE_INFINITY;
      return NuclearPoint.copy(x);
    }
    double[][] y = unrotate(point, normal, Vectors.times(unit * basis.largest, ones));
    Arrays.setAll(y, c -> basis.fullGradient(Vectors.times(basis.largest, y[c])));
    double bend = point.lambda * unit / (4 * ball.radius);
    ErrorNorm norm = new ErrorNorm(basis, bend, strongNormals(normal, point.lambda));
    error = () -> norm.error(u, y, x, descent, step);
    return u;
  }

  /** Starts from the rotation that suits x, or the free minimiser if x is 0. */
  private static NuclearPoint start(
      SingularBasis basis, double[][] pulls, double[][] held, double radius) {
    double[] h = basis.curvatures;
    DMatrixRMaj rotation = CommonOps_DDRM.identity(pulls.length);
    double[][] g = pulls;
    double[][] guide = held;
    if (pulls.length > h.length) {
      // Only as many combinations of the outputs as there are coordinates can have a pull.
      QRDecompositionHouseholderColumn_DDRM qr = new QRDecompositionHouseholderColumn_DDRM();
      qr.decompose(new DMatrixRMaj(pulls));
      rotation = CommonOps_DDRM.transpose(qr.getQ(null, true), null);
      g = Vectors.rowsOf(CommonOps_DDRM.mult(rotation, new DMatrixRMaj(pulls), null));
      guide = Vectors.rowsOf(CommonOps_DDRM.mult(rotation, new DMatrixRMaj(held), null));
    }
    if (Arrays.stream(guide).allMatch(row -> Vectors.largest(row) == 0)) {
      for (int a = 0; a < g.length; a++) {
        for (int i = 0; i < h.length; i++) {
          guide[a][i] = g[a][i] / h[i];
        }
      }
    }
    double size = Arrays.stream(guide).mapToDouble(Vectors::largest).max().orElseThrow();
    double[][] rows = Vectors.rowsOf(rotation);
    PlaneRotations.orthogonalise(
        Arrays.stream(guide).map(row -> Vectors.times(1 / size, row)).toArray(double[][]::new),
        g,
        rows);
    return NuclearPoint.of(h, g, rows, radius, 0);
  }

  /** Returns multiples of rotated outputs in terms of the original ones. */
  private static double[][] unrotate(NuclearPoint point, double[][] rotated, double[] multiples) {
    double[][] outputs = new double[point.rotation[0].length][rotated[0].length];
    for (int a = 0; a < rotated.length; a++) {
      for (int c = 0; c < outputs.length && multiples[a] != 0; c++) {
        Vectors.axpy(multiples[a] * point.rotation[a][c], rotated[a], outputs[c]);
      }
    }
    return outputs;
  }

  /** Returns the normal's singular vectors whose values are above half of λ. */
  private static List<double[]> strongNormals(double[][] normal, double lambda) {
    double[][] rows = new double[normal.length][];
    Arrays.setAll(rows, a -> Vectors.times(1 / lambda, normal[a]));
    PlaneRotations.orthogonalise(rows);
    List<double[]> strong = new ArrayList<>();
    for (double[] row : rows) {
      if (Vectors.norm(row) > 0.5) {
        strong.add(Vectors.times(1 / Vectors.norm(row), row));
      }
    }
    return strong;
  }

  /** Returns the error of a u whose held coordinates are exact. */
  private double freeError(
      SingularBasis basis, double[][] u, double[][] x, double[][] descent, double step) {
    double error = 0;
    for (int c = 0; c < u.length; c++) {
      double[] left = basis.modelDescent(u[c], x[c], descent[c], step);
      double terms = factor.scaledNorm(Vectors.plus(u[c], -1, x[c]));
      for (int j = 0; j < units.length; j++) {
        error += units[j] > 0 ? 0 : Math.abs(left[j]) / factor.scale(j);
        terms += units[j] > 0 ? 0 : Math.abs(step * descent[c][j]) / factor.scale(j);
      }
      error += Rounding.ofSum(units.length) * terms;
    }
    return error;
  }

  /**
   * If y is normal to the ball at u, and e is the model's negative gradient there less y, then ‖R(u
   * − u*)‖² + bend ‖P(u − u*)‖² ≤ e'(u* − u). P removes the strong normals; across them the ball
   * curves by at least bend = λ / 4 radius. So the part of e that R hardly sees is not amplified by
   * R⁻ᵀ.
   */
  private final class ErrorNorm {
    /** The chance that this many random errors all miss the worst direction is negligible. */
    private static final int PROBES = 3;

    private final SingularBasis basis;
    private final double bend;
    private final List<double[]> strongNormals;

    ErrorNorm(SingularBasis basis, double bend, List<double[]> strongNormals) {
      this.basis = basis;
      this.bend = bend;
      this.strongNormals = strongNormals;
    }

    double error(double[][] u, double[][] y, double[][] x, double[][] descent, double step) {
      int d = units.length;
      double unsolved = 0;
      double rounded = 0;
      double[] noise = new double[d];
      for (int c = 0; c < u.length; c++) {
        double[] e = Vectors.plus(basis.modelDescent(u[c], x[c], descent[c], step), -1, y[c]);
        unsolved = Math.hypot(unsolved, length(e));
        double solving = Rounding.ofSum(d) * factor.scaledNorm(Vectors.plus(u[c], -1, x[c]));
        rounded = Math.hypot(rounded, solving + Rounding.ofSum(u.length) * factor.scaledNorm(u[c]));
        for (int j = 0; j < d; j++) {
          double terms = Math.abs(step * descent[c][j]) + Math.abs(y[c][j]);
          noise[j] = Math.hypot(noise[j], Rounding.OF_ENTRY * terms + solving * factor.scale(j));
        }
      }
      SplittableRandom random = new SplittableRandom(d);
      double amplified = 0;
      for (int probe = 0; probe < PROBES; probe++) {
        double[] e = Arrays.stream(noise).map(most -> most * random.nextDouble(-2, 2)).toArray();
        amplified = Math.max(amplified, Math.sqrt(d) * length(e));
      }
      return unsolved + rounded + amplified;
    }

    /** Returns the most that an e can add to ‖R(u − u*)‖. */
    private double length(double[] e) {
      double[] weak = basis.rotate(basis.heldGradient(e));
      Arrays.setAll(weak, i -> basis.curvatures[i] < bend ? weak[i] : 0);
      double[] curved = basis.unrotate(weak);
      for (double[] normal : strongNormals) {
        Vectors.axpy(-Vectors.dot(normal, curved), normal, curved);
      }
      double[] rest = Vectors.plus(e, -1, basis.fullGradient(curved));
      double split =
          Vectors.norm(factor.whiten(rest))
              + Vectors.norm(curved) / Math.sqrt(bend) / basis.largest;
      return Math.min(split, Vectors.norm(factor.whiten(e))) + Rounding.unseen(factor, e);
    }
  }
}
