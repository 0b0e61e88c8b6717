package io.github.hessketch.inference.internal.iteration;

import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Limited-memory BFGS, in coordinates in which the preconditioner is the identity. */
final class Lbfgs {
  /** About as many steps as one factor is used for. */
  private static final int MEMORY = 30;

  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> changes = new ArrayList<>();
  private final List<Double> curvatures = new ArrayList<>();

  void clear() {
    steps.clear();
    changes.clear();
    curvatures.clear();
  }

  /** Takes a step, and the change in the gradient along it. */
  void learn(double[] step, double[] change) {
    double curvature = Vectors.dot(step, change);
    if (!(curvature > 0)) {
      return;
    }
    if (steps.size() == MEMORY) {
      steps.remove(0);
      changes.remove(0);
      curvatures.remove(0);
    }
    steps.add(step);
    changes.add(change);
    curvatures.add(curvature);
  }

  /** Returns a negative gradient times the estimate of the inverse Hessian. */
  double[] improve(double[] descent) {
    int count = steps.size();
    if (count == 0) {
      return descent;
    }
    double[] direction = descent.clone();
    double[] shares = new double[count];
    for (int i = count - 1; i >= 0; i--) {
      shares[i] = Vectors.dot(steps.get(i), direction) / curvatures.get(i);
      Vectors.axpy(-shares[i], changes.get(i), direction);
    }
    double[] last = changes.get(count - 1);
    direction = Vectors.times(curvatures.get(count - 1) / Vectors.dot(last, last), direction);
    for (int i = 0; i < count; i++) {
      Vectors.axpy(
          shares[i] - Vectors.dot(changes.get(i), direction) / curvatures.get(i),
          steps.get(i),
          direction);
    }
    return direction;
  }
}
