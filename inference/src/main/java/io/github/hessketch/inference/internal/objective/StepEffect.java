package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.io.Serializable;
import java.util.Objects;

/**
 * What a step from a point would do to the rows. One pass finds it, for a loss that is not
 * quadratic.
 */
public final class StepEffect implements Serializable {
  private static final long serialVersionUID = 1L;

  private double squares;
  private double probeSquares;
  private double energy;
  private double squaredTerms;
  private double drift;

  /**
   * Measures a step p and a probe q. A row's prediction is taken to move by up to {@code stepReach}
   * |a'p| + {@code probeReach} |a'q|, and by its own rounding, which hides any shorter step.
   */
  public static StepEffect of(
      Objective objective,
      EvaluatedPoint from,
      double[] step,
      double[] probe,
      double stepReach,
      double probeReach) {
    objective.log.countPasses(1);
    StepPass pass = new StepPass(from.curvatures(), step, probe, stepReach, probeReach);
    return objective.problem.rows.run(pass, objective.threads);
  }

  /** Returns ‖Ap‖, over the rows whose targets are not certain. */
  public double stepNorm() {
    return Math.sqrt(squares);
  }

  /** Returns ‖Aq‖, over the same rows. */
  public double probeNorm() {
    return Math.sqrt(probeSquares);
  }

  /** Returns the length of p in the norm of the loss's Hessian. */
  public double hessianNorm() {
    return Math.sqrt(energy);
  }

  /** Returns how far rounding x can move the predictions of those rows. */
  public double storage() {
    return Vectors.EPSILON * Math.sqrt(squaredTerms);
  }

  /** Returns the largest share of its curvature that any row may lose. */
  public double drift() {
    return drift;
  }

  private static final class StepPass implements Pass<StepEffect> {
    private static final long serialVersionUID = 1L;
    private final RowCurvatures at;
    private final double[] step;
    private final double[] probe;
    private final double stepReach;
    private final double probeReach;

    StepPass(RowCurvatures at, double[] step, double[] probe, double stepReach, double probeReach) {
      this.at = at;
      this.step = step;
      this.probe = probe;
      this.stepReach = stepReach;
      this.probeReach = probeReach;
    }

    @Override
    public StepEffect start() {
      return new StepEffect();
    }

    @Override
    public void add(Tile tile, StepEffect effect) {
      double[] products = tile.scratch(Tile.Slot.PASS, tile.count());
      double[] moves = tile.scratch(Tile.Slot.PASS_SECOND, tile.count());
      double[] probed = tile.scratch(Tile.Slot.PASS_THIRD, tile.count());
      at.products(tile, products);
      tile.rows().multiply(step, moves);
      tile.rows().multiply(probe, probed);
      Expansion row = new Expansion();
      for (int i = 0; i < tile.count(); i++) {
        double weight = tile.weight(i);
        if (weight == 0) {
          continue;
        }
        double prediction = products[i] + tile.offset(i);
        double target = tile.targets(0)[i];
        double curvature = at.of(prediction, target, row);
        double terms = tile.rows().absoluteProduct(i, Objects.requireNonNull(at.x));
        if (curvature > 0) {
          double distance =
              stepReach * Math.abs(moves[i])
                  + probeReach * Math.abs(probed[i])
                  + Vectors.EPSILON * terms;
          effect.drift = Math.max(effect.drift, at.rule.loss().drift(prediction, target, distance));
          effect.energy += weight * curvature * moves[i] * moves[i];
        }
        if (!at.certain(row, target)) {
          effect.squares += weight * moves[i] * moves[i];
          effect.probeSquares += weight * probed[i] * probed[i];
          effect.squaredTerms += weight * terms * terms;
        }
      }
    }

    @Override
    public StepEffect merge(StepEffect first, StepEffect second) {
      first.squares += second.squares;
      first.probeSquares += second.probeSquares;
      first.energy += second.energy;
      first.squaredTerms += second.squaredTerms;
      first.drift = Math.max(first.drift, second.drift);
      return first;
    }
  }
}
