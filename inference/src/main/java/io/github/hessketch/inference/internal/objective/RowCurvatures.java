package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Each row's weight in the Hessian at one point. It is a rule, not an array, so that a pass can
 * carry it.
 */
public final class RowCurvatures implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A row on a straight part of its loss gets this share of the curvature of a parabola with its
   * slope. That keeps the Hessian definite, and is too little to slow Newton's method.
   */
  private static final double STRAIGHT = 1e-4;

  /**
   * A row's target is certain once its derivative is below this share of the mean curvature: a
   * probability is then within a tenth of the default tolerance of its label.
   */
  static final double CERTAIN = 1e-11;

  final SmoothLoss loss;

  /** The point, or null for the loss's own first guess of each prediction. */
  final double @Nullable [] x;

  private final double meanTarget;

  /**
   * A row that could escape, and whose derivative is below this, is left out: its loss is spent.
   */
  final double cutoff;

  /** The weighted mean curvature. */
  final double mean;

  /** See {@link #damped}. */
  private final double damping;

  RowCurvatures(SmoothLoss loss, double[] x, double cutoff, double mean) {
    this(loss, x, 0, cutoff, mean, 0);
  }

  private RowCurvatures(
      SmoothLoss loss,
      double @Nullable [] x,
      double meanTarget,
      double cutoff,
      double mean,
      double damping) {
    this.loss = loss;
    this.x = x;
    this.meanTarget = meanTarget;
    this.cutoff = cutoff;
    this.mean = mean;
    this.damping = damping;
  }

  static RowCurvatures atStart(SmoothLoss loss, double meanTarget) {
    return new RowCurvatures(loss, null, meanTarget, 0, 0, 0);
  }

  /**
   * Returns these curvatures with a floor of μ/(1 + z²) at a prediction z. Far out on an
   * exponential tail a row has no curvature to speak of, yet it is a wall to a step that brings it
   * back. With the floor, a step that gains about μ moves no row by much more than |z|.
   */
  public RowCurvatures damped(double mu) {
    return mu > 0 && loss.logarithmic()
        ? new RowCurvatures(loss, x, meanTarget, cutoff, mean, mu)
        : this;
  }

  /** Returns the weighted mean curvature; 1 at the first guess, where it is not known. */
  public double mean() {
    return x == null ? 1 : mean;
  }

  /** Returns whether a row's loss is within a cutoff of a limit that it never reaches. */
  static boolean spent(SmoothLoss loss, Expansion row, double target, double cutoff) {
    return Math.abs(row.derivative) <= cutoff && loss.escape(target) != 0;
  }

  /** Returns the curvature that a row has in the quadratic model. */
  public static double modelled(Expansion row, double prediction, double target) {
    if (row.curvature > 0) {
      return row.curvature;
    }
    double distance = Math.abs(prediction - target);
    return STRAIGHT * Math.abs(row.derivative) / (distance > 0 ? distance : 1);
  }

  /** Returns whether a row's target is predicted with certainty, as far as doubles can tell. */
  boolean certain(Expansion row, double target) {
    return spent(loss, row, target, CERTAIN * Math.min(1, mean));
  }

  /** Writes the tile's predictions at this point, less their offsets. */
  void products(Tile tile, double[] into) {
    if (x != null) {
      tile.rows().multiply(x, into);
      return;
    }
    for (int i = 0; i < tile.count(); i++) {
      into[i] = loss.start(tile.targets(0)[i], meanTarget) - tile.offset(i);
    }
  }

  /** Returns a row's curvature in the model, and leaves its expansion in {@code row}. */
  double of(double prediction, double target, Expansion row) {
    loss.expand(prediction, target, row);
    double curvature = spent(loss, row, target, cutoff) ? 0 : modelled(row, prediction, target);
    return damping == 0 ? curvature : Math.max(curvature, damping / (1 + prediction * prediction));
  }

  /**
   * Returns rows whose weighted Gram matrix is the Hessian. At the first guess they have targets,
   * and fitting those is a Newton step from it.
   */
  public RowSource weigh(RowSource rows) {
    if (loss.quadratic()) {
      return rows;
    }
    return rows.map(rows.columns(), x == null ? 1 : 0, tile -> weigh(tile, Part.ALL));
  }

  /** Returns rows that have weight 0 where their target is certain. */
  public RowSource withoutCertain(RowSource rows) {
    return loss.quadratic()
        ? rows
        : rows.map(rows.columns(), 0, tile -> weigh(tile, Part.UNCERTAIN));
  }

  /** Returns the part of {@link #weigh} that is not the loss's own: its straight rows. */
  public RowSource straightPart(RowSource rows) {
    return rows.map(rows.columns(), 0, tile -> weigh(tile, Part.STRAIGHT));
  }

  private enum Part {
    ALL,
    UNCERTAIN,
    STRAIGHT
  }

  private void weigh(Tile tile, Part part) {
    double[] products = tile.scratch(Tile.Slot.PASS_THIRD, tile.count());
    products(tile, products);
    double[] weights = tile.weights();
    double[] targets = tile.targets(0);
    Expansion row = new Expansion();
    for (int i = 0; i < tile.count(); i++) {
      if (weights[i] > 0) {
        double curvature = of(products[i] + tile.offset(i), targets[i], row);
        weights[i] *=
            switch (part) {
              case ALL -> curvature;
              case UNCERTAIN -> certain(row, targets[i]) ? 0 : 1;
              case STRAIGHT -> row.curvature > 0 ? 0 : curvature;
            };
        targets[i] = curvature > 0 && x == null ? products[i] - row.derivative / curvature : 0;
      }
    }
  }
}
