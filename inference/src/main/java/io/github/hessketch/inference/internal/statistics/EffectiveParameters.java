package io.github.hessketch.inference.internal.statistics;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The degrees of freedom that a penalised or constrained fit uses: the trace of H(H + Λ)⁻¹, for the
 * information H and the ridge Λ, on the coefficients that are not held at 0 or at a bound. Without
 * a ridge that is their rank.
 */
public final class EffectiveParameters {
  /** The trace costs the cube of the columns, which is seconds at this many. */
  public static final int MOST_COLUMNS = 3000;

  /** A ridge of this share of the diagonal is above its rounding, so dependent columns count 0. */
  private static final double LEAST_RIDGE = 1e-11;

  private EffectiveParameters() {}

  /** Returns NaN if more than {@link #MOST_COLUMNS} columns take part. */
  public static double of(
      ScaledProblem whole,
      Coefficients fit,
      Regularisation terms,
      double @Nullable [] deviations,
      int threads) {
    double[] x = fit.vector();
    int[] columns =
        IntStream.range(0, x.length).filter(j -> x[j] != 0 || !terms.holds(j, 0)).toArray();
    if (columns.length == 0 || columns.length > MOST_COLUMNS) {
      return columns.length == 0 ? whole.free : Double.NaN;
    }
    int free = whole.free;
    ScaledProblem part =
        columns.length == x.length
            ? whole
            : new ScaledProblem(
                whole.original.select(columns), whole.loss, free > 0, false, threads);
    double[][] slopes = {Arrays.stream(columns).mapToDouble(j -> x[j]).toArray()};
    double[] inside = part.inside(new Coefficients(slopes, fit.intercepts()))[0];
    DMatrixRMaj gram = GramPass.of(new FittedRows(part, inside, threads).information(), threads);

    double[] all = terms.ridges(x.length, 0, deviations);
    double[] ridges = new double[inside.length];
    for (int k = 0; k < ridges.length; k++) {
      int j = k < free ? -1 : columns[k - free];
      if (j >= 0 && terms.holds(j, x[j])) {
        leaveOut(gram, k);
      }
      ridges[k] = gram.get(k, k) == 0 ? 1 : LEAST_RIDGE * gram.get(k, k) + (j < 0 ? 0 : all[j]);
    }
    double trace =
        trace(HessianFactor.fromGram(gram, ridges, Double.POSITIVE_INFINITY, threads), ridges);
    return terms.ridge() > 0 ? trace : Math.rint(trace);
  }

  private static void leaveOut(DMatrixRMaj gram, int k) {
    for (int i = 0; i < gram.numRows; i++) {
      gram.set(i, k, 0);
      gram.set(k, i, 0);
    }
  }

  /** The trace is Σ 1 − Λⱼ(H + Λ)⁻¹ⱼⱼ. */
  private static double trace(@Nullable HessianFactor factor, double[] ridges) {
    if (factor == null) {
      return Double.NaN;
    }
    double trace = 0;
    for (int k = 0; k < ridges.length; k++) {
      double[] root = new double[ridges.length];
      root[k] = Math.sqrt(ridges[k]);
      trace += 1 - Math.pow(Vectors.norm(factor.whiten(root)), 2);
    }
    return trace;
  }
}
