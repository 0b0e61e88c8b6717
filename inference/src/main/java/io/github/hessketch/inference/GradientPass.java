package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.Compensated;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import org.jspecify.annotations.Nullable;

/** Computes the loss and A'W(b − Ax), or its like for another loss, reading each row once. */
final class GradientPass implements Pass<Point> {
  private static final long serialVersionUID = 1L;

  enum Mode {
    PLAIN,
    /** Residuals and sums in twice the working precision. */
    PRECISE,
    /** As if b were 0: the descent is −A'WAx and the loss is x'A'WAx / 2. */
    HOMOGENEOUS
  }

  private final Loss loss;
  private final Mode mode;
  private final double[][] x;
  private final double @Nullable [] step;

  /** If the step that led to x is given, the pass also measures its {@link Movement}. */
  GradientPass(Loss loss, Mode mode, double[][] x, double @Nullable [] step) {
    this.loss = loss;
    this.mode = mode;
    this.x = x;
    this.step = step;
  }

  @Override
  public Point start() {
    return new Point(x.length, x[0].length, mode == Mode.PRECISE);
  }

  @Override
  public void add(Tile tile, Point sum) {
    double[] predictions = tile.scratch(Tile.Slot.PASS, tile.count());
    for (int c = 0; c < x.length; c++) {
      if (mode == Mode.PRECISE) {
        addPrecisely(tile, c, predictions, sum);
      } else {
        tile.rows().multiply(x[c], predictions);
        double[] residuals = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
        sum.losses[c] +=
            loss == Loss.SQUARED
                ? squared(tile, c, predictions, residuals)
                : general(tile, predictions, residuals);
        tile.rows().combine(0, tile.count(), residuals, sum.descent[c], 0);
      }
    }
    if (step != null) {
      measure(tile, step, predictions, sum.movement);
    }
  }

  private double squared(Tile tile, int c, double[] predictions, double[] residuals) {
    double[] targets = mode == Mode.HOMOGENEOUS ? null : tile.targets(c);
    double squares = 0;
    for (int i = 0; i < tile.count(); i++) {
      double residual = targets == null ? -predictions[i] : targets[i] - predictions[i];
      residuals[i] = tile.weight(i) * residual;
      squares += residuals[i] * residual;
    }
    return squares / 2;
  }

  private double general(Tile tile, double[] predictions, double[] residuals) {
    double[] targets = tile.targets(0);
    double total = 0;
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      residuals[i] = weight == 0 ? 0 : weight * loss.residual(predictions[i], targets[i]);
      total += weight == 0 ? 0 : weight * loss.value(predictions[i], targets[i]);
    }
    return total;
  }

  private void addPrecisely(Tile tile, int c, double[] predictions, Point sum) {
    double[] dot = tile.scratch(Tile.Slot.PASS_SECOND, 8);
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      if (weight == 0) {
        continue;
      }
      double target = tile.targets(c)[i];
      tile.rows().preciseDot(i, x[c], dot);
      predictions[i] = dot[0] + dot[1];
      double high;
      double low = 0;
      if (loss == Loss.SQUARED) {
        high = target - dot[0];
        low = Compensated.sumError(target, -dot[0], high) - dot[1];
        sum.losses[c] += weight * loss.value(high + low, 0);
      } else {
        high = loss.residual(predictions[i], target);
        sum.losses[c] += weight * loss.value(predictions[i], target);
      }
      sum.squaredTerms[c] += weight * loss.curvature(predictions[i], target) * dot[2];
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
