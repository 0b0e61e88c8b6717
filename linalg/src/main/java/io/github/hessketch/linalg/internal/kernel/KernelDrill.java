package io.github.hessketch.linalg.internal.kernel;

/**
 * Calls the kernels of a dense solve on a few zeros, until HotSpot compiles them.
 *
 * <p>Until then the Vector API is a hundred times slower than plain Java. Many short calls get
 * there sooner than a pass does, whose long ones are compiled twice: once to leave the running
 * loop, and once for the next call.
 */
public final class KernelDrill {
  /** Enough to pass the thresholds that the launcher sets for the kernels. */
  private static final int CALLS = 300;

  /** A few vectors, so that each loop turns more than once. */
  private static final int COLUMNS = 48;

  private static final int ROWS = 7;

  private KernelDrill() {}

  /**
   * Takes the kernels in the order in which a solve needs them. Lengths vary, since a branch that
   * was never taken is left out of the compiled code, which is then compiled again.
   */
  public static void run(Kernels kernels) {
    double[][] zeros = new double[COLUMNS][COLUMNS];
    double[] x = new double[COLUMNS];
    RowPanel panel = kernels.panel(2, COLUMNS);
    for (int call = 0; call < CALLS; call += 8) {
      panel.addProduct(panel, 2, zeros, 0, COLUMNS, 0, true);
    }
    for (int call = 0; call < CALLS; call++) {
      panel.put(0, call % 5, 1, x, 0, length(call) - call % 5);
    }
    for (int call = 0; call < CALLS; call++) {
      kernels.axpy(1, zeros[0], 0, x, 0, length(call));
    }
    for (int call = 0; call < CALLS; call++) {
      kernels.combine(rows(zeros, call), 0, 1 + call % ROWS, x, zeros[0], 0);
    }
    for (int call = 0; call < CALLS; call++) {
      x[0] = kernels.dot(x, 0, x, 0, length(call));
    }
    for (int call = 0; call < CALLS; call++) {
      kernels.multiply(rows(zeros, call), zeros[0], 0, x);
    }
  }

  /** Takes those of a search over Fourier features, whose ridges share their passes. */
  public static void runForFeatures(Kernels kernels) {
    for (int call = 0; call < CALLS; call++) {
      int count = length(call) + Kernels.MOST_LANES;
      Waves waves = new Waves(new double[count], new double[3 * count], 1);
      kernels.evaluate(waves, new double[3 * ROWS], 1 + call % ROWS, new double[ROWS * count], 0);
    }
    run(kernels);
    double[][] zeros = new double[COLUMNS][COLUMNS];
    double[][] five = new double[5][COLUMNS];
    for (int call = 0; call < CALLS; call += 3) {
      RowPointers rows =
          new RowPointers(zeros, new int[COLUMNS], 16 + call % 5, COLUMNS - call % 7);
      kernels.descend(rows, new Residuals(five, null, new double[COLUMNS]), five, five, 0);
    }
  }

  private static int length(int call) {
    return 5 + call % (COLUMNS - 4);
  }

  private static RowPointers rows(double[][] zeros, int call) {
    return new RowPointers(zeros, new int[ROWS], 1 + call % ROWS, length(call));
  }
}
