package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import java.io.Serializable;
import org.ejml.data.DMatrixRMaj;

/** Finds each column's weighted standard deviation in two passes, in O(nnz). */
public final class ColumnDeviations implements Pass<ColumnDeviations.Moments> {
  private static final long serialVersionUID = 1L;

  /**
   * Sums of w, we and we² over each column's stored entries, where e is the distance from its
   * centre.
   */
  public static final class Moments implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The last is that of all rows. Twice the precision keeps light rows in a difference. */
    private final double[] weights;

    private final double[] weightsLow;
    private final double[] sums;
    private final double[] squares;

    private Moments(int columns) {
      weights = new double[columns + 1];
      weightsLow = new double[columns + 1];
      sums = new double[columns];
      squares = new double[columns];
    }

    private void addWeight(int j, double high, double low) {
      double sum = weights[j] + high;
      weightsLow[j] += Compensated.sumError(weights[j], high, sum) + low;
      weights[j] = sum;
    }
  }

  private final double[] centres;

  private ColumnDeviations(double[] centres) {
    this.centres = centres;
  }

  /**
   * Returns the deviations, whose variance divides by the total weight. A constant column has 0.
   */
  public static double[] of(RowSource rows, int threads) {
    int d = rows.columns();
    Moments raw = rows.run(new ColumnDeviations(new double[d]), threads);
    double total = raw.weights[d] + raw.weightsLow[d];
    double[] means = Vectors.times(1 / total, raw.sums);
    Moments centred = rows.run(new ColumnDeviations(means), threads);
    double[] deviations = new double[d];
    for (int j = 0; j < d; j++) {
      double absent =
          (centred.weights[d] - centred.weights[j])
              + (centred.weightsLow[d] - centred.weightsLow[j]);
      double bias = (centred.sums[j] - absent * means[j]) / total;
      double variance = (centred.squares[j] + absent * means[j] * means[j]) / total - bias * bias;
      double deviation = Math.sqrt(Math.max(0, variance));
      deviations[j] = deviation <= Vectors.EPSILON * Math.abs(means[j]) ? 0 : deviation;
    }
    ColumnRanges.requireFinite(DMatrixRMaj.wrap(1, d, deviations), rows, threads);
    return deviations;
  }

  @Override
  public Moments start() {
    return new Moments(centres.length);
  }

  @Override
  public void add(Tile tile, Moments moments) {
    TileRows rows = tile.rows();
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      double[] values = rows.values(i);
      moments.addWeight(centres.length, weight, 0);
      for (int p = rows.start(i), end = rows.end(i); p < end; p++) {
        int j = rows.column(i, p);
        double distance = values[p] - centres[j];
        moments.addWeight(j, weight, 0);
        moments.sums[j] += weight * distance;
        moments.squares[j] += weight * distance * distance;
      }
    }
  }

  @Override
  public Moments merge(Moments first, Moments second) {
    for (int j = 0; j <= centres.length; j++) {
      first.addWeight(j, second.weights[j], second.weightsLow[j]);
    }
    Vectors.axpy(1, second.sums, first.sums);
    Vectors.axpy(1, second.squares, first.squares);
    return first;
  }
}
