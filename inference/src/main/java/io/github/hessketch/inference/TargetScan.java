package io.github.hessketch.inference;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.support.FirstFault;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Checks the targets and weights and sums them up, without reading A. Targets are seen as (b −
 * shift) / scale.
 */
final class TargetScan implements Pass<TargetScan.Summary> {
  private static final long serialVersionUID = 1L;

  /** Figures over the rows of positive weight, by output. */
  static final class Summary implements Serializable {
    private static final long serialVersionUID = 1L;

    final double[] lowest;
    final double[] highest;
    final double[] squares;
    double totalWeight;
    double lossInfimum;
    private boolean zeroLabel;
    private final FirstFault fault = new FirstFault();

    private Summary(int outputs) {
      lowest = new double[outputs];
      highest = new double[outputs];
      squares = new double[outputs];
      Arrays.fill(lowest, Double.POSITIVE_INFINITY);
      Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    }
  }

  private final Loss loss;
  private final double[] shifts;
  private final double[] scales;

  private TargetScan(Loss loss, double[] shifts, double[] scales) {
    this.loss = loss;
    this.shifts = shifts;
    this.scales = scales;
  }

  static Summary of(RowSource rows, Loss loss, double[] shifts, double[] scales, int threads) {
    Summary summary = rows.run(new TargetScan(loss, shifts, scales), threads);
    summary.fault.throwIfAny();
    if (summary.totalWeight == 0) {
      throw new InvalidInputException("every weight is zero, so there is nothing to fit");
    }
    if (summary.zeroLabel && summary.lowest[0] < 0) {
      throw new InvalidInputException(
          "b holds both -1 and 0; the logistic loss needs labels -1 and 1, or 0 and 1");
    }
    return summary;
  }

  @Override
  public boolean readsRows() {
    return false;
  }

  @Override
  public int tileRows(int entriesPerRow, boolean copied) {
    return 128;
  }

  @Override
  public Summary start() {
    return new Summary(shifts.length);
  }

  @Override
  public void add(Tile tile, Summary summary) {
    double total = 0;
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY)) {
        summary.fault.note(tile.row(i), "the weights", "", weight + " is negative or not finite");
      }
      total += weight;
    }
    summary.totalWeight += total;
    for (int c = 0; c < shifts.length; c++) {
      addOutput(tile, c, summary);
    }
    if (loss != Loss.SQUARED) {
      addLabels(tile, summary);
    }
  }

  private void addOutput(Tile tile, int c, Summary summary) {
    double[] targets = tile.targets(c);
    double lowest = summary.lowest[c];
    double highest = summary.highest[c];
    double squares = 0;
    double inverse = 1 / scales[c];
    for (int i = 0; i < tile.count(); i++) {
      double target = targets[i];
      if (!Double.isFinite(target)) {
        summary.fault.note(
            tile.row(i), "b", ", column " + (c + 1), target + " is not a finite number");
      } else if (tile.weight(i) > 0) {
        lowest = target < lowest ? target : lowest;
        highest = target > highest ? target : highest;
        double seen = (target - shifts[c]) * inverse;
        squares += tile.weight(i) * seen * seen;
      }
    }
    summary.lowest[c] = lowest;
    summary.highest[c] = highest;
    summary.squares[c] += squares;
  }

  private void addLabels(Tile tile, Summary summary) {
    for (int i = 0; i < tile.count(); i++) {
      double target = tile.targets(0)[i];
      if (loss == Loss.LOGISTIC && target != 0 && Math.abs(target) != 1) {
        summary.fault.note(
            tile.row(i),
            "b",
            "",
            target + " is not a label; the logistic loss needs -1 and 1, or 0 and 1");
      } else if (loss == Loss.POISSON && target < 0) {
        summary.fault.note(
            tile.row(i), "b", "", target + " is negative; the Poisson loss needs counts");
      }
      summary.zeroLabel |= loss == Loss.LOGISTIC && target == 0 && tile.weight(i) > 0;
      summary.lossInfimum += tile.weight(i) * loss.infimum(target);
    }
  }

  @Override
  public Summary merge(Summary first, Summary second) {
    for (int c = 0; c < shifts.length; c++) {
      first.lowest[c] = Math.min(first.lowest[c], second.lowest[c]);
      first.highest[c] = Math.max(first.highest[c], second.highest[c]);
      first.squares[c] += second.squares[c];
    }
    first.totalWeight += second.totalWeight;
    first.lossInfimum += second.lossInfimum;
    first.zeroLabel |= second.zeroLabel;
    first.fault.merge(second.fault);
    return first;
  }
}
