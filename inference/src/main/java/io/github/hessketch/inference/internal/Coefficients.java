package io.github.hessketch.inference.internal;

import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.LocalMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Coefficients in the caller's units, by output. What it hands out are copies. */
public final class Coefficients {
  private final double[][] slopes;
  private final double[] intercepts;

  public Coefficients(double[][] slopes, double[] intercepts) {
    this.slopes = slopes;
    this.intercepts = intercepts;
  }

  public int outputs() {
    return slopes.length;
  }

  public void requireOneOutput() {
    if (slopes.length != 1) {
      throw new IllegalStateException(
          "the problem has " + slopes.length + " outputs; use coefficients() or predictAll()");
    }
  }

  public double[] vector() {
    requireOneOutput();
    return slopes[0].clone();
  }

  public DMatrixRMaj matrix() {
    return CommonOps_DDRM.transpose(new DMatrixRMaj(slopes), null);
  }

  public double[] slopes(int output) {
    return slopes[output].clone();
  }

  public double[] intercepts() {
    return intercepts.clone();
  }

  public double[] predict(LocalMatrix a, int output, RowLoss loss) {
    double[] predictions = a.multiply(slopes[output]);
    double intercept = intercepts.length == 0 ? 0 : intercepts[output];
    for (int i = 0; i < predictions.length; i++) {
      predictions[i] = loss.mean(predictions[i] + intercept);
    }
    return predictions;
  }

  /** Returns these as the coefficients of some columns, among others whose coefficients are 0. */
  public Coefficients among(int width, int[] columns) {
    double[][] all = new double[slopes.length][width];
    for (int c = 0; c < all.length; c++) {
      for (int k = 0; k < columns.length; k++) {
        all[c][columns[k]] = slopes[c][k];
      }
    }
    return new Coefficients(all, intercepts);
  }
}
