package io.github.hessketch.cli;

import io.github.hessketch.data.FileFormat;
import io.github.hessketch.data.ReadOptions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle how an input file is read. */
final class ReadingOptions {
  static final String HEADING = "%nReading (detected unless given):%n";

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

  @Option(names = "--skip-lines", paramLabel = "N", description = "Lines to skip above a table.")
  @Nullable Integer skipLines;

  @Option(names = "--width", paramLabel = "D", description = "A LIBSVM file's number of columns.")
  @Nullable Integer width;

  @Option(names = "--zero-based", description = "A LIBSVM file counts its columns from 0.")
  boolean zeroBased;

  ReadOptions.Builder builder() {
    ReadOptions.Builder builder =
        ReadOptions.builder()
            .transpose(transpose)
            .dropMissing(missing == Missing.DROP)
            .zeroBased(zeroBased);
    Optional.ofNullable(columns).ifPresent(builder::columns);
    Optional.ofNullable(format).map(FileFormat::parse).ifPresent(builder::format);
    Optional.ofNullable(delimiter).ifPresent(builder::delimiter);
    Optional.ofNullable(decimal).ifPresent(builder::decimal);
    Optional.ofNullable(encoding).ifPresent(builder::encoding);
    Optional.ofNullable(header).ifPresent(builder::header);
    Optional.ofNullable(skipLines).ifPresent(builder::skipLines);
    Optional.ofNullable(width).ifPresent(builder::width);
    return builder;
  }
}
