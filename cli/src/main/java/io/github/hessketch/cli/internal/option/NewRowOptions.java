package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.data.PredictionData;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.inference.FittedModel;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.TableSchema.Kind;
import io.github.hessketch.linalg.UnknownLevels;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.support.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A saved model, and the new rows that it is applied to. */
public final class NewRowOptions {
  @Parameters(index = "0", paramLabel = "MODEL", description = "The model's file.")
  private @Nullable Path modelFile;

  @Parameters(
      index = "1",
      paramLabel = "A",
      description = "The rows. Columns are matched by name if they have names, else by position.")
  private @Nullable Path matrix;

  @Option(
      names = "--offset",
      paramLabel = "FILE|COLUMN",
      description = "Each row's offset (default: the column that the model was fitted with).")
  private @Nullable String offset;

  @Option(
      names = "--exposure",
      paramLabel = "FILE|COLUMN",
      description = "Each row's exposure (default: the column that the model was fitted with).")
  private @Nullable String exposure;

  @Option(
      names = "--unknown-levels",
      paramLabel = "WHAT",
      description =
          "For a level that the fit never saw: error (default), nan, or base for the first level.")
  private UnknownLevels unknown = UnknownLevels.ERROR;

  /** Returns the files that will be read. */
  public List<Path> files() {
    return Stream.of(modelFile, matrix, FileOrColumn.file(offset), FileOrColumn.file(exposure))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Reads the model, and warns if its solve did not converge. */
  public FittedModel load(Subcommand command) throws IOException {
    FittedModel model = InputFiles.load(Objects.requireNonNull(modelFile), FittedModel::load);
    String status = model.metadata().getOrDefault("status", "converged");
    if (!status.equals("converged")) {
      command.warn("the solve that made the model did not converge (" + status + ")");
    }
    return model;
  }

  /** Returns a builder that reads the model's columns, offsets and exposures. */
  public PredictionData.Builder rows(FittedModel model, ReadOptions.Builder reading) {
    PredictionData.Builder rows =
        PredictionData.builder(Objects.requireNonNull(matrix), model.inputColumns())
            .options(reading.build())
            .unknownLevels(unknown);
    model.schema().ifPresent(rows::schema);
    if (!model.columnNames().isEmpty()) {
      rows.names(model.columnNames(), model.levels());
    }
    give(
        "offset",
        offset,
        unplaced(model, model.offset(), Kind.OFFSET),
        rows::offset,
        rows::offsetColumn);
    give(
        "exposure",
        exposure,
        unplaced(model, model.exposure(), Kind.EXPOSURE),
        rows::exposure,
        rows::exposureColumn);
    return rows;
  }

  /** A column without a name is found by its place in the schema. */
  private static Optional<String> unplaced(FittedModel model, Optional<String> column, Kind kind) {
    boolean placed = model.schema().filter(schema -> !schema.columns(kind).isEmpty()).isPresent();
    return column.filter(name -> !(placed && name.isEmpty()));
  }

  private static void give(
      String kind,
      @Nullable String given,
      Optional<String> fitted,
      Consumer<Path> asFile,
      Consumer<String> asColumn) {
    if (given != null) {
      FileOrColumn.give(given, asFile, asColumn);
    } else if (fitted.equals(Optional.of(""))) {
      throw new InvalidInputException(
          "the model was fitted with " + kind + "s; give those of these rows with --" + kind);
    } else {
      fitted.ifPresent(asColumn);
    }
  }

  /** Returns each row's expected targets. They are NaN for a row that may be incomplete, and is. */
  public DMatrixRMaj predict(FittedModel model, PredictionData rows, ReadingOptions reading) {
    double[] offsets = rows.offset().orElseGet(() -> new double[rows.a().rowCount()]);
    if (!reading.dropsMissing()) {
      // A binary file's entries are not checked as they are read, except under a schema.
      if (model.schema().isEmpty() && unknown != UnknownLevels.NAN) {
        var unused = ColumnRanges.of(rows.a().source(), Threads.available());
      }
      double[] row = new double[rows.a().columns()];
      for (int i = 0; i < offsets.length; i++) {
        if (!Double.isFinite(offsets[i])) {
          rows.a().copyRow(i, row);
          if (Arrays.stream(row).noneMatch(Double::isNaN)) {
            throw new InvalidInputException("the offset of row " + (i + 1) + " is " + offsets[i]);
          }
        }
      }
    }
    return model.predictAll(rows.a(), offsets);
  }
}
