package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.OutputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.NewRowOptions;
import io.github.hessketch.cli.internal.option.ReadingOptions;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.PredictionData;
import io.github.hessketch.inference.FittedModel;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
  @Mixin NewRowOptions input = new NewRowOptions();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the predictions to a .npy or .csv file, in place of printing them.")
  private @Nullable Path output;

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 1)
  ReadingOptions reading = new ReadingOptions();

  @Override
  protected int run() throws IOException {
    Path[] inputs = input.files().toArray(Path[]::new);
    InputFiles.requireOneStandardInput(inputs);
    OutputFiles.requireWritable(output, inputs);
    if (output != null) {
      MatrixFiles.checkWritable(output);
    }
    FittedModel model = input.load(this);
    PredictionData rows = input.rows(model, reading.builder()).build();
    rows.notes().forEach(this::note);
    DMatrixRMaj predictions = input.predict(model, rows, reading);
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
