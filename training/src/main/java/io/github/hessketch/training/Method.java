package io.github.hessketch.training;

/** A way to learn a sketch. Each gives one nonzero to a column. */
public enum Method {
  /** Random buckets, with values learned by gradient descent. */
  VALUES("values"),

  /** The rows that are most often heavy get buckets of their own; the rest are random. */
  HEAVY("heavy"),

  /** {@link #HEAVY}, then learned values. */
  HEAVY_VALUES("heavy+values"),

  /** Learns candidate rows; in each solve, those of the largest norm get buckets of their own. */
  HEAVY_BY_NORM("heavy-by-norm"),

  /** Learns each row's bucket and sign. */
  PLACED("placed"),

  /** {@link #PLACED}, then learned values. */
  PLACED_VALUES("placed+values"),

  /** Tries the others, except {@link #HEAVY_BY_NORM}, and keeps the best on validation problems. */
  AUTO("auto"),

  /**
   * Rows that were alike share a bucket, which holds their mean. It suits features computed from
   * the same observations, where rows stay alike.
   */
  CLUSTERED("clustered"),

  /** {@link #CLUSTERED}, then learned values. */
  CLUSTERED_VALUES("clustered+values");

  private final String label;

  Method(String label) {
    this.label = label;
  }

  /** Returns the name on the command line and in a sketch file, such as "heavy+values". */
  @Override
  public String toString() {
    return label;
  }
}
