package io.github.hessketch.linalg.internal.factor;

/** An R of shape rank x d, known by its solves. */
public interface Factor {
  /** Returns the numerical rank. */
  int rank();

  /** Returns d. */
  int columns();

  /** Estimates by how much R⁻ᵀ can magnify a gradient whose entries are the columns' lengths. */
  double condition();

  /** Returns a column's length. */
  double scale(int column);

  /** Returns y with R'y = g, of length {@link #rank}. */
  double[] whiten(double[] g);

  /** Returns the shortest x with Rx = y. */
  double[] unwhiten(double[] y);

  /** Returns the size of Ax if nothing cancelled. */
  double scaledNorm(double[] x);
}
