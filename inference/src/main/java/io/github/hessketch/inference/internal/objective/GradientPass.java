package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;

/**
 * Computes a loss that is not quadratic and its gradient, if asked in twice the working precision,
 * with the {@link Movement} since an anchor.
 */
final class GradientPass implements Pass<GradientSums> {
  private static final long serialVersionUID = 1L;

  private final double[] x;
  private final boolean precise;
  private final RowCurvatures anchor;
  private final double cutoff;

  GradientPass(double[] x, boolean precise, RowCurvatures anchor, double cutoff) {
    this.x = x;
    this.precise = precise;
    this.anchor = anchor;
    this.cutoff = cutoff;
  }

  @Override
  public GradientSums start() {
    return new GradientSums(new double[1][x.length], new double[1], precise);
  }

  /** A tile is read three times, from the second-level cache; long ones stream best from memory. */
  @Override
  public int tileRows(int entriesPerRow, boolean copied) {
    return Math.max(8, Math.min(256, (1 << 15) / entriesPerRow & ~3));
  }

  @Override
  public void add(Tile tile, GradientSums sums) {
    TileRows rows = tile.rows();
    double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
    double[] earlier = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
    double[] factors = tile.scratch(Tile.Slot.PASS_THIRD, tile.count());
    rows.multiply(x, products);
    anchor.products(tile, earlier);
    if (precise) {
      addPrecisely(tile, earlier, sums);
      return;
    }
    Expansion row = new Expansion();
    for (int i = 0; i < tile.count(); i++) {
      factors[i] = 0;
      if (tile.weight(i) > 0) {
        addRow(tile, i, products[i], earlier[i], row, sums);
        factors[i] = -tile.weight(i) * row.derivative;
      }
    }
    rows.combine(0, tile.count(), factors, sums.descent[0], 0);
  }

  private void addPrecisely(Tile tile, double[] earlier, GradientSums sums) {
    Expansion row = new Expansion();
    PreciseSum dot = new PreciseSum();
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      if (weight > 0) {
        tile.rows().preciseDot(i, x, dot);
        addRow(tile, i, dot.value(), earlier[i], row, sums);
        double terms = dot.squares() + tile.offset(i) * tile.offset(i);
        sums.squaredTerms[0] += row.curvature > 0 ? weight * row.curvature * terms : 0;
        double factor = -weight * row.derivative;
        double low = Compensated.productError(-weight, row.derivative, factor);
        tile.rows().preciseAxpy(i, factor, low, sums.descent[0], sums.descentLow[0]);
      }
    }
  }

  /** Adds all but the gradient, and leaves the row's derivatives in the model in {@code row}. */
  private void addRow(
      Tile tile, int i, double product, double earlier, Expansion row, GradientSums sums) {
    SmoothLoss loss = anchor.loss;
    double weight = tile.weight(i);
    double target = tile.targets(0)[i];
    double before = anchor.of(earlier + tile.offset(i), target, row);
    double prediction = product + tile.offset(i);
    loss.expand(prediction, target, row);
    sums.anyStraight |= row.curvature == 0 && row.derivative != 0;
    sums.squaredResiduals += weight * (prediction - target) * (prediction - target);
    row.curvature = RowCurvatures.modelled(row, prediction, target);
    if (RowCurvatures.spent(loss, row, target, cutoff)) {
      row.derivative = 0;
      row.curvature = 0;
      sums.anySpent = true;
    }
    int escape = loss.escape(target);
    double slope = Math.abs(row.derivative);
    if (slope < sums.leastEscaping && slope > 0 && escape != 0) {
      sums.leastEscaping = slope;
    }
    sums.losses[0] += weight * row.value;
    sums.absoluteLosses += weight * Math.abs(row.value);
    sums.squaredDerivatives += weight * row.derivative * row.derivative;
    sums.curvatures += weight * row.curvature;
    sums.anyResists |= escape * product <= 0 && product != 0;
    sums.movement.add(weight, row.curvature, before, product - earlier, escape);
  }

  @Override
  public GradientSums merge(GradientSums first, GradientSums second) {
    first.add(second);
    return first;
  }
}
