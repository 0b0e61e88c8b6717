package io.github.hessketch.inference.internal.sparse;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The loss's Hessian on a working set of columns, which begins with any intercept. It is a {@link
 * SparseGram} where that pays; otherwise each product reads the columns. Vectors have an entry for
 * each working column.
 */
final class WorkingHessian {
  /** Centring leaves rounding of about 1e-16 of a column's square, so less than this is noise. */
  static final double LEAST_SPREAD = 1e-12;

  /** A column is well filled if it has entries in this share of the rows. */
  private static final double FILLED = 0.5;

  /** Each column of the block costs a product, so the block has at most this many. */
  private static final int LARGEST_BLOCK = 32;

  final int[] working;

  /** Σca² for each column a, where c is a row's weight in the Hessian. */
  final double[] diagonal;

  /** Each column's mean under those weights, or 0 without an intercept. */
  final double[] centres;

  /** Σc(a − centre)². */
  final double[] spreads;

  /** The places of the well-filled columns, and their centred Gram matrix. */
  final int[] filled;

  final double[][] block;
  private final SparseColumns columns;

  private final @Nullable SparseGram gram;

  /** Takes the Hessian at the last evaluated point, and reuses what it can of an earlier one. */
  WorkingHessian(SparseColumns columns, int free, int[] working, @Nullable WorkingHessian earlier) {
    this.columns = columns;
    this.working = working;
    SparseGram reusable =
        earlier != null && Arrays.equals(working, earlier.working) ? earlier.gram : null;
    gram =
        SparseGram.pays(columns.height, working.length, columns.entriesOf(working))
            ? new SparseGram(columns, working, reusable)
            : null;
    diagonal = gram == null ? columns.hessianDiagonal(working) : gram.diagonal;
    double[] sums = free == 0 ? new double[working.length] : column(0);
    centres = new double[working.length];
    spreads = diagonal.clone();
    for (int k = 1; free > 0 && k < working.length; k++) {
      centres[k] = sums[k] / sums[0];
      spreads[k] = Math.max(diagonal[k] - centres[k] * sums[k], LEAST_SPREAD * diagonal[k]);
    }
    int[] candidates =
        Indices.where(
            working.length,
            k -> k >= free && columns.entries[working[k]] >= FILLED * columns.height);
    filled =
        Arrays.copyOf(
            candidates, candidates.length > 1 ? Math.min(LARGEST_BLOCK, candidates.length) : 0);
    block = new double[filled.length][];
    for (int a = 0; a < filled.length; a++) {
      block[a] = Indices.pick(Vectors.plus(column(filled[a]), -sums[filled[a]], centres), filled);
    }
  }

  private double[] column(int k) {
    double[] unit = new double[working.length];
    unit[k] = 1;
    return times(unit, new double[unit.length]);
  }

  /** Returns (H + Λ)v, for the diagonal matrix Λ of these ridges. */
  double[] times(double[] v, double[] ridges) {
    double[] image = gram == null ? columns.hessianTimes(working, v) : gram.times(v);
    for (int k = 0; k < v.length; k++) {
      image[k] += (gram == null ? ridges[k] : diagonal[k] + ridges[k]) * v[k];
    }
    return image;
  }

  /** Returns whether its products keep to the point where it was made, or follow the last one. */
  boolean frozen() {
    return gram != null;
  }
}
