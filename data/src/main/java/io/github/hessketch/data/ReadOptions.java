package io.github.hessketch.data;

import io.github.hessketch.data.internal.ColumnRequest;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.TextStyle;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Threads;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file. What is not set is detected, and a file that could be read in two ways is
 * refused with a message that names the command-line option: {@code --skip-lines} is {@link
 * Builder#skipLines} here. Immutable.
 */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = builder().build();

  final ReadSettings settings;

  private ReadOptions(ReadSettings settings) {
    this.settings = settings;
  }

  /** Returns the options that detect everything and keep every column of numbers. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Returns a builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Collects options, and checks each as it is set. */
  public static final class Builder {
    private @Nullable FileFormat format;
    private @Nullable Character delimiter;
    private @Nullable Character decimal;
    private @Nullable Charset encoding;
    private @Nullable Boolean header;
    private int headerRows;
    private boolean ignoreIndex;
    private int skipLines;
    private @Nullable Integer width;
    private boolean zeroBased;
    private boolean dropMissing;
    private boolean transpose;
    private @Nullable String columns;
    private @Nullable String target;
    private @Nullable String rowKey;
    private @Nullable List<String> missingValues;
    private int threads = Threads.available();

    private Builder() {}

    /** Sets the format, whatever the file is called. */
    public Builder format(FileFormat format) {
      this.format = Objects.requireNonNull(format);
      return this;
    }

    /** Sets what separates a table's cells. A space stands for any run of spaces and tabs. */
    public Builder delimiter(char delimiter) {
      if ("0123456789.+-eE\"\r\n".indexOf(delimiter) >= 0) {
        throw new InvalidInputException(
            "--delimiter cannot be a part of a number, a quote or a line end; found "
                + Messages.quote(String.valueOf(delimiter)));
      }
      this.delimiter = delimiter;
      return this;
    }

    /** Sets a table's decimal mark, a point or a comma. */
    public Builder decimal(char mark) {
      if (mark != '.' && mark != ',') {
        throw new InvalidInputException(
            "--decimal must be a point or a comma, not " + Messages.quote(String.valueOf(mark)));
      }
      decimal = mark;
      return this;
    }

    /** Sets the character set of a text file that has no byte-order mark. */
    public Builder encoding(Charset encoding) {
      this.encoding = Objects.requireNonNull(encoding);
      return this;
    }

    /** Says whether a table has a row of column names. */
    public Builder header(boolean header) {
      this.header = header;
      return this;
    }

    /** Says how many rows a table's header has, where one below the names could also be data. */
    public Builder headerRows(int rows) {
      if (rows < 1) {
        throw new InvalidInputException("--header-rows must be at least 1; found " + rows);
      }
      headerRows = rows;
      return this;
    }

    /** Pairs the rows of several tables by position, even if their indexes disagree. */
    public Builder ignoreIndex(boolean ignore) {
      ignoreIndex = ignore;
      return this;
    }

    /** Skips this many lines at the top of a table. */
    public Builder skipLines(int lines) {
      if (lines < 0) {
        throw new InvalidInputException("--skip-lines must not be negative; found " + lines);
      }
      skipLines = lines;
      return this;
    }

    /** States the number of columns of a LIBSVM file; otherwise its largest index gives it. */
    public Builder width(int columns) {
      if (columns < 1 || columns > Limits.COLUMNS) {
        throw new InvalidInputException(
            "--width must be from 1 to " + Limits.COLUMNS + "; found " + columns);
      }
      width = columns;
      return this;
    }

    /** Says that a LIBSVM file counts its columns from 0. */
    public Builder zeroBased(boolean zeroBased) {
      this.zeroBased = zeroBased;
      return this;
    }

    /** Drops the rows that have a missing value, which otherwise is an error. */
    public Builder dropMissing(boolean drop) {
      dropMissing = drop;
      return this;
    }

    /**
     * Sets what marks a missing value in a table, in place of the usual markers such as {@code NA}.
     * Case matters, and an empty cell is always missing.
     */
    public Builder missingValues(List<String> markers) {
      missingValues =
          markers.stream().map(String::strip).filter(marker -> !marker.isEmpty()).toList();
      return this;
    }

    /**
     * Sets how many threads read a table; by default, one for each core. The result is the same.
     */
    public Builder threads(int count) {
      if (count < 1) {
        throw new InvalidInputException("--threads must be at least 1; found " + count);
      }
      threads = count;
      return this;
    }

    /** Reads the file's rows as columns, before {@link #columns} and {@link #target} apply. */
    public Builder transpose(boolean transpose) {
      this.transpose = transpose;
      return this;
    }

    /**
     * Keeps only these columns, in this order: names, numbers from 1, and ranges such as {@code
     * 3-7}, {@code 12-} or {@code first..last}, with commas between them.
     */
    public Builder columns(String columns) {
      this.columns = ColumnRequest.checked("--columns", columns);
      return this;
    }

    /** Takes these columns, written as for {@link #columns}, out of the matrix as its targets. */
    public Builder target(String target) {
      this.target = ColumnRequest.checked("--target", target);
      return this;
    }

    /**
     * Takes the column with this name or number out of the matrix as the names of its rows. They
     * are kept as they are written, except that {@code 3.0} is {@code 3}.
     */
    public Builder rowKey(String column) {
      rowKey = ColumnRequest.checked("--row-key", column);
      return this;
    }

    /** Returns the options. */
    public ReadOptions build() {
      if (headerRows > 0 && Objects.equals(header, false)) {
        throw new InvalidInputException("--header-rows does not go with --no-header");
      }
      TextStyle style =
          new TextStyle(
              delimiter,
              decimal,
              encoding,
              headerRows > 0 ? Boolean.TRUE : header,
              headerRows,
              ignoreIndex,
              missingValues,
              threads);
      ColumnRequest request =
          ColumnRequest.ALL
              .with(ColumnRole.FEATURES, columns)
              .with(ColumnRole.TARGETS, target)
              .with(ColumnRole.KEYS, rowKey);
      return new ReadOptions(
          new ReadSettings(
              format,
              style,
              skipLines,
              width,
              zeroBased,
              dropMissing,
              transpose,
              request,
              ColumnRole.FEATURES));
    }
  }
}
