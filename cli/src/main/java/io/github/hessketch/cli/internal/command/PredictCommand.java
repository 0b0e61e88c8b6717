package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.FileOrColumn;
import io.github.hessketch.cli.internal.option.ReadingOptions;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.PredictionData;
import io.github.hessketch.inference.FittedModel;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.support.Threads;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hessketch predict}. */
@Command(
    name = "predict",
    description = {
      "Apply a model that 'solve --model' saved to new rows.",
      "Each row gets its expected target: under the logistic loss, a probability."
    },
    footer = {
      "  hessketch predict sales.json next-month.csv -o forecast.csv",
      "  hessketch predict claims.json a.npy --offset log-exposure.npy -o rates.npy"
    })
final class PredictCommand extends Subcommand {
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
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the predictions to a .npy or .csv file, in place of printing them.")
  private @Nullable Path output;

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 1)
  ReadingOptions reading = new ReadingOptions();

  @Override
  protected int run() throws IOException {
    InputFiles.requireOneStandardInput(modelFile, matrix, FileOrColumn.file(offset));
    OutputFiles.requireWritable(output, modelFile, matrix, FileOrColumn.file(offset));
    if (output != null) {
      MatrixFiles.checkWritable(output);
    }
    FittedModel model = InputFiles.load(Objects.requireNonNull(modelFile), FittedModel::load);
    String status = model.metadata().getOrDefault("status", "converged");
    if (!status.equals("converged")) {
      warn("the solve that made the model did not converge (" + status + ")");
    }
    PredictionData rows = read(model);
    rows.notes().forEach(this::note);
    double[] offsets = rows.offset().orElseGet(() -> new double[rows.a().rowCount()]);
    if (!reading.dropsMissing()) {
      requireFinite(rows.a(), offsets);
    }
    DMatrixRMaj predictions = model.predictAll(rows.a(), offsets);
    long lost = Arrays.stream(predictions.data).filter(value -> !Double.isFinite(value)).count();
    if (lost > 0) {
      warn("predictions that are NaN or infinite: " + lost + " of " + predictions.data.length);
    }
    if (!model.labels().isEmpty()) {
      note("the predictions are probabilities of \"" + model.labels().get(1) + '"');
    }
    if (output == null) {
      print(predictions);
    } else {
      save(predictions, model, output);
    }
    return ExitCode.SUCCESS;
  }

  private PredictionData read(FittedModel model) {
    PredictionData.Builder rows =
        PredictionData.builder(Objects.requireNonNull(matrix), model.coefficients().numRows)
            .options(reading.builder().build());
    if (!model.columnNames().isEmpty()) {
      rows.names(model.columnNames(), model.levels());
    }
    if (offset != null) {
      FileOrColumn.give(offset, rows::offset, rows::offsetColumn);
    } else if (model.offset().isPresent()) {
      if (model.offset().get().isEmpty()) {
        throw new InvalidInputException(
            "the model was fitted with offsets; give those of these rows with --offset");
      }
      rows.offsetColumn(model.offset().get());
    }
    return rows.build();
  }

  /** A binary file's entries are not checked as they are read. */
  private static void requireFinite(LocalMatrix a, double[] offsets) {
    var unused = ColumnRanges.of(a.source(), Threads.available());
    for (int i = 0; i < offsets.length; i++) {
      if (!Double.isFinite(offsets[i])) {
        throw new InvalidInputException("the offset of row " + (i + 1) + " is " + offsets[i]);
      }
    }
  }

  private void print(DMatrixRMaj predictions) throws IOException {
    BufferedWriter text = new BufferedWriter(out());
    for (int i = 0; i < predictions.numRows; i++) {
      for (int c = 0; c < predictions.numCols; c++) {
        text.write((c == 0 ? "" : ",") + predictions.get(i, c));
      }
      text.newLine();
    }
    text.flush();
  }

  private static void save(DMatrixRMaj predictions, FittedModel model, Path file) {
    if (predictions.numCols == 1) {
      MatrixFiles.write(file, predictions.data);
    } else {
      MatrixFiles.write(file, LocalMatrix.of(predictions), List.of(), model.targetNames());
    }
  }
}
