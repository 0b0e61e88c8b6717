package io.github.hessketch.linalg.internal;

import java.io.Serializable;

/** The fused gradient pass: A'W(b − Ax) and ‖b − Ax‖² / 2 for several x, reading each row once. */
public final class SquaredLossPass implements Pass<SquaredLossPass.Sums> {
  private static final long serialVersionUID = 1L;

  /** The results, by output. */
  public static final class Sums implements Serializable {
    private static final long serialVersionUID = 1L;

    public final double[][] descent;
    public final double[] losses;

    private Sums(int outputs, int columns) {
      descent = new double[outputs][];
      for (int c = 0; c < outputs; c++) {
        descent[c] = new double[columns];
      }
      losses = new double[outputs];
    }
  }

  private final double[][] x;
  private final boolean useTargets;

  /** Without targets b is 0, and the pass multiplies by the Hessian: the descent is −A'WAx. */
  public SquaredLossPass(double[][] x, boolean useTargets) {
    this.x = x;
    this.useTargets = useTargets;
  }

  @Override
  public Sums start() {
    return new Sums(x.length, x[0].length);
  }

  /**
   * One x streams through long tiles, unless they are copies. Several take turns on a cached one.
   */
  @Override
  public int tileRows(int entriesPerRow, boolean copied) {
    if (x.length > 1) {
      return Pass.super.tileRows(entriesPerRow, copied);
    }
    return copied ? Math.max(16, Math.min(1024, (1 << 15) / entriesPerRow & ~3)) : 1024;
  }

  @Override
  public void add(Tile tile, Sums sums) {
    int count = tile.count();
    double[] residuals = tile.scratch(Tile.Slot.PASS, count);
    double[] zeros = tile.scratch(Tile.Slot.PASS_SECOND, useTargets ? 0 : count);
    double[] weights = tile.weighted() ? tile.weights() : null;
    for (int c = 0; c < x.length; c++) {
      double[] targets = useTargets ? tile.targets(c) : zeros;
      if (x.length == 1 && tile.rows() instanceof DenseRows dense && dense.inRuns()) {
        dense.descendFused(x[c], targets, weights, residuals, sums.descent[c]);
      } else {
        tile.rows().descend(x[c], targets, weights, residuals, sums.descent[c]);
      }
      double squares = weights == null ? Kernels.get().dot(residuals, 0, residuals, 0, count) : 0;
      for (int i = 0; weights != null && i < count; i++) {
        squares += weights[i] * residuals[i] * residuals[i];
      }
      sums.losses[c] += squares / 2;
    }
  }

  @Override
  public Sums merge(Sums first, Sums second) {
    Vectors.axpy(1, second.losses, first.losses);
    for (int c = 0; c < x.length; c++) {
      Vectors.axpy(1, second.descent[c], first.descent[c]);
    }
    return first;
  }
}
