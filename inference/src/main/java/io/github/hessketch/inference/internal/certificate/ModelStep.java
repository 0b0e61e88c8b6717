package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/**
 * The step p from x to the minimiser of the model ‖Rp‖²/2t − g'p + penalty(x + p), where g is the
 * negative gradient that a pass found at x. It is 0 only at the optimum.
 */
public final class ModelStep {
  public final EvaluatedPoint from;
  public final Preconditioner preconditioner;
  public final double[][] descent;

  /** t. */
  public final double length;

  /** p and x + p, by output. */
  public final double[][] step;

  public final double[][] next;

  /** Rp, by output. */
  public final double[][] image;

  /** By output, a bound on how far Rp is from that of the exact minimiser. */
  final double[] resolutions;

  /** Solves the model. The subproblem belongs to the preconditioner's factor. */
  public ModelStep(
      Objective objective,
      EvaluatedPoint from,
      Preconditioner preconditioner,
      Subproblem subproblem,
      double length) {
    this.from = from;
    this.preconditioner = preconditioner;
    this.length = length;
    Factor factor = preconditioner.factor;
    descent = objective.descent(from);
    int outputs = descent.length;
    step = new double[outputs][];
    image = new double[outputs][];
    resolutions = new double[outputs];
    next = objective.smooth() ? new double[outputs][] : subproblem.solve(from.x, descent, length);
    for (int c = 0; c < outputs; c++) {
      if (objective.smooth()) {
        image[c] = Vectors.times(length, factor.whiten(descent[c]));
        step[c] = factor.unwhiten(image[c]);
        next[c] = Vectors.plus(from.x[c], 1, step[c]);
      } else {
        step[c] = Vectors.plus(next[c], -1, from.x[c]);
        image[c] = preconditioner.dense().times(step[c]);
        resolutions[c] = subproblem.resolution(c);
      }
    }
  }
}
