package io.github.hessketch.inference.internal.statistics;

import io.github.hessketch.inference.internal.TileSum;
import io.github.hessketch.inference.internal.loss.Likelihood;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.validation.ConstantFit;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import java.io.Serializable;

/**
 * Sums and weights over the rows of a problem with one output, at a fit. Everything is in the
 * coordinates of the {@link ScaledProblem}. Rows of weight 0 take no part.
 */
public final class FittedRows {
  /** A figure of one row. */
  public interface RowFigure extends Serializable {
    double of(double prediction, double target, double weight);
  }

  final ScaledProblem problem;
  final double[] x;
  final int threads;

  public FittedRows(ScaledProblem problem, double[] x, int threads) {
    this.problem = problem;
    this.x = x;
    this.threads = threads;
  }

  /** Returns the best constant prediction's deviance. The problem must have an intercept. */
  public static double nullDeviance(ScaledProblem problem, int threads) {
    if (problem.interceptSeparates()) {
      return 0; // All targets are alike, and a constant predicts them in the limit.
    }
    double[] x = problem.origin()[0];
    x[0] = ConstantFit.best(problem, 0, threads).intercept();
    return new FittedRows(problem, x, threads).deviance();
  }

  /** Returns the number of rows that have a weight. */
  public long count() {
    return (long) sumOfTargets((target, unused, weight) -> 1);
  }

  /** Returns the weighted sum of the rows' deviances. */
  public double deviance() {
    SmoothLoss loss = problem.loss;
    return sum((z, b, weight) -> weight * loss.deviance(z, b));
  }

  /** Returns Pearson's Σ w(b − μ)²/V(μ), in which a row's term is its ℓ′² over its information. */
  public double pearson(Likelihood loss) {
    return sum(
        (z, b, weight) -> {
          double slope = loss.derivative(z, b);
          return slope == 0 ? 0 : weight * slope * (slope / loss.information(z));
        });
  }

  /** Returns the log-likelihood of the model that fits every row exactly. */
  public double saturatedLogLikelihood(Likelihood loss, double dispersion) {
    return sumOfTargets((unused, b, weight) -> loss.logDensityAtMean(b, weight, dispersion));
  }

  /** Returns the loss's gradient. */
  double[] gradient() {
    SmoothLoss loss = problem.loss;
    RowFigure slope = (z, b, weight) -> weight * loss.derivative(z, b);
    double[] at = x;
    return TileSum.ofRows(
        problem.rows,
        x.length,
        threads,
        (tile, sums) ->
            tile.rows().combine(0, tile.count(), figures(tile, loss, at, slope), sums, 0));
  }

  /** Returns the rows with other weights, so that their Gram matrix is Σ figure × aa′. */
  RowSource weightedBy(RowFigure figure) {
    SmoothLoss loss = problem.loss;
    double[] at = x;
    return problem.rows.map(
        x.length,
        0,
        tile -> {
          double[] weights = figures(tile, loss, at, figure);
          System.arraycopy(weights, 0, tile.weights(), 0, tile.count());
        });
  }

  /** Returns the rows whose Gram matrix is Fisher's information or, lacking one, the Hessian. */
  RowSource information() {
    return problem.loss instanceof Likelihood loss
        ? weightedBy((z, b, weight) -> weight * loss.information(z))
        : hessian();
  }

  RowSource hessian() {
    SmoothLoss loss = problem.loss;
    return weightedBy((z, b, weight) -> weight * loss.curvature(z, b));
  }

  private double sum(RowFigure figure) {
    SmoothLoss loss = problem.loss;
    double[] at = x;
    return TileSum.ofRows(
        problem.rows,
        1,
        threads,
        (tile, sum) -> {
          double[] figures = figures(tile, loss, at, figure);
          for (int i = 0; i < tile.count(); i++) {
            sum[0] += figures[i];
          }
        })[0];
  }

  private double sumOfTargets(RowFigure figure) {
    return TileSum.ofTargets(
        problem.rows,
        1,
        threads,
        (tile, sum) -> {
          for (int i = 0; i < tile.count(); i++) {
            sum[0] += tile.weight(i) > 0 ? figure.of(0, tile.targets(0)[i], tile.weight(i)) : 0;
          }
        })[0];
  }

  /** Returns each row's figure. It is public only because serializable passes call it. */
  public static double[] figures(Tile tile, SmoothLoss loss, double[] x, RowFigure figure) {
    double[] figures = new double[tile.count()];
    tile.rows().multiply(x, figures);
    for (int i = 0; i < figures.length; i++) {
      // The squared loss's offsets are already in its targets.
      double prediction = figures[i] + (loss.quadratic() ? 0 : tile.offset(i));
      double weight = tile.weight(i);
      figures[i] = weight > 0 ? figure.of(prediction, tile.targets(0)[i], weight) : 0;
    }
    return figures;
  }
}
