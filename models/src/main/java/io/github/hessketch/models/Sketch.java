package io.github.hessketch.models;

import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.internal.Embedding;
import org.ejml.data.DMatrixRMaj;

/**
 * A short, wide matrix S for which SA stands in for A. It has one S for each round, counted from 0.
 * Sketches are immutable. The implementations are {@link RandomSketch} and {@link LearnedSketch};
 * others are not supported.
 */
public interface Sketch {
  /** Returns "learned", "countsketch", "sjlt", "gaussian" or "leverage". */
  String name();

  /** Returns SA. */
  default DMatrixRMaj apply(TallMatrix a, int round) {
    return embedding(a.rows(), a.columns(), round).apply(a.source(), Threads.available());
  }

  /** Returns one round's S. For Hessketch's own modules: it may change in any release. */
  Embedding embedding(long rows, int columns, int round);
}
