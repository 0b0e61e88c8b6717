package io.github.hessketch.models.internal;

import io.github.hessketch.linalg.internal.RowSource;

/** An embedding that ends in a pass which can add any row of A by itself. */
public interface RowwiseEmbedding extends Embedding {
  /** Returns the pass that sums SA, after any passes that choose S. */
  SketchPass pass(RowSource source, int threads);
}
