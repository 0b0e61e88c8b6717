package io.github.hessketch.data.internal;

/** What a file's column may be used for. */
public enum ColumnRole {
  FEATURES("--columns"),
  TARGETS("--target"),
  WEIGHTS("--weights"),
  OFFSET("--offset"),
  EXPOSURE("--exposure"),
  /** The names of the rows. */
  KEYS("--row-key"),
  /** The names of the groups of rows that are held out together. */
  GROUPS("--fold-column"),
  /** The only values that may be infinite. */
  BOUNDS("--lower or --upper");

  private final String option;

  ColumnRole(String option) {
    this.option = option;
  }

  /** Whether such a column names rows, so that its cells are read as words. */
  public boolean namesRows() {
    return this == KEYS || this == GROUPS;
  }

  /** The option that names such columns. */
  public String option() {
    return option;
  }
}
