package io.github.hessketch.inference.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Extends an automatic grid to weaker penalties until the held-out loss has really turned.
 *
 * <p>A curve that still falls at its end is continued. A curve that is flat there may be on a
 * plateau: the difference of two nearly equal columns is fitted only by a penalty many decades
 * below either column's own scale. So a few probes, far apart, look for a later drop. They join the
 * grid only if they find one.
 */
public final class GridExtension {
  /** Below 1e-12 of a grid's end, a penalty is lost in the rounding of the Hessian's diagonal. */
  private static final int DECADES = 12;

  private static final int STEPS_PER_DECADE = 10;

  /** An extension's length, and the distance between probes. A drop takes about this long. */
  private static final int STRIDE = 2;

  /** A change of the held-out deviance below this share is not worth further solves. */
  private static final double NEGLIGIBLE = 1e-3;

  /** A rise by this share over the last decade shows overfitting, which weaker penalties worsen. */
  private static final double TURNED = 1e-2;

  /**
   * Fits are solved to 1e-10, so a deviance below its square, times the first step's, is their
   * error.
   */
  private static final double RESOLUTION = 1e-20;

  /**
   * A drop that is worth finding shows on this many held-out rows, so probes need no more folds.
   */
  private static final int PROBED_ROWS = 2000;

  /** Solves a path of falling penalties in the first few folds. */
  public interface PathInFolds {
    List<HeldOutStep> solve(double[] penalties, int folds);
  }

  private final HeldOutCurve curve;
  private final PathInFolds solver;
  private final List<Double> penalties = new ArrayList<>();
  private final List<HeldOutStep> steps;

  public GridExtension(
      HeldOutCurve curve, double[] grid, List<HeldOutStep> solved, PathInFolds solver) {
    this.curve = curve;
    this.solver = solver;
    Arrays.stream(grid).forEach(penalties::add);
    steps = new ArrayList<>(solved);
  }

  /**
   * Extends the grid. Only a tall problem is probed: weak penalties make a wide one interpolate.
   */
  public void run(boolean tall) {
    int decades = continueFall(DECADES);
    if (tall && decades >= STRIDE && !hasTurned()) {
      HeldOutCurve few = curve.onAtLeast(PROBED_ROWS);
      List<HeldOutStep> probes = solver.solve(further(decades / STRIDE, STRIDE), few.tested());
      HeldOutStep bestProbe = probes.get(few.best(probes));
      if (exceeds(few, steps.get(few.best(steps)), bestProbe, NEGLIGIBLE)) {
        // The first probe that is as good as any has passed the drop.
        int first = 0;
        while (exceeds(few, probes.get(first), bestProbe, NEGLIGIBLE)) {
          first++;
        }
        extend(Math.min(decades, (first + 2) * STRIDE));
      }
    }
  }

  /** Returns how many of the decades are left. */
  private int continueFall(int decades) {
    int left = decades;
    for (; left >= STRIDE && isFalling(); left -= STRIDE) {
      extend(STRIDE);
    }
    return left;
  }

  /** Returns whether the last step, at its rate over a whole decade, gained something. */
  public boolean isFalling() {
    int last = steps.size() - 1;
    double decades = Math.log10(penalties.get(last - 1) / penalties.get(last));
    return exceeds(curve, steps.get(last - 1), steps.get(last), NEGLIGIBLE * decades);
  }

  private boolean hasTurned() {
    int last = steps.size() - 1;
    int decadeBefore = last;
    while (decadeBefore > 0 && penalties.get(decadeBefore) < 10 * penalties.get(last)) {
      decadeBefore--;
    }
    return exceeds(curve, steps.get(last), steps.get(decadeBefore), TURNED);
  }

  /** Returns whether one step's deviance is above another's by more than a share of it. */
  private boolean exceeds(HeldOutCurve on, HeldOutStep worse, HeldOutStep better, double share) {
    double margin =
        share * Math.abs(on.excess(better)) + RESOLUTION * Math.abs(on.excess(steps.get(0)));
    return on.mean(worse) > on.mean(better) + margin;
  }

  private void extend(int decades) {
    double[] more = further(decades * STEPS_PER_DECADE, 1.0 / STEPS_PER_DECADE);
    steps.addAll(solver.solve(more, curve.tested()));
    Arrays.stream(more).forEach(penalties::add);
  }

  private double[] further(int count, double decadesApart) {
    double last = penalties.get(penalties.size() - 1);
    return IntStream.rangeClosed(1, count)
        .mapToDouble(k -> last * Math.pow(10, -k * decadesApart))
        .toArray();
  }

  /** Returns the whole grid, falling. */
  public double[] penalties() {
    return penalties.stream().mapToDouble(penalty -> penalty).toArray();
  }

  /** Returns what the folds found at each of its penalties. */
  public List<HeldOutStep> steps() {
    return steps;
  }
}
