package io.github.hessketch.data;

/** How the sizes of a synthetic family's rows are spread. A row keeps its size in every problem. */
public enum RowScales {
  /** Pareto with tail index 1: a few rows carry most of the leverage, which a sketch can learn. */
  HEAVY_TAILED,
  /** All equal, so that there is nothing to learn. */
  UNIFORM
}
