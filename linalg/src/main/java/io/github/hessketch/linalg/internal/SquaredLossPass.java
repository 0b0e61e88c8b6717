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

  @Override
  public void add(Tile tile, Sums sums) {
    int count = tile.count();
    double[] residuals = tile.scratch(Tile.Slot.PASS, count);
    double[] zeros = tile.scratch(Tile.Slot.PASS_SECOND, useTargets ? 0 : count);
    for (int c = 0; c < x.length; c++) {
      double[] targets = useTargets ? tile.targets(c) : zeros;
      tile.rows().multiply(x[c], residuals);
      double squares = 0;
      for (int i = 0; i < count; i++) {
        double residual = targets[i] - residuals[i];
        residuals[i] = tile.weight(i) * residual;
        squares += residuals[i] * residual;
      }
      sums.losses[c] += squares / 2;
      tile.rows().combine(0, count, residuals, sums.descent[c], 0);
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
