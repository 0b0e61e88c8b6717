package io.github.hessketch.linalg.internal.pass;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Residuals;
import io.github.hessketch.linalg.internal.kernel.Vectors;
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
  private final int outputs;

  /** Without targets b is 0, and the pass multiplies by the Hessian: the descent is −A'WAx. */
  public SquaredLossPass(double[][] x, boolean useTargets) {
    this(x, useTargets ? x.length : 0);
  }

  /** Takes any number of solutions in a row, each with an x for each of the outputs. */
  public SquaredLossPass(double[][] x, int outputs) {
    this.x = x;
    this.outputs = outputs;
  }

  @Override
  public Sums start() {
    return new Sums(x.length, x[0].length);
  }

  /** Long tiles make long streams, but copies must stay in the cache. */
  @Override
  public int tileRows(int entriesPerRow, boolean copied) {
    return copied ? Math.max(16, Math.min(1024, (1 << 15) / entriesPerRow & ~3)) : 1024;
  }

  @Override
  public void add(Tile tile, Sums sums) {
    double[] zeros = tile.scratch(Tile.Slot.PASS_SECOND, outputs > 0 ? 0 : tile.count());
    double[][] targets = new double[x.length][];
    for (int c = 0; c < x.length; c++) {
      targets[c] = outputs > 0 ? tile.targets(c % outputs) : zeros;
    }
    Residuals residuals =
        new Residuals(
            targets,
            tile.weighted() ? tile.weights() : null,
            tile.scratch(Tile.Slot.PASS, tile.count()));
    tile.rows().descend(residuals, x, sums.descent);
    Vectors.axpy(0.5, residuals.squares, sums.losses);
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
