package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.DenseRows;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns the folds' summed losses into means and standard errors.
 *
 * <p>A loss such as Poisson's is not 0 at a perfect fit. That part depends on the targets alone, so
 * it varies between folds without saying anything about a penalty. Spreads and ratios are therefore
 * taken of the <em>excess</em> over it, which is half the deviance.
 */
public final class HeldOutCurve {
  private final ScaledProblem whole;
  private final Folds folds;
  private final int threads;
  private final double[] weights;
  private final double[] leastLosses;
  private final int tested;
  private final double testedWeight;

  public HeldOutCurve(ScaledProblem whole, Folds folds, int threads) {
    this.whole = whole;
    this.folds = folds;
    this.threads = threads;
    tested = folds.tested();
    weights = folds.weights(whole.original, threads);
    testedWeight = Arrays.stream(weights, 0, tested).sum();
    if (Arrays.stream(weights).filter(weight -> weight > 0).count() < 2) {
      throw new InvalidInputException("too few rows have a weight above 0 to hold any out");
    }
    leastLosses = leastLosses(whole, folds, threads);
  }

  private HeldOutCurve(HeldOutCurve all, int tested) {
    this.tested = tested;
    whole = all.whole;
    folds = all.folds;
    threads = all.threads;
    weights = all.weights;
    leastLosses = all.leastLosses;
    testedWeight = Arrays.stream(weights, 0, tested).sum();
  }

  /** Returns the curve of the first folds alone: as few as have the weight of so many mean rows. */
  HeldOutCurve onAtLeast(int rows) {
    int count = 0;
    for (double held = 0; count < tested && held < rows * whole.meanWeight(); count++) {
      held += weights[count];
    }
    return new HeldOutCurve(this, count);
  }

  /** Returns the number of folds that it takes in. */
  int tested() {
    return tested;
  }

  private static double[] leastLosses(ScaledProblem whole, Folds folds, int threads) {
    SmoothLoss loss = whole.loss;
    return TileSum.ofTargets(
        whole.original,
        folds.count(),
        threads,
        (tile, sums) -> {
          for (int i = 0; i < tile.count(); i++) {
            if (tile.weight(i) > 0) {
              sums[folds.of(tile.row(i))] += tile.weight(i) * loss.saturated(tile.targets(0)[i]);
            }
          }
        });
  }

  /** Returns, for each tested fold, the share of the weight that is fitted without it. */
  public double[] trainingShares() {
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights, 0, tested).map(weight -> 1 - weight / total).toArray();
  }

  /** Returns the held-out loss for a unit of weight. */
  public double mean(HeldOutStep step) {
    return IntStream.range(0, tested).mapToDouble(step::loss).sum() / testedWeight;
  }

  /** Returns how far that is above the loss of a perfect fit. */
  public double excess(HeldOutStep step) {
    return mean(step) - Arrays.stream(leastLosses, 0, tested).sum() / testedWeight;
  }

  /** Returns the step of least loss; of equals, the first. */
  public int best(List<HeldOutStep> steps) {
    int best = 0;
    for (int step = 1; step < steps.size(); step++) {
      best = mean(steps.get(step)) < mean(steps.get(best)) ? step : best;
    }
    return best;
  }

  /**
   * Returns the standard error of each mean: from the spread of the folds, or of a lone fold's
   * rows.
   */
  public double[] standardErrors(List<HeldOutStep> steps) {
    return tested > 1
        ? steps.stream().mapToDouble(this::errorBetweenFolds).toArray()
        : errorsBetweenRows(steps);
  }

  private double errorBetweenFolds(HeldOutStep step) {
    double excess = excess(step);
    double spread = 0;
    int used = 0;
    for (int fold = 0; fold < weights.length; fold++) {
      if (weights[fold] > 0) {
        double distance = (step.loss(fold) - leastLosses[fold]) / weights[fold] - excess;
        spread = Math.hypot(spread, distance * Math.sqrt(weights[fold] / testedWeight));
        used++;
      }
    }
    return spread / Math.sqrt(used - 1.0);
  }

  /**
   * The variance of a weighted mean m of excesses e is Σ w²(e − m)² / (Σ w)². One pass serves all.
   */
  private double[] errorsBetweenRows(List<HeldOutStep> steps) {
    double[] means = steps.stream().mapToDouble(this::excess).toArray();
    double[][][] slopes = new double[means.length][whole.original.outputs()][];
    double[][] intercepts = new double[means.length][];
    for (int step = 0; step < means.length; step++) {
      Coefficients fit = steps.get(step).meanFit();
      Arrays.setAll(slopes[step], fit::slopes);
      intercepts[step] = Arrays.copyOf(fit.intercepts(), fit.outputs());
    }
    SmoothLoss loss = whole.loss;
    double[] squares =
        TileSum.ofRows(
            folds.heldOut(whole.original, 0),
            means.length,
            threads,
            (tile, sums) -> {
              for (int i = 0; i < tile.count(); i++) {
                for (int step = 0; tile.weight(i) > 0 && step < means.length; step++) {
                  double excess = rowExcess(loss, tile, i, slopes[step], intercepts[step]);
                  sums[step] += Math.pow(tile.weight(i) * (excess - means[step]), 2);
                }
              }
            });
    return Arrays.stream(squares).map(sum -> Math.sqrt(sum) / testedWeight).toArray();
  }

  /** Is public only because a serializable pass calls it. */
  public static double rowExcess(
      SmoothLoss loss, Tile tile, int i, double[][] slopes, double[] intercepts) {
    TileRows rows = tile.rows();
    double[] values = rows.values(i);
    int start = rows.start(i);
    int end = rows.end(i);
    double excess = 0;
    for (int c = 0; c < slopes.length; c++) {
      double prediction = intercepts[c] + tile.offset(i);
      if (rows instanceof DenseRows) {
        prediction += Kernels.get().dot(values, start, slopes[c], 0, end - start);
      } else {
        for (int p = start; p < end; p++) {
          prediction += values[p] * slopes[c][rows.column(i, p)];
        }
      }
      double target = tile.targets(c)[i];
      excess += loss.value(prediction, target) - loss.saturated(target);
    }
    return excess;
  }
}
