package io.github.hessketch.cli.internal.option;

import io.github.hessketch.data.FileFormat;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.linalg.InvalidInputException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle how an input file is read. */
public final class ReadingOptions {
  public static final String HEADING = "%nReading (detected unless given):%n";

  enum Missing {
    REFUSE,
    DROP
  }

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      description = "Columns to use: names, numbers from 1, or ranges (3-7, 12-, a..c).")
  @Nullable String columns;

  @Option(names = "--transpose", description = "Swap rows and columns before selecting any.")
  boolean transpose;

  @Option(
      names = "--missing",
      paramLabel = "WHAT",
      description = "refuse (default) or drop rows that have a missing value.")
  Missing missing = Missing.REFUSE;

  @Option(
      names = "--missing-values",
      paramLabel = "LIST",
      description =
          "What marks a missing value, in place of NA and the like. An empty cell always does.")
  @Nullable String missingValues;

  @Option(names = "--format", paramLabel = "NAME", description = "npy, npz, mtx, libsvm or csv.")
  @Nullable String format;

  @Option(
      names = "--delimiter",
      paramLabel = "D",
      description = "A table's separator: comma, semicolon, tab, space or one character.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "A table's decimal mark: point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A table's encoding, such as UTF-8 or windows-1252.")
  @Nullable String encoding;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether a table's first row holds names.")
  @Nullable Boolean header;

  @Option(
      names = "--header-rows",
      paramLabel = "N",
      description = "How many rows a table's header has.")
  @Nullable Integer headerRows;

  @Option(
      names = "--ignore-index",
      description = "Pair the files' rows by position, whatever their index.")
  boolean ignoreIndex;

  @Option(names = "--skip-lines", paramLabel = "N", description = "Lines to skip above a table.")
  @Nullable Integer skipLines;

  @Option(names = "--width", paramLabel = "D", description = "A LIBSVM file's number of columns.")
  @Nullable Integer width;

  @Option(names = "--zero-based", description = "A LIBSVM file counts its columns from 0.")
  boolean zeroBased;

  private @Nullable Integer threads;

  /** Lets the command's {@code --threads}, if it is given, hold for reading too. */
  public ReadingOptions onThreads(@Nullable Integer count) {
    threads = count;
    return this;
  }

  public boolean dropsMissing() {
    return missing == Missing.DROP;
  }

  public ReadOptions.Builder builder() {
    ReadOptions.Builder builder =
        ReadOptions.builder()
            .transpose(transpose)
            .dropMissing(dropsMissing())
            .ignoreIndex(ignoreIndex)
            .zeroBased(zeroBased);
    Optional.ofNullable(columns).ifPresent(builder::columns);
    Optional.ofNullable(missingValues)
        .map(list -> List.of(list.split(",", -1)))
        .ifPresent(builder::missingValues);
    Optional.ofNullable(format).map(ReadingOptions::formatNamed).ifPresent(builder::format);
    Optional.ofNullable(delimiter)
        .map(ReadingOptions::delimiterNamed)
        .ifPresent(builder::delimiter);
    Optional.ofNullable(decimal).map(ReadingOptions::markNamed).ifPresent(builder::decimal);
    Optional.ofNullable(encoding).map(ReadingOptions::charsetNamed).ifPresent(builder::encoding);
    Optional.ofNullable(header).ifPresent(builder::header);
    Optional.ofNullable(headerRows).ifPresent(builder::headerRows);
    Optional.ofNullable(skipLines).ifPresent(builder::skipLines);
    Optional.ofNullable(width).ifPresent(builder::width);
    Optional.ofNullable(threads).ifPresent(builder::threads);
    return builder;
  }

  private static FileFormat formatNamed(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "npy" -> FileFormat.NPY;
      case "npz" -> FileFormat.NPZ;
      case "mtx" -> FileFormat.MATRIX_MARKET;
      case "libsvm" -> FileFormat.LIBSVM;
      case "csv", "tsv" -> FileFormat.TABLE;
      default -> throw refusal("--format", "npy, npz, mtx, libsvm or csv", name);
    };
  }

  private static char delimiterNamed(String name) {
    if (name.length() == 1) {
      return name.charAt(0);
    }
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space", "spaces" -> ' ';
      default ->
          throw refusal("--delimiter", "comma, semicolon, tab, space or one character", name);
    };
  }

  private static char markNamed(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "point", "dot", "." -> '.';
      case "comma", "," -> ',';
      default -> throw refusal("--decimal", "point or comma", name);
    };
  }

  private static Charset charsetNamed(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw refusal("--encoding", "a character set such as utf-8 or windows-1252", name);
    }
  }

  private static InvalidInputException refusal(String option, String choices, String found) {
    return new InvalidInputException(option + " must be " + choices + ", not \"" + found + '"');
  }
}
