package io.github.hessketch.inference.internal.statistics;

import io.github.hessketch.inference.internal.loss.LogisticLoss;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Weighted means of how well predictions meet their targets, over all outputs. */
public final class Scores {
  public final long rows;
  public final double meanDeviance;
  public final double rmse;
  public final double meanTarget;
  public final double meanPrediction;

  /** NaN unless the loss is logistic and both labels occur. */
  public final double auc;

  /** Takes the linear predictions z. Rows of weight 0 are left out, whatever they hold. */
  public Scores(SmoothLoss loss, DMatrixRMaj z, DMatrixRMaj b, double[] weights) {
    check(loss, z, b, weights);
    int[] used = IntStream.range(0, z.numRows).filter(i -> weights[i] > 0).toArray();
    if (used.length == 0) {
      throw new InvalidInputException("there is no complete row with a weight above 0 to score");
    }
    boolean logistic = loss instanceof LogisticLoss;
    double total = Arrays.stream(weights).sum() * z.numCols;
    double[] sums = new double[4];
    for (int i : used) {
      double share = weights[i] / total;
      for (int c = 0; c < z.numCols; c++) {
        // A label of −1 stands for 0.
        double target = logistic ? Math.max(0, b.get(i, c)) : b.get(i, c);
        double mean = loss.mean(z.get(i, c));
        sums[0] += share * loss.deviance(z.get(i, c), target);
        sums[1] += share * (mean - target) * (mean - target);
        sums[2] += share * target;
        sums[3] += share * mean;
      }
    }
    rows = used.length;
    meanDeviance = sums[0];
    rmse = Math.sqrt(sums[1]);
    meanTarget = sums[2];
    meanPrediction = sums[3];
    auc = logistic ? auc(used, z.data, b.data, weights) : Double.NaN;
  }

  private static void check(SmoothLoss loss, DMatrixRMaj z, DMatrixRMaj b, double[] weights) {
    if (b.numRows != z.numRows || weights.length != z.numRows) {
      throw new InvalidInputException(
          "A has "
              + z.numRows
              + " rows, but "
              + (b.numRows != z.numRows ? "b has " + b.numRows : "the weights " + weights.length));
    }
    if (b.numCols != z.numCols) {
      throw new InvalidInputException(
          "b needs a column for each output of the model: " + z.numCols + ", not " + b.numCols);
    }
    double lowest = Double.POSITIVE_INFINITY;
    double leastMagnitude = Double.POSITIVE_INFINITY;
    for (int i = 0; i < z.numRows; i++) {
      if (!(weights[i] >= 0 && Double.isFinite(weights[i]))) {
        throw fault("the weights", i, weights[i] + " is negative or not finite");
      }
      for (int c = 0; weights[i] > 0 && c < z.numCols; c++) {
        double target = b.get(i, c);
        String fault = Double.isFinite(target) ? loss.fault(target) : " is not a finite number";
        if (fault != null) {
          throw fault("b", i, target + fault);
        }
        if (!Double.isFinite(z.get(i, c))) {
          throw fault("A", i, "the prediction is " + z.get(i, c));
        }
        lowest = Math.min(lowest, target);
        leastMagnitude = Math.min(leastMagnitude, Math.abs(target));
      }
    }
    loss.checkTogether(lowest, leastMagnitude);
  }

  private static InvalidInputException fault(String where, int row, String what) {
    return new InvalidInputException(where + ", row " + (row + 1) + ": " + what);
  }

  /**
   * Returns the chance that a positive case has a higher z than a negative one, counting ties as
   * half. A row with the proportion b is b positive cases and 1 − b negative ones.
   */
  private static double auc(int[] used, double[] z, double[] b, double[] weights) {
    // Adding 0 turns −0 into 0, which would otherwise sort apart from it.
    double[] sorted = Arrays.stream(used).mapToDouble(i -> z[i] + 0.0).sorted().toArray();
    double[] positive = new double[sorted.length];
    double[] negative = new double[sorted.length];
    for (int i : used) {
      // Equal values are all found at the same place.
      int place = Arrays.binarySearch(sorted, z[i] + 0.0);
      positive[place] += weights[i] * Math.max(0, b[i]);
      negative[place] += weights[i] * (1 - Math.max(0, b[i]));
    }
    double below = 0;
    double pairs = 0;
    for (int place = 0; place < sorted.length; place++) {
      pairs += positive[place] * (below + negative[place] / 2);
      below += negative[place];
    }
    return pairs / below / Arrays.stream(positive).sum();
  }
}
