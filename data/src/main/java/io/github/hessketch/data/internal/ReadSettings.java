package io.github.hessketch.data.internal;

import io.github.hessketch.data.FileFormat;
import io.github.hessketch.linalg.TableSchema;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the readers take from {@code ReadOptions}. Null stands for what is to be detected.
 *
 * @param format the file's format
 * @param style how text is written, which holds for all files of a problem
 * @param skipLines the lines to pass over at the top of a table
 * @param width the columns of a LIBSVM file
 * @param zeroBased whether a LIBSVM file counts its columns from 0
 * @param dropMissing whether a missing value is read as NaN, for its row to be dropped
 * @param transpose whether the file's rows are read as columns
 * @param request the columns that are wanted
 * @param role what the file as a whole is read for
 */
public record ReadSettings(
    @Nullable FileFormat format,
    TextStyle style,
    int skipLines,
    @Nullable Integer width,
    boolean zeroBased,
    boolean dropMissing,
    boolean transpose,
    ColumnRequest request,
    ColumnRole role) {
  /** The delimiter that stands for any run of spaces and tabs. */
  public static final char SPACES = ' ';

  /** Detects everything, and keeps every column of numbers. */
  public static final ReadSettings DEFAULTS =
      new ReadSettings(
          null,
          TextStyle.DETECTED,
          0,
          null,
          false,
          false,
          false,
          ColumnRequest.ALL,
          ColumnRole.FEATURES);

  public ReadSettings with(ColumnRequest columns) {
    TableSchema fitted = columns.model() == null ? null : columns.model().schema();
    return new ReadSettings(
        format,
        fitted == null ? style : style.orAsIn(fitted),
        skipLines,
        width,
        zeroBased,
        dropMissing,
        transpose,
        columns,
        role);
  }

  /** How the file of the fit was laid out, if these are new rows for a model that knows. */
  public @Nullable TableSchema schema() {
    return request.model() == null ? null : request.model().schema();
  }

  /** The settings for a file that holds just the targets, the weights or the offset. */
  public ReadSettings forCompanion(ColumnRole role) {
    ColumnRequest all =
        new ColumnRequest(
            Map.of(),
            null,
            role == ColumnRole.TARGETS && request.twoLabels(),
            request.weighted(),
            null);
    return new ReadSettings(null, style, 0, null, false, dropMissing, false, all, role);
  }

  /** Whether the file has a value for each row of another, and so most likely one column. */
  public boolean isCompanion() {
    return role != ColumnRole.FEATURES && role != ColumnRole.BOUNDS;
  }

  /** Whether columns are named as the targets. */
  public boolean hasTarget() {
    return request.lists().containsKey(ColumnRole.TARGETS);
  }
}
