package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.inference.internal.certificate.Evidence;
import io.github.hessketch.inference.internal.certificate.Evidence.Curvature;
import io.github.hessketch.inference.internal.certificate.Evidence.Model;
import io.github.hessketch.inference.internal.certificate.Evidence.Output;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Gathers the {@link Evidence} about the last evaluated point. Let r be the objective's least
 * subgradient there, and T the coordinates that are not certain to stay where they are at the
 * optimum. Subgradients are monotone, so if R'R ≤ σ²H on T, then ‖x − x*‖_H ≤ σ‖R⁻ᵀr‖.
 */
final class SparseEvidence {
  /** The error need not lie along a column or the last step, so γ is taken this much larger. */
  private static final double UNPROBED = 2;

  /** The share by which a row's curvature may change within the error: half of what is allowed. */
  private static final double DRIFT = 0.1;

  /**
   * An evaluated point.
   *
   * @param step the change in x since the evaluation before
   * @param descent the negative gradient on the working set
   * @param doubtful T
   */
  @SuppressWarnings("ArrayRecordComponent") // points are never compared
  record Point(double[] x, double[] step, LossSums sums, double[] descent, int[] doubtful) {}

  /** The tolerance, or less where that would let the curvatures drift further. */
  final double tolerance;

  private final SparseObjective objective;
  private final SparseColumns columns;
  private final ScaledProblem problem;

  SparseEvidence(SparseObjective objective, double asked) {
    this.objective = objective;
    columns = objective.columns;
    problem = objective.whole.problem;
    // No prediction is off by more than the error in all of them over the root of its row's weight,
    // and a logarithmic loss's curvature changes by at most that share.
    double steady = DRIFT * Math.sqrt(columns.leastWeight) / problem.size(0);
    tolerance = problem.quadratic() ? asked : Math.min(asked, steady);
  }

  /**
   * Returns by how much the gradient in a column of unit length may differ at the optimum: c‖e‖ for
   * an error e in the predictions and the greatest curvature c, plus rounding. A coordinate whose
   * gradient is further than that from moving it is not in T.
   */
  double gradientChange(LossSums sums) {
    double error = tolerance * problem.lightShare(0) * problem.size(0);
    return (1 + 2 * DRIFT) * sums.greatestCurvature() * error
        + Roundoff.ARITHMETIC * Math.sqrt(sums.squaredDerivatives());
  }

  /** Takes a Hessian that covers T, and how far any prediction may have moved since it was made. */
  Evidence gather(Point point, WorkingHessian hessian, double moved, double mostPasses) {
    double[] x = point.x;
    LossSums sums = point.sums;
    int[] working = hessian.working;
    boolean[] face = new boolean[working.length];
    Arrays.stream(Indices.places(working, point.doubtful)).forEach(k -> face[k] = true);
    double[] ridges = Indices.pick(objective.ridges, working);
    BlockFactor factor = new BlockFactor(hessian, ridges, face);
    StretchProbe probe = new StretchProbe(columns, hessian, factor, ridges, mostPasses);
    // Since the Hessian was made, no curvature has fallen below exp(−moved) of what it was.
    double stretch = probe.stretch(face) * Math.exp(moved / 2);
    double[] steepest =
        objective.terms.select(working).steepest(Indices.pick(x, working), point.descent);
    double terms = objective.ridgeEnergy(x);
    // γ² is the greatest ‖Av‖² / ‖v‖²_H. It is tried on the last step and on each column.
    double energy = sums.moveEnergy() + objective.ridgeEnergy(point.step);
    double squaredGain = energy > 0 ? sums.squaredMoves() / energy : 0;
    double meanCurvature = sums.curvatures() / problem.totalWeight();
    for (int k = 0; k < working.length; k++) {
      terms += hessian.diagonal[k] * x[working[k]] * x[working[k]];
      if (face[k]) {
        double length = columns.lengths[working[k]];
        squaredGain = Math.max(squaredGain, length * length / (hessian.diagonal[k] + ridges[k]));
      }
    }
    double gain = UNPROBED * Math.sqrt(Math.max(squaredGain, 1 / meanCurvature));
    double residual = Math.sqrt(sums.squaredDerivatives() / meanCurvature);
    Output output =
        new Output(
            Vectors.norm(factor.whiten(steepest)),
            0,
            0,
            Math.sqrt(terms),
            problem.quadratic() ? residual : problem.size(0) * Math.sqrt(meanCurvature),
            residual,
            problem.interceptRounding(new double[][] {x}, 0),
            problem.size(0),
            problem.lightShare(0));
    // Along a null direction the penalty's slope may last as far as x and x* are long.
    double alongNull = probe.singular() ? 2 * output.modelNorm() * output.terms() : 0;
    return new Evidence(
        new Model(1, stretch, 0, stretch * factor.condition(), false, !objective.whole.smooth()),
        problem.quadratic() ? Curvature.CONSTANT : new Curvature(false, gain, DRIFT, 0, false),
        List.of(output),
        false,
        (errors, roundings, certified, flat) ->
            gap(x, sums, errors[0], roundings[0] * residual + alongNull));
  }

  /** By convexity the objective's excess is at most r'(x − x*), and so the squared error. */
  private double gap(double[] x, LossSums sums, double error, double further) {
    return objective.terms.confines(problem.free)
        ? objective.whole.inCallersUnits(
            error * error
                + further
                + objective.rounding(sums.value() + objective.penalties(x), sums),
            0)
        : Double.NaN;
  }
}
