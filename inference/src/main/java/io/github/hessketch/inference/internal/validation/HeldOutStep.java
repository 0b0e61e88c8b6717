package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the tested folds found at one step of a path. Folds may report from different threads. */
public final class HeldOutStep {
  private final double[] losses;
  private final Status[] endings;

  /** Fits that came before their turn. They are added in order, so that the bits are the same. */
  private final Map<Integer, Coefficients> waiting = new HashMap<>();

  private int added;
  private double[][] slopes = {};
  private double[] intercepts = {};

  public HeldOutStep(int folds) {
    losses = new double[folds];
    endings = new Status[folds];
  }

  /** Records the fit without a fold, and its loss summed over that fold's rows. */
  public synchronized void set(int fold, Status ending, Coefficients fit, double loss) {
    losses[fold] = Double.isNaN(loss) ? Double.POSITIVE_INFINITY : loss;
    endings[fold] = ending;
    waiting.put(fold, fit);
    for (Coefficients next; (next = waiting.remove(added)) != null; added++) {
      if (added == 0) {
        slopes = new double[next.outputs()][next.slopes(0).length];
        intercepts = new double[next.intercepts().length];
      }
      for (int c = 0; c < slopes.length; c++) {
        Vectors.axpy(1.0 / losses.length, next.slopes(c), slopes[c]);
      }
      Vectors.axpy(1.0 / losses.length, next.intercepts(), intercepts);
    }
  }

  double loss(int fold) {
    return losses[fold];
  }

  /** Returns how each fold's solve ended. */
  public List<Status> endings() {
    return Arrays.asList(endings);
  }

  /** Returns the mean of the folds' fits. */
  public Coefficients meanFit() {
    return new Coefficients(slopes, intercepts);
  }
}
