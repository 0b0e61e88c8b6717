package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.TileRows;
import io.github.hessketch.linalg.internal.kernel.Compensated;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import org.jspecify.annotations.Nullable;

/**
 * Computes a loss that is not quadratic and its gradient, if asked in twice the working precision,
 * with the {@link Movement} since an anchor.
 */
final class GradientPass implements Pass<GradientSums> {
  private static final long serialVersionUID = 1L;

  /** With this many entries in a row, an anchor's memo takes at most a quarter of A's memory. */
  private static final int MEMO_ENTRIES = 8;

  private final double[] x;
  private final boolean precise;
  private final RowCurvatures.Rule rule;
  private final RowCurvatures anchor;

  /** The memo that this pass writes, if the anchor has none and the rows are on this heap. */
  private transient double @Nullable [][] written;

  private GradientPass(double[] x, boolean precise, RowCurvatures.Rule rule, RowCurvatures anchor) {
    this.x = x;
    this.precise = precise;
    this.rule = rule;
    this.anchor = anchor;
  }

  /**
   * The anchor's memo spares later passes a product and half their exponentials, and changes no
   * bit.
   */
  static GradientSums run(
      RowSource rows,
      double[] x,
      boolean precise,
      RowCurvatures.Rule rule,
      RowCurvatures anchor,
      int threads) {
    GradientPass pass = new GradientPass(x, precise, rule, anchor);
    if (anchor.memo == null
        && rows.randomAccess()
        && rows.nonzeros() >= MEMO_ENTRIES * rows.rows()) {
      pass.written = new double[2][(int) rows.rows()];
    }
    GradientSums sums = rows.run(pass, threads);
    anchor.memo = pass.written == null ? anchor.memo : pass.written;
    return sums;
  }

  @Override
  public GradientSums start() {
    return new GradientSums(new double[1][x.length], new double[1], precise);
  }

  /** A tile is read again, from the second-level cache; long ones stream best from memory. */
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
    recallAnchor(tile, earlier, factors); // each curvature is read before its factor replaces it
    if (precise) {
      addPrecisely(tile, earlier, factors, sums);
      return;
    }
    Expansion row = new Expansion();
    for (int i = 0; i < tile.count(); i++) {
      if (tile.weight(i) > 0) {
        addRow(tile, i, products[i], earlier[i], factors[i], row, sums);
        factors[i] = -tile.weight(i) * row.derivative;
      }
    }
    rows.combine(0, tile.count(), factors, sums.descent[0], 0);
  }

  /** Writes the rows' products and curvatures at the anchor. A row without weight gets 0. */
  private void recallAnchor(Tile tile, double[] products, double[] curvatures) {
    double[][] memo = anchor.memo;
    if (memo != null) {
      System.arraycopy(memo[0], (int) tile.row(0), products, 0, tile.count());
      System.arraycopy(memo[1], (int) tile.row(0), curvatures, 0, tile.count());
      return;
    }
    anchor.products(tile, products);
    Expansion row = new Expansion();
    for (int i = 0; i < tile.count(); i++) {
      curvatures[i] =
          tile.weight(i) > 0 ? anchor.of(products[i] + tile.offset(i), tile.targets(0)[i], row) : 0;
    }
    if (written != null) {
      System.arraycopy(products, 0, written[0], (int) tile.row(0), tile.count());
      System.arraycopy(curvatures, 0, written[1], (int) tile.row(0), tile.count());
    }
  }

  private void addPrecisely(Tile tile, double[] earlier, double[] before, GradientSums sums) {
    Expansion row = new Expansion();
    PreciseSum dot = new PreciseSum();
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      if (weight > 0) {
        tile.rows().preciseDot(i, x, dot);
        addRow(tile, i, dot.value(), earlier[i], before[i], row, sums);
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
      Tile tile,
      int i,
      double product,
      double earlier,
      double before,
      Expansion row,
      GradientSums sums) {
    SmoothLoss loss = rule.loss();
    double weight = tile.weight(i);
    double target = tile.targets(0)[i];
    double prediction = product + tile.offset(i);
    loss.expand(prediction, target, row);
    sums.anyLinear |= row.curvature == 0 && row.derivative != 0;
    if (!loss.logarithmic() && row.curvature > 0) {
      sums.squaredNewtonResiduals += weight * row.derivative * row.derivative / row.curvature;
    }
    sums.squaredResiduals += weight * (prediction - target) * (prediction - target);
    row.curvature = rule.curvature(row, prediction, target);
    if (rule.saturated(row, target)) {
      row.derivative = 0;
      sums.anySaturated = true;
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
    if (row.curvature > sums.greatestCurvature) {
      sums.greatestCurvature = row.curvature;
    }
    sums.anyResists |= escape * product <= 0 && product != 0;
    sums.movement.add(weight, row.curvature, before, product - earlier, escape);
  }

  @Override
  public GradientSums merge(GradientSums first, GradientSums second) {
    first.add(second);
    return first;
  }
}
