package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;

/**
 * Checks the targets, weights and offsets and sums them up, without reading A. The squared loss
 * sees a target as (b − offset − shift) / scale.
 */
final class TargetScan implements Pass<TargetSummary> {
  private static final long serialVersionUID = 1L;

  private final SmoothLoss loss;
  private final double[] shifts;
  private final double[] scales;

  private TargetScan(SmoothLoss loss, double[] shifts, double[] scales) {
    this.loss = loss;
    this.shifts = shifts;
    this.scales = scales;
  }

  static TargetSummary of(
      RowSource rows, SmoothLoss loss, double[] shifts, double[] scales, int threads) {
    TargetSummary summary = rows.run(new TargetScan(loss, shifts, scales), threads);
    summary.fault.throwIfAny();
    if (summary.totalWeight == 0) {
      throw new InvalidInputException("every weight is zero, so there is nothing to fit");
    }
    loss.checkTogether(summary.lowest[0], summary.leastMagnitude);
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
  public TargetSummary start() {
    return new TargetSummary(shifts.length);
  }

  @Override
  public void add(Tile tile, TargetSummary summary) {
    double total = 0;
    for (int i = 0; i < tile.count(); i++) {
      double weight = tile.weight(i);
      if (!(weight >= 0 && weight < Double.POSITIVE_INFINITY)) {
        summary.fault.note(tile.row(i), "the weights", "", weight + " is negative or not finite");
      }
      if (!Double.isFinite(tile.offset(i))) {
        summary.fault.note(
            tile.row(i), "the offset", "", tile.offset(i) + " is not a finite number");
      }
      total += weight;
    }
    summary.totalWeight += total;
    summary.hasOffsets |= tile.hasOffsets();
    for (int c = 0; c < shifts.length; c++) {
      addOutput(tile, c, summary);
    }
    if (!loss.quadratic()) {
      addLosses(tile, summary);
    }
  }

  private void addOutput(Tile tile, int c, TargetSummary summary) {
    double[] targets = tile.targets(c);
    double lowest = summary.lowest[c];
    double highest = summary.highest[c];
    double inverse = 1 / scales[c];
    boolean quadratic = loss.quadratic();
    boolean logarithmic = loss.logarithmic();
    for (int i = 0; i < tile.count(); i++) {
      double target = quadratic ? targets[i] - tile.offset(i) : targets[i];
      if (!Double.isFinite(targets[i])) {
        summary.fault.note(
            tile.row(i), "b", ", column " + (c + 1), targets[i] + " is not a finite number");
      } else if (tile.weight(i) > 0) {
        lowest = target < lowest ? target : lowest;
        highest = target > highest ? target : highest;
        double seen = logarithmic ? 1 : (target - shifts[c]) * inverse;
        summary.squares[c].add(tile.weight(i) * seen * seen);
      }
    }
    summary.lowest[c] = lowest;
    summary.highest[c] = highest;
  }

  private void addLosses(Tile tile, TargetSummary summary) {
    Expansion row = new Expansion();
    for (int i = 0; i < tile.count(); i++) {
      double target = tile.targets(0)[i];
      double weight = tile.weight(i);
      String fault = loss.fault(target);
      if (fault != null) {
        summary.fault.note(tile.row(i), "b", "", target + fault);
      } else if (weight > 0 && Double.isFinite(target)) {
        loss.expand(tile.offset(i), target, row);
        summary.lossAtOrigin += weight * row.value;
        summary.lossInfimum += weight * loss.infimum(target);
        summary.total += weight * target;
        summary.anyHeld |= loss.escape(target) == 0;
        summary.leastWeight = Math.min(summary.leastWeight, weight);
        summary.leastMagnitude = Math.min(summary.leastMagnitude, Math.abs(target));
        summary.lowestEscape = Math.min(summary.lowestEscape, loss.escape(target));
        summary.highestEscape = Math.max(summary.highestEscape, loss.escape(target));
      }
    }
  }

  @Override
  public TargetSummary merge(TargetSummary first, TargetSummary second) {
    first.add(second);
    return first;
  }
}
