package io.github.hessketch.training.internal.positions;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.factor.Factoring;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.internal.BucketLoads;
import io.github.hessketch.models.internal.RowLeverage;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Adds rows to a finished sketch, each where it adds least to the error ‖(SU)'SU − U'U‖ in the
 * Frobenius norm. U is an orthonormal basis of a problem's columns.
 *
 * <p>Adding the row u of U to a bucket s with the value v changes the error by v(su' + us') + (v² −
 * 1)uu', whose squared norm is 2v²α + 4v(v² − 1)β + (v² − 1)²γ. Here α = ‖s‖²‖u‖² + (s·u)², β =
 * (s·u)‖u‖² and γ = ‖u‖⁴, each summed over a few problems. So a row joins a bucket of like rows
 * with a small value if there is one, and otherwise the lightest bucket with a value near ±1.
 */
public final class NewRows {
  /** Random directions that stand in for one problem's U. They keep lengths to about a fifth. */
  private static final int PROBES = 48;

  /** The coordinates of a row over all problems. More than four problems' probes gain little. */
  private static final int MOST_COORDINATES = 4 * PROBES;

  /** The values tried fall from 1 by this factor. Descent refines them afterwards. */
  private static final double SHRINK = 0.75;

  /** The value that suits a bucket of about 2,500 like rows, where v = 1/(2√k). */
  private static final double LEAST_VALUE = 0.01;

  /** Up to this condition number, a Cholesky factor whitens well enough to compare rows. */
  private static final double SAFE_CONDITION = 1e6;

  private final int problems;
  private final int width;

  /** Each row's coordinates in the problems, side by side. */
  private final float[][] points;

  /** Whitens a few of the family's problems, evenly spaced and ending with the last. */
  public NewRows(Family family, double ridge, long seed) {
    width = Math.min(PROBES, family.columns());
    Family sample = family.thin(MOST_COORDINATES / width);
    problems = sample.size();
    Memory.require(4L * family.rows() * problems * width, "placing the new rows");
    points = new float[family.rows()][problems * width];
    for (int p = 0; p < problems; p++) {
      addProblem((LocalSource) sample.matrix(p).source(), p * width, ridge, seed + p);
    }
  }

  private void addProblem(LocalSource rows, int offset, double ridge, long seed) {
    int threads = Threads.available();
    double[] ridges = new double[rows.columns()];
    Arrays.fill(ridges, ridge);
    RowLeverage probes =
        new RowLeverage(Factoring.of(rows, ridges, 0, SAFE_CONDITION, threads), width, seed);
    rows.forEachTile(
        tile -> {
          double[] coordinate = new double[tile.count()];
          for (int k = 0; k < probes.width(); k++) {
            probes.project(tile, k, coordinate);
            for (int i = 0; i < coordinate.length; i++) {
              points[(int) tile.row(i)][offset + k] = (float) coordinate[i];
            }
          }
        });
  }

  /** Fills in the positions and values of the {@code added} rows, the heaviest first. */
  public void place(BitSet added, int buckets, int[] positions, double[] values) {
    double[][] sums = new double[buckets][problems * width];
    for (int row = added.nextClearBit(0); row < points.length; row = added.nextClearBit(row + 1)) {
      Vectors.axpy(values[row], point(row), sums[positions[row]]);
    }
    double[][] lengths = Arrays.stream(sums).map(this::squaredLengths).toArray(double[][]::new);
    int[] rows = added.stream().toArray();
    for (int k :
        BucketLoads.fallingOrder(
            Arrays.stream(rows).mapToDouble(row -> Vectors.norm(point(row))).toArray())) {
      Threads.checkInterrupt();
      int row = rows[k];
      double[] point = point(row);
      // A row that was zero in these problems costs nothing anywhere, and is dealt out in turn.
      Choice best =
          new Choice(k % buckets, SplitMix64.hash(0, row) < 0 ? -1 : 1, Double.POSITIVE_INFINITY);
      double[] own = squaredLengths(point);
      for (int bucket = 0; bucket < buckets && Vectors.largest(own) > 0; bucket++) {
        Choice choice = choice(point, own, bucket, sums[bucket], lengths[bucket]);
        best = choice.error < best.error ? choice : best;
      }
      positions[row] = best.bucket;
      values[row] = best.value;
      Vectors.axpy(best.value, point, sums[best.bucket]);
      lengths[best.bucket] = squaredLengths(sums[best.bucket]);
    }
  }

  private record Choice(int bucket, double value, double error) {}

  private Choice choice(double[] point, double[] own, int bucket, double[] sum, double[] lengths) {
    double alpha = 0;
    double beta = 0;
    double gamma = 0;
    for (int p = 0; p < problems; p++) {
      double product = Kernels.get().dot(point, p * width, sum, p * width, width);
      alpha += lengths[p] * own[p] + product * product;
      beta += product * own[p];
      gamma += own[p] * own[p];
    }
    double value = 1;
    double least = Double.POSITIVE_INFINITY;
    for (double v = 1; v >= LEAST_VALUE; v *= SHRINK) {
      double deficit = v * v - 1;
      double error =
          2 * v * v * alpha + 4 * v * deficit * Math.abs(beta) + deficit * deficit * gamma;
      if (error < least) {
        least = error;
        value = v;
      }
    }
    return new Choice(bucket, Math.copySign(value, beta), least);
  }

  private double[] point(int row) {
    double[] point = new double[points[row].length];
    Arrays.setAll(point, k -> points[row][k]);
    return point;
  }

  private double[] squaredLengths(double[] point) {
    double[] lengths = new double[problems];
    Arrays.setAll(lengths, p -> Kernels.get().dot(point, p * width, point, p * width, width));
    return lengths;
  }
}
