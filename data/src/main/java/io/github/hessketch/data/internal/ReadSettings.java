package io.github.hessketch.data.internal;

import io.github.hessketch.data.FileFormat;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the readers take from {@code ReadOptions}. Null stands for what is to be detected.
 *
 * @param format the file's format
 * @param delimiter what separates a table's cells
 * @param decimal a table's decimal mark
 * @param encoding the character set of text without a byte-order mark
 * @param header whether a table has a row of names
 * @param skipLines the lines to pass over at the top of a table
 * @param width the columns of a LIBSVM file
 * @param zeroBased whether a LIBSVM file counts its columns from 0
 * @param dropMissing whether a missing value is read as NaN, for its row to be dropped
 * @param transpose whether the file's rows are read as columns
 * @param columns the columns to keep
 * @param target the columns to take out as targets
 * @param isCompanion whether the file holds targets or weights, and so most likely one column
 */
public record ReadSettings(
    @Nullable FileFormat format,
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    int skipLines,
    @Nullable Integer width,
    boolean zeroBased,
    boolean dropMissing,
    boolean transpose,
    @Nullable String columns,
    @Nullable String target,
    boolean isCompanion) {
  /** The delimiter that stands for any run of spaces and tabs. */
  public static final char SPACES = ' ';

  /** Detects everything, and keeps every column of numbers. */
  public static final ReadSettings DEFAULTS =
      new ReadSettings(
          null, null, null, null, null, 0, null, false, false, false, null, null, false);

  /** The settings that also hold for the files of targets and weights. */
  public ReadSettings forCompanions() {
    return new ReadSettings(
        null,
        delimiter,
        decimal,
        encoding,
        header,
        0,
        null,
        false,
        dropMissing,
        false,
        null,
        null,
        true);
  }
}
