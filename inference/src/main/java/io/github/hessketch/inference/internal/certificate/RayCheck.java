package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;

/** Measures how the rows take a direction, each as a share of its own terms |a|'|r|. */
final class RayCheck implements Pass<RayCheck.Resistance> {
  private static final long serialVersionUID = 1L;

  /** The largest share with which a row's loss grows, and whether any row's clearly falls. */
  static final class Resistance implements Serializable {
    private static final long serialVersionUID = 1L;
    private double share;
    private boolean escapes;

    double share() {
      return share;
    }

    boolean someRowEscapes() {
      return escapes;
    }
  }

  private final SmoothLoss loss;
  private final double[] direction;
  private final double clearly;

  private RayCheck(SmoothLoss loss, double[] direction, double clearly) {
    this.loss = loss;
    this.direction = direction;
    this.clearly = clearly;
  }

  /** Makes one pass. A row escapes if it does so by more than the share {@code clearly}. */
  static Resistance of(Objective objective, double[] direction, double clearly) {
    objective.log.countPasses(1);
    return objective.problem.rows.run(
        new RayCheck(objective.problem.loss, direction, clearly), objective.threads);
  }

  /** Returns the rows, with weight 0 for those that escape and 1 for the others that count. */
  static RowSource withoutEscaping(Objective objective, double[] direction, double clearly) {
    RayCheck check = new RayCheck(objective.problem.loss, direction, clearly);
    return objective.problem.rows.map(
        direction.length,
        0,
        tile -> {
          double[] shares = check.escapes(tile);
          double[] weights = tile.weights();
          for (int i = 0; i < tile.count(); i++) {
            weights[i] = weights[i] > 0 && shares[i] <= clearly ? 1 : 0;
          }
        });
  }

  /** Returns the share with which each row escapes, which is negative if it resists. */
  private double[] escapes(Tile tile) {
    double[] shares = tile.scratch(Tile.Slot.PASS_THIRD, tile.count());
    tile.rows().multiply(direction, shares);
    for (int i = 0; i < tile.count(); i++) {
      int escape = loss.escape(tile.targets(0)[i]);
      double move = escape == 0 ? -Math.abs(shares[i]) : escape * shares[i];
      shares[i] =
          move == 0 || tile.weight(i) == 0 ? 0 : move / tile.rows().absoluteProduct(i, direction);
    }
    return shares;
  }

  @Override
  public Resistance start() {
    return new Resistance();
  }

  @Override
  public void add(Tile tile, Resistance resistance) {
    double[] shares = escapes(tile);
    for (int i = 0; i < tile.count(); i++) {
      resistance.share = Math.max(resistance.share, -shares[i]);
      resistance.escapes |= shares[i] > clearly;
    }
  }

  @Override
  public Resistance merge(Resistance first, Resistance second) {
    first.share = Math.max(first.share, second.share);
    first.escapes |= second.escapes;
    return first;
  }
}
