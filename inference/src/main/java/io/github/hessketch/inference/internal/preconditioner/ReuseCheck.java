package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what a factor that was made for other rows is worth now. Nothing is taken on trust,
 * since a caller may have refilled the same arrays.
 */
final class ReuseCheck {
  /**
   * Conjugate gradients shrink each entry of a standard normal vector to this size. A direction
   * that the new rows lack would survive, unless its entry began that small.
   */
  private static final double WIPED_OUT = 1e-3;

  /** The eigenvalues of M⁻¹H that this cannot rule out are above a ninth of their mean. */
  private static final double STRETCH = 3;

  private final double[] probe;
  private final double[] image;

  /** Records the rows' Gram matrix times a random vector, in one pass. */
  ReuseCheck(HessianFactor factor, RowSource rows, Objective objective) {
    probe = factor.unwhiten(Probes.normal(factor.rank()));
    image = multiply(rows, objective);
  }

  private double[] multiply(RowSource rows, Objective objective) {
    objective.log.countPasses(1);
    return HessianProducts.of(rows, new double[0], new double[][] {probe}, objective.threads)
        .images[0];
  }

  /** Returns whether these rows have the same Gram matrix, in one pass. */
  boolean sameRows(RowSource rows, Objective objective) {
    return Arrays.equals(image, multiply(rows, objective));
  }

  /**
   * Returns the factor as a preconditioner of the new rows, or null if finishing with it would take
   * more passes than {@code budget}.
   */
  static @Nullable Preconditioner adopt(
      HessianFactor factor,
      RowCurvatures anchor,
      Objective objective,
      double digits,
      double budget) {
    RowSource rows = anchor.weigh(objective.problem.rows);
    double[] start = Probes.normal(factor.rank());
    DoubleSummaryStatistics quotients = new DoubleSummaryStatistics();
    ConjugateGradients solver =
        new ConjugateGradients(
            v -> objective.hessianTimes(rows, v),
            factor,
            quotients,
            new double[][] {start},
            new double[] {WIPED_OUT});
    double needed = digits + Math.log(Vectors.norm(start) / WIPED_OUT);
    for (int steps = 1; !solver.done(); steps++) {
      solver.step();
      double gained = Math.log(Vectors.norm(start) / solver.residual(0));
      if (!(gained * budget >= needed * steps)) {
        return null;
      }
    }
    if (!(solver.residual(0) <= WIPED_OUT) || quotients.getCount() == 0) {
      return null;
    }
    Fidelity fidelity =
        new Fidelity(
            "reused",
            false,
            STRETCH / Math.sqrt(quotients.getMin()),
            SketchGuard.HOPELESS_CONDITION);
    Preconditioner adopted = new Preconditioner(factor, anchor, fidelity, false);
    adopted.observe(quotients.getMax());
    return adopted;
  }
}
