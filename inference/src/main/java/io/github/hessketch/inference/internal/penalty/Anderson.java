package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Anderson acceleration of a fixed-point iteration s ← s + f(s): extrapolates from recent steps.
 */
final class Anderson {
  private final int memory;

  /** An orthonormal basis of the changes in f, and the changes in s + f that go with each. */
  private final List<double[]> basis = new ArrayList<>();

  private final List<double[]> moves = new ArrayList<>();
  private double @Nullable [] lastResidual;
  private double[] lastImage = {};

  Anderson(int memory) {
    this.memory = memory;
  }

  /** Forgets all steps, as after a change to f. */
  void reset() {
    basis.clear();
    moves.clear();
    lastResidual = null;
  }

  /** Returns whether {@link #next} has just returned more than the plain step. */
  boolean extrapolated() {
    return !basis.isEmpty();
  }

  /** Returns the next s: the mix of recent images whose residuals cancel best. */
  double[] next(double[] state, double[] residual) {
    double[] image = Vectors.plus(state, 1, residual);
    if (basis.size() == memory) {
      basis.clear();
      moves.clear();
    }
    if (lastResidual != null) {
      remember(Vectors.plus(residual, -1, lastResidual), Vectors.plus(image, -1, lastImage));
    }
    lastResidual = residual;
    lastImage = image;
    double[] next = image.clone();
    for (int i = 0; i < basis.size(); i++) {
      Vectors.axpy(-Vectors.dot(basis.get(i), residual), moves.get(i), next);
    }
    return next;
  }

  private void remember(double[] change, double[] move) {
    double before = Vectors.norm(change);
    for (int i = 0; i < basis.size(); i++) {
      double share = Vectors.dot(basis.get(i), change);
      Vectors.axpy(-share, basis.get(i), change);
      Vectors.axpy(-share, moves.get(i), move);
    }
    double after = Vectors.norm(change);
    // A change that is nearly in the span of the others has too few correct digits left.
    if (after > Math.sqrt(Roundoff.CANCELLED) * before) {
      basis.add(Vectors.times(1 / after, change));
      moves.add(Vectors.times(1 / after, move));
    }
  }
}
