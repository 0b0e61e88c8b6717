package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;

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
  public double heldOutLoss(Coefficients fit) {
    double loss = 0;
    for (int c = 0; c < fit.outputs(); c++) {
      double intercept = intercept() ? fit.intercepts()[c] : 0;
      TileSum.Summand losses = losses(whole.loss, c, fit.slopes(c), intercept);
      loss += TileSum.ofRows(folds.heldOut(whole.original, fold), 1, threads, losses)[0];
    }
    return loss;
  }

  private static TileSum.Summand losses(RowLoss loss, int output, double[] x, double intercept) {
    return (tile, sum) -> {
      double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
      tile.rows().multiply(x, products);
      for (int i = 0; i < tile.count(); i++) {
        if (tile.weight(i) > 0) {
          double prediction = products[i] + intercept + tile.offset(i);
          sum[0] += tile.weight(i) * loss.value(prediction, tile.targets(output)[i]);
        }
      }
    };
  }
}
