package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.RowSource;
import java.util.List;

/** A fold as weights of 0 on the problem's own rows. It suits any loss. */
public record WeightedFold(ScaledProblem whole, Folds folds, int fold, int threads)
    implements FoldProblem {
  @Override
  public RowSource rows() {
    return folds.training(whole.original, fold);
  }

  @Override
  public boolean intercept() {
    return whole.free > 0;
  }

  @Override
  public double[] heldOutLosses(List<Coefficients> fits) {
    int outputs = whole.original.outputs();
    double[][] slopes = new double[fits.size() * outputs][];
    double[] intercepts = new double[slopes.length];
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = fits.get(k / outputs).slopes(k % outputs);
      intercepts[k] = intercept() ? fits.get(k / outputs).intercepts()[k % outputs] : 0;
    }
    TileSum.Summand losses = losses(whole.loss, outputs, slopes, intercepts);
    return TileSum.ofRows(folds.heldOut(whole.original, fold), fits.size(), threads, losses);
  }

  private static TileSum.Summand losses(
      SmoothLoss loss, int outputs, double[][] slopes, double[] intercepts) {
    return (tile, sums) -> {
      double[][] products = new double[slopes.length][tile.count()];
      tile.multiplyWeighty(slopes, products);
      Expansion row = new Expansion();
      for (int k = 0; k < slopes.length; k++) {
        for (int i = 0; i < tile.count(); i++) {
          if (tile.weight(i) > 0) {
            double prediction = products[k][i] + intercepts[k] + tile.offset(i);
            loss.expand(prediction, tile.targets(k % outputs)[i], row);
            sums[k / outputs] += tile.weight(i) * row.value;
          }
        }
      }
    };
  }
}
