package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import org.jspecify.annotations.Nullable;

/** Computes any loss and its gradient in one pass, if asked in twice the working precision. */
final class GradientPass implements Pass<Point> {
  private static final long serialVersionUID = 1L;

  private final Loss loss;
  private final boolean precise;
  private final double[][] x;
  private final double @Nullable [] step;

  /** If the step that led to x is given, the pass also measures its {@link Movement}. */
  GradientPass(Loss loss, boolean precise, double[][] x, double @Nullable [] step) {
    this.loss = loss;
    this.precise = precise;
    this.x = x;
    this.step = step;
  }

  @Override
  public Point start() {
    return new Point(x.length, x[0].length, precise);
  }

  @Override
  public void add(Tile tile, Point sum) {
    double[] predictions = tile.scratch(Tile.Slot.PASS, tile.count());
    for (int c = 0; c < x.length; c++) {
      if (precise) {
        addPrecisely(tile, c, predictions, sum);
      } else {
        tile.rows().multiply(x[c], predictions);
        double[] residuals = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
        sum.losses[c] += residuals(tile, c, predictions, residuals);
        tile.rows().combine(0, tile.count(), residuals, sum.descent[c], 0);
      }
    }
    if (step != null) {
      measure(tile, step, predictions, sum.movement);
    }
  }

  private double residuals(Tile tile, int c, double[] predictions, double[] residuals) {
    double[] targets = tile.targets(c);
    double total = 0;
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      residuals[i] = weight == 0 ? 0 : weight * loss.residual(predictions[i], targets[i]);
      total += weight == 0 ? 0 : weight * loss.value(predictions[i], targets[i]);
    }
    return total;
  }

  private void addPrecisely(Tile tile, int c, double[] predictions, Point sum) {
    PreciseSum dot = new PreciseSum();
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      if (weight == 0) {
        continue;
      }
      double target = tile.targets(c)[i];
      tile.rows().preciseDot(i, x[c], dot);
      predictions[i] = dot.value();
      double high;
      double low = 0;
      if (loss == Loss.SQUARED) {
        high = target - dot.high();
        low = Compensated.sumError(target, -dot.high(), high) - dot.low();
        sum.losses[c] += weight * loss.value(high + low, 0);
      } else {
        high = loss.residual(predictions[i], target);
        sum.losses[c] += weight * loss.value(predictions[i], target);
      }
      sum.squaredTerms[c] += weight * loss.curvature(predictions[i], target) * dot.squares();
      double weighted = weight * high;
      double weightedLow = weight * low + Compensated.productError(weight, high, weighted);
      tile.rows().preciseAxpy(i, weighted, weightedLow, sum.descent[c], sum.descentLow[c]);
    }
  }

  private void measure(Tile tile, double[] direction, double[] predictions, Movement movement) {
    double[] changes = tile.scratch(Tile.Slot.PASS_THIRD, tile.count());
    tile.rows().multiply(direction, changes);
    for (int i = 0; i < tile.count(); i++) {
      if (tile.weight(i) > 0) {
        movement.add(loss, tile.weight(i), changes[i], predictions[i], tile.targets(0)[i]);
      }
    }
  }

  @Override
  public Point merge(Point first, Point second) {
    first.add(second);
    return first;
  }
}
