package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Each row's weight in the Hessian at one point. It is a formula, not an array, so that a pass can
 * carry it to a cluster.
 */
public final class RowCurvatures implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A row on a linear part of its loss gets this share of |ℓ'| / |z − b|, the curvature of the
   * parabola with its slope. That keeps the Hessian definite, and gains four digits in a step.
   */
  static final double ARTIFICIAL = 1e-4;

  /**
   * A row's target is certain once its derivative is below this share of the mean curvature: a
   * probability is then within a tenth of the default tolerance of its label.
   */
  static final double CERTAIN = 1e-11;

  /**
   * How a row enters the quadratic model.
   *
   * @param cutoff a row whose loss can fall for ever is left out below this derivative
   * @param artificial the share of curvature that a linear row gets
   */
  record Rule(SmoothLoss loss, double cutoff, double artificial) implements Serializable {
    /** Returns whether a row's loss is within the cutoff of a limit that it never reaches. */
    boolean saturated(Expansion row, double target) {
      return Math.abs(row.derivative) <= cutoff && loss.escape(target) != 0;
    }

    double curvature(Expansion row, double prediction, double target) {
      return saturated(row, target) ? 0 : modelled(row, prediction, target, artificial);
    }
  }

  final Rule rule;

  /** The point, or null for the loss's own first guess of each prediction. */
  final double @Nullable [] x;

  /** The weighted mean curvature. */
  final double mean;

  private final double meanTarget;
  private final double damping;

  /** Each row's product and curvature, once a {@link GradientPass} on this heap has found them. */
  transient double @Nullable [][] memo;

  RowCurvatures(Rule rule, double[] x, double mean) {
    this(rule, x, mean, 0, 0);
  }

  private RowCurvatures(
      Rule rule, double @Nullable [] x, double mean, double meanTarget, double damping) {
    this.rule = rule;
    this.x = x;
    this.mean = mean;
    this.meanTarget = meanTarget;
    this.damping = damping;
  }

  static RowCurvatures atStart(SmoothLoss loss, double meanTarget) {
    return new RowCurvatures(new Rule(loss, 0, ARTIFICIAL), null, 0, meanTarget, 0);
  }

  /**
   * Returns these curvatures with a floor of μ/(1 + z²) at a prediction z. Far out on an
   * exponential tail a row has almost no curvature, yet its loss stops a step that brings it back.
   * With the floor, a step whose squared decrement is μ moves no row by much more than |z|.
   */
  public RowCurvatures damped(double mu) {
    return mu > 0 && rule.loss.logarithmic()
        ? new RowCurvatures(rule, x, mean, meanTarget, mu)
        : this;
  }

  /** Returns the weighted mean curvature; 1 at the first guess, where it is not known. */
  public double mean() {
    return x == null ? 1 : mean;
  }

  boolean quadratic() {
    return rule.loss.quadratic();
  }

  /** Returns the curvature that a row has in the first quadratic models of a solve. */
  public static double modelled(Expansion row, double prediction, double target) {
    return modelled(row, prediction, target, ARTIFICIAL);
  }

  private static double modelled(Expansion row, double prediction, double target, double share) {
    if (row.curvature > 0) {
      return row.curvature;
    }
    double distance = Math.abs(prediction - target);
    return share * Math.abs(row.derivative) / (distance > 0 ? distance : 1);
  }

  /** Returns whether a row's target is predicted with certainty, as far as doubles can tell. */
  boolean certain(Expansion row, double target) {
    return Math.abs(row.derivative) <= CERTAIN * Math.min(1, mean) && rule.loss.escape(target) != 0;
  }

  /** Writes the tile's predictions at this point, less their offsets. */
  void products(Tile tile, double[] into) {
    if (x != null) {
      tile.rows().multiply(x, into);
      return;
    }
    for (int i = 0; i < tile.count(); i++) {
      into[i] = rule.loss.start(tile.targets(0)[i], meanTarget) - tile.offset(i);
    }
  }

  /** Returns a row's curvature in the model, and leaves its expansion in {@code row}. */
  double of(double prediction, double target, Expansion row) {
    rule.loss.expand(prediction, target, row);
    double curvature = rule.curvature(row, prediction, target);
    return damping == 0 ? curvature : Math.max(curvature, damping / (1 + prediction * prediction));
  }

  /**
   * Returns rows whose weighted Gram matrix is the Hessian. At the first guess they have targets,
   * and fitting those is a Newton step from it.
   */
  public RowSource weigh(RowSource rows) {
    return quadratic()
        ? rows
        : rows.map(rows.columns(), x == null ? 1 : 0, tile -> weigh(tile, Part.ALL));
  }

  /**
   * Returns rows whose weight tells how well a factor of the Hessian resolves them: 0 where the
   * target is certain, and else the root of the curvature over the mean, at most 1.
   */
  public RowSource byResolution(RowSource rows) {
    return rows.map(rows.columns(), 0, tile -> weigh(tile, Part.RESOLUTION));
  }

  /** Returns the artificial part of {@link #weigh}. */
  public RowSource linearPart(RowSource rows) {
    return rows.map(rows.columns(), 0, tile -> weigh(tile, Part.LINEAR));
  }

  private enum Part {
    ALL,
    RESOLUTION,
    LINEAR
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
        weights[i] =
            switch (part) {
              case ALL -> weights[i] * curvature;
              case RESOLUTION ->
                  certain(row, targets[i])
                      ? 0
                      : Math.sqrt(Math.max(CERTAIN, Math.min(1, curvature / Math.min(1, mean()))));
              case LINEAR -> row.curvature > 0 ? 0 : weights[i] * curvature;
            };
        targets[i] = curvature > 0 && x == null ? products[i] - row.derivative / curvature : 0;
      }
    }
  }
}
