package io.github.hessketch.inference.internal.penalty;

import io.github.hessketch.inference.internal.Roundoff;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Solves one output's subproblem on a {@link Polyhedron} exactly, by a primal active-set method. It
 * moves towards the minimiser of a {@link Face}, and deactivates a variable that reaches 0 or a
 * bound on the way. At the minimiser it activates the variable that most violates optimality.
 */
final class ActiveSet {
  /** A violation within this multiple of its estimated error may have either sign. */
  private static final double DOUBT = 16;

  private final Face face;
  private final Polyhedron terms;
  private final int slack;
  private final double[] origin;
  private final double[] originalDescent;
  private final double[] point;

  /** The point less the origin, summed apart so that a short step keeps all its digits. */
  private final double[] offset;

  /** Variables whose violation proved to be rounding. They stay inactive until another leaves. */
  private final boolean[] excluded;

  /** The length of all moves, in scaled variables. Their images are rounded at this size. */
  private double travelled;

  /** The length of those images, which sets the rounding of the descent. It may be κ times less. */
  private double imaged;

  private boolean finished;
  private double resolution = Double.NaN;

  ActiveSet(Face face, Polyhedron terms, double[] x) {
    this.face = face;
    this.terms = terms;
    slack = face.slack;
    origin = Arrays.copyOf(x, slack + 1);
    originalDescent = face.descent.clone();
    point = origin.clone();
    offset = new double[slack + 1];
    excluded = new boolean[slack + 1];
  }

  double[] solve() {
    double[] x = Arrays.copyOf(origin, slack);
    start(terms.feasible(CoordinateDescent.approach(face, terms, x)));
    int freed = Face.NONE;
    // Each variable usually changes once or twice, so this many moves mean a cycle.
    for (int moves = 30 * slack + 200; moves > 0 && !finished; moves--) {
      Threads.checkInterrupt();
      if (walk(freed)) {
        freed = mostViolating();
        finished = freed == Face.NONE;
        if (!finished) {
          free(freed);
        }
      } else {
        freed = Face.NONE;
      }
    }
    return settled();
  }

  private void start(double[] first) {
    double[] jump = new double[slack];
    for (int j = 0; j < slack; j++) {
      point[j] = first[j];
      offset[j] = first[j] - origin[j];
      jump[j] = offset[j] * face.scales[j];
    }
    travelled = Vectors.norm(jump);
    if (travelled > 0) {
      descend(1, face.columns.times(jump));
    }
    double left = terms.budget - terms.used(first);
    point[slack] = left > Roundoff.ARITHMETIC * terms.budget ? Math.min(left, upper(slack)) : 0;
    origin[slack] = point[slack];
    Arrays.setAll(face.sides, j -> Math.signum(point[j]));
    for (int p = face.columns.size() - 1; p >= 0; p--) {
      if (!between(face.columns.variable(p))) {
        face.deactivate(face.columns.variable(p));
      }
    }
    if (between(slack)) {
      face.activate(slack);
    }
    face.columns.addInBulk(
        IntStream.range(0, slack).filter(j -> between(j) && !face.active(j)).toArray());
    for (int j = 0; j < slack; j++) {
      if (between(j) && !face.active(j)) {
        Threads.checkInterrupt();
        face.activate(j);
      }
    }
  }

  private double lower(int j) {
    return j < slack ? terms.lower(j) : 0;
  }

  private double upper(int j) {
    if (j < slack) {
      return terms.upper(j);
    }
    return terms.equality || Double.isInfinite(terms.budget) ? 0 : Double.POSITIVE_INFINITY;
  }

  private boolean kinked(int j) {
    return face.weights[j] > 0 || face.costs[j] > 0;
  }

  /** Returns whether a variable is at neither a bound nor a kink. */
  private boolean between(int j) {
    return lower(j) < point[j] && point[j] < upper(j) && !(kinked(j) && point[j] == 0);
  }

  /** Returns where an active variable must stop if it goes this way. */
  private double end(int j, double way) {
    if (kinked(j) && face.sides[j] * way < 0) {
      return Math.max(lower(j), Math.min(upper(j), 0));
    }
    return way > 0 ? upper(j) : lower(j);
  }

  /** Moves towards the face's minimiser, and returns whether it arrived. */
  private boolean walk(int justFreed) {
    double[] image = face.stepImage();
    double[] direction = face.unwhiten(image);
    face.balance(direction);
    int blocking = firstToStop(direction, 1);
    double length = blocking == Face.NONE ? 1 : distance(blocking, direction);
    descend(length, image);
    move(length, direction, blocking);
    if (blocking != Face.NONE && blocking == justFreed && length == 0) {
      excluded[blocking] = true;
    }
    return blocking == Face.NONE;
  }

  private void descend(double length, double[] image) {
    face.columns.addTransposed(-length, image, face.descent);
    imaged += length * Vectors.norm(image);
  }

  private int firstToStop(double[] direction, double within) {
    int first = Face.NONE;
    double nearest = within;
    for (int j = 0; j <= slack; j++) {
      if (direction[j] != 0 && distance(j, direction) < nearest) {
        nearest = distance(j, direction);
        first = j;
      }
    }
    return first;
  }

  private double distance(int j, double[] direction) {
    double way = end(j, direction[j]) - origin[j] - offset[j];
    return Math.max(0, way * face.scales[j] / direction[j]);
  }

  private void move(double length, double[] direction, int blocking) {
    for (int j = 0; j <= slack; j++) {
      if (direction[j] != 0 && length > 0) {
        offset[j] += length * direction[j] / face.scales[j];
        point[j] = Math.max(end(j, -1), Math.min(end(j, 1), origin[j] + offset[j]));
      }
    }
    travelled += length * Vectors.norm(Arrays.copyOf(direction, slack));
    if (blocking != Face.NONE) {
      point[blocking] = end(blocking, direction[blocking]);
      offset[blocking] = point[blocking] - origin[blocking];
      if (face.active(blocking)) {
        face.deactivate(blocking);
      }
      if (length > 0) {
        Arrays.fill(excluded, false);
      }
    }
  }

  /** Returns the sign that an inactive variable has once it has gone this way. */
  private double side(int j, double way) {
    return point[j] == 0 ? way : Math.signum(point[j]);
  }

  /** Returns the rate at which the Lagrangian falls as an inactive variable goes this way. */
  private double gain(int j, double way) {
    return (way > 0 ? point[j] < upper(j) : point[j] > lower(j))
        ? way * face.reduced(j, side(j, way))
        : Double.NEGATIVE_INFINITY;
  }

  private double bestWay(int j) {
    return gain(j, 1) >= gain(j, -1) ? 1 : -1;
  }

  /** Returns the rounding in a variable's gain. */
  private double noise(int j) {
    double terms =
        Math.abs(originalDescent[j])
            + Math.abs(face.weights[j] - Math.abs(face.tilts[j]) + face.multiplier * face.costs[j]);
    return j == slack ? 0 : Rounding.OF_ENTRY * terms + Rounding.ofSum(slack) * imaged;
  }

  private int mostViolating() {
    if (!face.active(slack) && !excluded[slack] && gain(slack, bestWay(slack)) > 0) {
      return slack;
    }
    int best = Face.NONE;
    double worst = 0;
    for (int p = face.columns.size(); p < slack; p++) {
      int j = face.columns.variable(p);
      double violation = gain(j, bestWay(j));
      if (violation > worst && violation > noise(j) && !excluded[j] && !face.active(j)) {
        best = j;
        worst = violation;
      }
    }
    return best;
  }

  /**
   * Activates a variable. A dependent one replaces another if the same fit then has less penalty.
   */
  private void free(int j) {
    double way = bestWay(j);
    face.sides[j] = side(j, way);
    if (face.activate(j)) {
      return;
    }
    double[] direction = Vectors.times(way, face.flatDirection(j));
    int blocking = firstToStop(direction, Double.POSITIVE_INFINITY);
    if (blocking == Face.NONE || !(face.slope(face.weights, direction) < 0)) {
      excluded[j] = true;
      return;
    }
    move(distance(blocking, direction), direction, blocking);
    if (blocking != j && !face.activate(j)) {
      excluded[j] = true;
    }
  }

  /** Returns the point, after the costliest variable has made up the budget's rounding. */
  private double[] settled() {
    double[] u = Arrays.copyOf(point, slack);
    if (face.binds()) {
      int j = face.costliest();
      double mended = u[j] + face.sides[j] * (terms.budget - terms.used(u)) / terms.cost(j);
      u[j] = between(j) ? Math.max(end(j, -1), Math.min(end(j, 1), mended)) : u[j];
    }
    finished &= Vectors.finite(u);
    return finished ? terms.feasible(u) : Arrays.copyOf(origin, slack);
  }

  /**
   * Bounds ‖R(u − u*)‖. By strong convexity that is at most the whitened residual of optimality on
   * any face that holds both points, so variables that might move at u* join the face first.
   */
  double resolution() {
    if (Double.isNaN(resolution)) {
      resolution = finished ? Rounding.orInfinite(widenedError()) : Double.POSITIVE_INFINITY;
    }
    return resolution;
  }

  private double widenedError() {
    double error = faceError();
    double unseen = 0;
    boolean widened = false;
    for (int j = slack; j >= 0; j--) {
      double way = bestWay(j);
      double gain = gain(j, way);
      boolean doubtful = gain > (j == slack ? 0 : -DOUBT * (noise(j) + error));
      if (doubtful && !face.active(j)) {
        face.sides[j] = side(j, way);
        face.descent[j] -= way * Math.min(0, gain);
        if (face.activate(j)) {
          widened = true;
        } else if (gain > 0) {
          unseen = Math.hypot(unseen, gain / Vectors.norm(face.flatDirection(j)));
        }
      }
    }
    return Math.max(error, widened ? faceError() : 0) + unseen;
  }

  private double faceError() {
    double unsolved = Vectors.norm(face.stepImage());
    double[] noise = new double[slack + 1];
    Arrays.setAll(noise, this::noise);
    double[] normal = face.binds() ? face.normal() : null;
    double amplified =
        Rounding.amplified(
            noise,
            gradient -> {
              double[] image = face.columns.whiten(gradient);
              if (normal != null) {
                Face.removeAlong(normal, image);
              }
              return image;
            },
            face::unwhiten);
    return unsolved + amplified + Rounding.ofSum(slack) * travelled + face.dependentResidual();
  }
}
