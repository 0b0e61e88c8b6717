package io.github.hessketch.inference.internal.objective;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.TileMap;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.ColumnShifts;
import java.util.Arrays;

/**
 * A problem's data in the coordinates that the iterations use. An intercept is a first column of
 * ones, beside which columns and targets that lie far from 0 are shifted to it. Targets of extreme
 * size are divided by a power of two. All of this is exact, and done tile by tile: A is not copied.
 */
public final class ScaledProblem {

  public final SmoothLoss loss;

  /** The rows as the caller gave them. */
  public final RowSource original;

  /** The rows in the iterations' coordinates. The squared loss's targets include the offsets. */
  public final RowSource rows;

  /** The number of leading coordinates that no penalty touches: 1 with an intercept, else 0. */
  public final int free;

  public final boolean hasOffsets;
  public final double[] targetScales;
  final TargetSummary targets;
  private final double[] targetShifts;
  private final double[] columnShifts;
  private final boolean moved;
  private final int threads;

  /** With {@code commonScale} all outputs get one scale, as a penalty that couples them needs. */
  public ScaledProblem(
      RowSource original, SmoothLoss loss, boolean intercept, boolean commonScale, int threads) {
    this.loss = loss;
    this.original = original;
    this.threads = threads;
    free = intercept ? 1 : 0;
    int k = original.outputs();
    targetShifts = new double[k];
    targetScales = new double[k];
    Arrays.fill(targetScales, 1);
    TargetSummary raw = TargetScan.of(original, loss, targetShifts, targetScales, threads);
    hasOffsets = raw.hasOffsets;
    moved = loss.quadratic() && (chooseTargetUnits(raw, commonScale) || raw.hasOffsets);
    targets = moved ? TargetScan.of(original, loss, targetShifts, targetScales, threads) : raw;
    columnShifts = intercept ? ColumnShifts.of(original, threads) : new double[0];
    rows = view(original);
  }

  private ScaledProblem(ScaledProblem whole, int[] columns) {
    loss = whole.loss;
    free = whole.free;
    hasOffsets = whole.hasOffsets;
    targetScales = whole.targetScales;
    targets = whole.targets;
    targetShifts = whole.targetShifts;
    moved = whole.moved;
    original = whole.original.select(columns, whole.threads);
    threads = whole.threads;
    columnShifts =
        Arrays.stream(columns)
            .filter(j -> free > 0)
            .mapToDouble(j -> whole.columnShifts[j])
            .toArray();
    rows = view(original);
  }

  /** Returns the problem on some coordinates, which begin with any intercept. */
  public ScaledProblem select(int[] coordinates) {
    return new ScaledProblem(
        this, Arrays.stream(coordinates).skip(free).map(j -> j - free).toArray());
  }

  private RowSource view(RowSource given) {
    RowSource view =
        moved
            ? given.map(given.columns(), given.outputs(), inUnits(targetShifts, targetScales))
            : given;
    return free > 0 ? view.withOnes(columnShifts) : view;
  }

  /** Returns whether any target needs a shift or a scale. */
  private boolean chooseTargetUnits(TargetSummary raw, boolean commonScale) {
    double[] sizes = new double[targetScales.length];
    for (int c = 0; c < sizes.length; c++) {
      targetShifts[c] = free > 0 ? ColumnRanges.exactShift(raw.lowest[c], raw.highest[c]) : 0;
      sizes[c] = Math.max(raw.highest[c] - targetShifts[c], targetShifts[c] - raw.lowest[c]);
    }
    boolean any = false;
    for (int c = 0; c < sizes.length; c++) {
      double size = commonScale ? Vectors.largest(sizes) : sizes[c];
      // Within this range no product of squares that the solver forms leaves that of doubles.
      if (size > 1e30 || (size > 0 && size < 1e-30)) {
        targetScales[c] = Math.scalb(1.0, Math.max(-1022, Math.getExponent(size)));
      }
      any |= targetShifts[c] != 0 || targetScales[c] != 1;
    }
    return any;
  }

  private static TileMap inUnits(double[] shifts, double[] scales) {
    return tile -> {
      for (int c = 0; c < shifts.length; c++) {
        double[] targets = tile.targets(c);
        for (int i = 0; i < tile.count(); i++) {
          double shifted = targets[i] - tile.offset(i) - shifts[c];
          targets[i] = tile.weight(i) > 0 ? shifted / scales[c] : 0;
        }
      }
    };
  }

  public boolean quadratic() {
    return loss.quadratic();
  }

  public double meanWeight() {
    return targets.totalWeight / rows.rows();
  }

  /** Returns the weighted mean of the targets; 0 under the squared loss. */
  public double meanTarget() {
    return targets.total / targets.totalWeight;
  }

  public double totalWeight() {
    return targets.totalWeight;
  }

  /**
   * Returns what errors in an output's predictions are measured against: ‖b‖, or √n for logarithms.
   */
  public double size(int output) {
    return Math.sqrt(targets.squares[output].total());
  }

  /** Returns the share of {@link #size} that is left without d or fewer enormous rows. */
  public double lightShare(int output) {
    return Math.sqrt(targets.squares[output].lightShare(rows.columns()));
  }

  /** Returns the loss at x = 0. */
  public double lossAtOrigin() {
    double loss = targets.lossAtOrigin;
    for (int c = 0; quadratic() && c < targetScales.length; c++) {
      loss += targets.squares[c].total() / 2;
    }
    return loss;
  }

  /** Returns all-zero coefficients. */
  public double[][] origin() {
    return new double[rows.outputs()][rows.columns()];
  }

  /** Returns the sign of the intercept's ray, if {@link #interceptSeparates}. */
  public int interceptEscape() {
    return targets.lowestEscape;
  }

  /** Returns whether the intercept alone can lower the loss for ever. */
  public boolean interceptSeparates() {
    return free > 0 && targets.lowestEscape == targets.highestEscape && targets.lowestEscape != 0;
  }

  /**
   * Returns a floor under the mean curvature, so that at last every row can be certain: what it
   * would be if only the lightest row were in doubt.
   */
  double leastMeanCurvature() {
    double mean = targets.total / targets.totalWeight;
    return loss.logarithmic()
        ? targets.leastWeight / targets.totalWeight * loss.curvature(loss.start(mean, mean), mean)
        : 0;
  }

  /** Returns the curvatures at the loss's own first guess of each prediction. */
  public RowCurvatures startingCurvatures() {
    return RowCurvatures.atStart(loss, targets.total / targets.totalWeight);
  }

  /**
   * Returns the size of each coordinate's shift, which hides how coarsely its entries were rounded.
   */
  public double[] shifts() {
    double[] shifts = new double[rows.columns()];
    System.arraycopy(columnShifts, 0, shifts, free, columnShifts.length);
    return shifts;
  }

  /** Returns how far rounding the caller's intercept moves an output's predictions. */
  public double interceptRounding(double[][] x, int output) {
    double moved = free == 0 ? 0 : x[output][0] - Vectors.dot(shifts(), x[output]);
    double intercept = moved + targetShifts[output] / targetScales[output];
    return moved == 0 && !hasOffsets
        ? 0
        : Vectors.EPSILON / 2 * Math.sqrt(targets.totalWeight) * Math.abs(intercept);
  }

  /** Returns {@link #size} as a share of the caller's ‖b‖, which is larger if b was shifted. */
  public double shiftedShare(int output) {
    double shift = Math.sqrt(targets.totalWeight) * targetShifts[output] / targetScales[output];
    return shift == 0 ? 1 : size(output) / Math.hypot(size(output), shift);
  }

  /** Converts to the caller's coordinates. */
  public Coefficients coefficients(double[][] x) {
    double[][] slopes = new double[x.length][];
    double[] intercepts = new double[free * x.length];
    for (int c = 0; c < x.length; c++) {
      slopes[c] = Vectors.times(targetScales[c], Arrays.copyOfRange(x[c], free, x[c].length));
      if (free > 0) {
        PreciseSum sum = new PreciseSum();
        sum.addProduct(1, targetShifts[c]);
        sum.addProduct(targetScales[c], x[c][0]);
        for (int j = 0; j < columnShifts.length; j++) {
          sum.addProduct(-columnShifts[j], slopes[c][j]);
        }
        intercepts[c] = sum.value();
      }
      if (!Vectors.finite(slopes[c])) {
        throw new InvalidInputException("the solution overflows double precision; rescale A or b");
      }
    }
    return new Coefficients(slopes, intercepts);
  }

  /**
   * Converts a direction, which may be empty, to the caller's columns. An intercept stays first.
   */
  public double[] direction(double[] inside) {
    double[] direction = inside.clone();
    if (free > 0 && inside.length > 0) {
      direction[0] -= Vectors.dot(shifts(), inside);
    }
    return direction;
  }

  /** Converts from the caller's coordinates. */
  public double[][] inside(Coefficients coefficients) {
    double[][] x = origin();
    for (int c = 0; c < x.length; c++) {
      double[] slopes = coefficients.slopes(c);
      System.arraycopy(slopes, 0, x[c], free, slopes.length);
      if (free > 0) {
        x[c][0] =
            coefficients.intercepts()[c] - targetShifts[c] + Vectors.dot(columnShifts, slopes);
      }
      x[c] = Vectors.times(1 / targetScales[c], x[c]);
    }
    return x;
  }
}
