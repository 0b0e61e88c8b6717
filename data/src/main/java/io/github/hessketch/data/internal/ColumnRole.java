package io.github.hessketch.data.internal;

/** What a file's column may be used for. */
public enum ColumnRole {
  FEATURES("--columns"),
  TARGETS("--target"),
  WEIGHTS("--weights"),
  OFFSET("--offset"),
  /** The only values that may be infinite. */
  BOUNDS("--lower or --upper");

  private final String option;

  ColumnRole(String option) {
    this.option = option;
  }

  /** The option that names such columns. */
  public String option() {
    return option;
  }
}
