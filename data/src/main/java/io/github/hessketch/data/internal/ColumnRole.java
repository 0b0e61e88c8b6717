package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.TableSchema;
import org.jspecify.annotations.Nullable;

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

  /** Whether such a value has no effect in a row of weight 0. */
  public boolean isIdleWithoutWeight() {
    return this == TARGETS || this == OFFSET || this == EXPOSURE;
  }

  /** What a schema calls such a column of numbers, if it records it. */
  public TableSchema.@Nullable Kind kind() {
    return switch (this) {
      case FEATURES -> TableSchema.Kind.NUMBER;
      case TARGETS -> TableSchema.Kind.TARGET;
      case WEIGHTS -> TableSchema.Kind.WEIGHT;
      case OFFSET -> TableSchema.Kind.OFFSET;
      case EXPOSURE -> TableSchema.Kind.EXPOSURE;
      default -> null;
    };
  }

  /** The option that names such columns. */
  public String option() {
    return option;
  }
}
