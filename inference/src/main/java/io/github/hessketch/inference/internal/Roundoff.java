package io.github.hessketch.inference.internal;

import io.github.hessketch.linalg.internal.factor.Triangles;
import io.github.hessketch.linalg.internal.kernel.Vectors;

/** The solver's questions about rounding, with one constant for each. ε is 2⁻⁵², about 2.2e-16. */
public final class Roundoff {
  /**
   * How wrong is a computed number, as a share of its terms' absolute sum? Each operation adds up
   * to ε/2, so 8ε covers a formula of 16 operations, or a sum of some hundred terms whose errors
   * have random signs.
   */
  public static final double ARITHMETIC = 8 * Vectors.EPSILON;

  /**
   * Have some terms cancelled exactly? A factorisation's rounding leaves a few hundred ε of them,
   * and so it calls columns dependent at this share, 1e-13.
   */
  public static final double CANCELLED = Triangles.CUTOFF;

  /**
   * Is a part lost in its total? Ten times {@link #CANCELLED}, so that whatever a factorisation has
   * dropped passes this test with room to spare.
   */
  public static final double NEGLIGIBLE = 10 * CANCELLED;

  /**
   * Has the objective really changed, as a share of its terms' absolute sum? A prediction is wrong
   * by up to κε of its size, where κ is the condition number. This covers κ up to 4e6, and a worse
   * problem is finished by passes in twice the precision.
   */
  public static final double VISIBLE = 1e-9;

  /** Is a result that rounding limits still an answer? Not with fewer than three digits. */
  public static final double COARSEST = 1e-3;

  /** Has an iteration diverged? After growth by 1/ε², even a precise pass has lost the start. */
  public static final double DIVERGED = 1 / (Vectors.EPSILON * Vectors.EPSILON);

  private Roundoff() {}

  /** Returns whether a change in an objective whose terms have this size is more than rounding. */
  public static boolean visible(double change, double magnitude) {
    return !(Math.abs(change) <= VISIBLE * magnitude);
  }
}
