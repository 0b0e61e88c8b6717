package io.github.hessketch.data;

import io.github.hessketch.linalg.InvalidInputException;
import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file. What is not set is detected, and a file that could be read in two ways is
 * refused with a message that names the command-line option: {@code --skip-lines} is {@link
 * Builder#skipLines} here. Immutable.
 */
public final class ReadOptions {
  /** The delimiter that stands for any run of spaces and tabs. */
  static final char SPACES = ' ';

  private static final ReadOptions DEFAULTS = builder().build();

  final @Nullable FileFormat format;
  final @Nullable Character delimiter;
  final @Nullable Character decimal;
  final @Nullable Charset encoding;
  final @Nullable Boolean header;
  final int skipLines;
  final @Nullable Integer width;
  final boolean zeroBased;
  final boolean dropMissing;
  final boolean transpose;
  final @Nullable String columns;
  final @Nullable String target;

  /** Whether the file holds targets or weights, and so most likely one column. */
  final boolean isCompanion;

  private ReadOptions(Builder builder) {
    format = builder.format;
    delimiter = builder.delimiter;
    decimal = builder.decimal;
    encoding = builder.encoding;
    header = builder.header;
    skipLines = builder.skipLines;
    width = builder.width;
    zeroBased = builder.zeroBased;
    dropMissing = builder.dropMissing;
    transpose = builder.transpose;
    columns = builder.columns;
    target = builder.target;
    isCompanion = builder.isCompanion;
  }

  /** Returns the options that detect everything and keep every column of numbers. */
  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Returns a builder that starts from the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that starts from these options. */
  public Builder toBuilder() {
    Builder builder = dialect();
    builder.format = format;
    builder.skipLines = skipLines;
    builder.width = width;
    builder.zeroBased = zeroBased;
    builder.transpose = transpose;
    builder.columns = columns;
    builder.target = target;
    return builder;
  }

  /** The options that also hold for the files of targets and weights. */
  ReadOptions forCompanions() {
    Builder builder = dialect();
    builder.isCompanion = true;
    return builder.build();
  }

  private Builder dialect() {
    Builder builder = new Builder();
    builder.delimiter = delimiter;
    builder.decimal = decimal;
    builder.encoding = encoding;
    builder.header = header;
    builder.dropMissing = dropMissing;
    return builder;
  }

  /** Collects options, and checks each as it is set. */
  public static final class Builder {
    private @Nullable FileFormat format;
    private @Nullable Character delimiter;
    private @Nullable Character decimal;
    private @Nullable Charset encoding;
    private @Nullable Boolean header;
    private int skipLines;
    private @Nullable Integer width;
    private boolean zeroBased;
    private boolean dropMissing;
    private boolean transpose;
    private @Nullable String columns;
    private @Nullable String target;

    private boolean isCompanion;

    private Builder() {}

    /** Sets the format, whatever the file is called. */
    public Builder format(FileFormat format) {
      this.format = format;
      return this;
    }

    /** Sets what separates a table's cells: one character, or comma, semicolon, tab or space. */
    public Builder delimiter(String delimiter) {
      this.delimiter =
          switch (delimiter.toLowerCase(Locale.ROOT)) {
            case "comma" -> ',';
            case "semicolon" -> ';';
            case "tab", "\\t" -> '\t';
            case "space", "spaces" -> SPACES;
            default -> oneCharacter(delimiter);
          };
      return this;
    }

    private static char oneCharacter(String text) {
      if (text.length() != 1 || "0123456789.+-eE\"\r\n".contains(text)) {
        throw new InvalidInputException(
            "--delimiter must be comma, semicolon, tab, space, or one character that is no part of"
                + " a number; found "
                + Messages.quote(text));
      }
      return text.charAt(0);
    }

    /** Sets a table's decimal mark: point or comma, as a word or as the character. */
    public Builder decimal(String mark) {
      decimal =
          switch (mark.toLowerCase(Locale.ROOT)) {
            case "point", "dot", "." -> '.';
            case "comma", "," -> ',';
            default ->
                throw new InvalidInputException(
                    "--decimal must be point or comma, not " + Messages.quote(mark));
          };
      return this;
    }

    /** Sets the character set of a text file that has no byte-order mark. */
    public Builder encoding(String name) {
      try {
        encoding = Charset.forName(name.strip());
      } catch (IllegalArgumentException e) {
        throw new InvalidInputException(
            "--encoding " + Messages.quote(name) + " is not known; try utf-8 or windows-1252", e);
      }
      return this;
    }

    /** Says whether a table has a row of column names. */
    public Builder header(boolean header) {
      this.header = header;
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
      this.columns = notBlank("--columns", columns);
      return this;
    }

    /** Takes these columns, written as for {@link #columns}, out of the matrix as its targets. */
    public Builder target(String target) {
      this.target = notBlank("--target", target);
      return this;
    }

    private static String notBlank(String option, String value) {
      if (value.isBlank()) {
        throw new InvalidInputException(option + " needs a column's name or number");
      }
      return value;
    }

    /** Returns the options. */
    public ReadOptions build() {
      return new ReadOptions(this);
    }
  }
}
