package io.github.hessketch.cli.internal.command;

import com.google.gson.JsonObject;
import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.FileOrColumn;
import io.github.hessketch.cli.internal.option.NewRowOptions;
import io.github.hessketch.cli.internal.option.ReadingOptions;
import io.github.hessketch.data.PredictionData;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.inference.FittedModel;
import io.github.hessketch.inference.FittedModel.Score;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.training.evaluation.internal.report.Json;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hessketch score}. */
@Command(
    name = "score",
    description = "Judge a saved model on new rows whose targets are known.",
    footer = {
      "  hessketch score sales.json next-month.csv",
      "  hessketch score clicks.json a.npy b.npy --json"
    })
final class ScoreCommand extends Subcommand {
  @Mixin NewRowOptions input = new NewRowOptions();

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "B",
      description = "The targets, unless A's file holds them.")
  private @Nullable Path targets;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The targets' column (default: the one that the model was fitted to).")
  private @Nullable String target;

  @Option(names = "--weights", paramLabel = "FILE|COLUMN", description = "One weight for each row.")
  private @Nullable String weights;

  @Option(names = "--json", description = "Print one JSON object, and nothing else, on stdout.")
  private boolean json;

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 1)
  ReadingOptions reading = new ReadingOptions();

  @Override
  protected int run() throws IOException {
    InputFiles.requireOneStandardInput(
        Stream.concat(input.files().stream(), Stream.of(targets, FileOrColumn.file(weights)))
            .toArray(Path[]::new));
    FittedModel model = input.load(this);
    PredictionData rows = read(model);
    rows.notes().forEach(this::note);
    DMatrixRMaj b = rows.b().orElseThrow();
    double[] offsets = rows.offset().orElseGet(() -> new double[b.numRows]);
    Score score = model.score(rows.a(), b, usableWeights(model, rows, b), offsets);
    if (model.loss().equals(Loss.LOGISTIC) && score.auc().isEmpty()) {
      warn("there is no AUC, since all rows have the same label");
    }
    print(score);
    return ExitCode.SUCCESS;
  }

  private PredictionData read(FittedModel model) {
    ReadOptions.Builder options = reading.builder();
    Optional.ofNullable(target).ifPresent(options::target);
    PredictionData.Builder rows = input.rows(model, options).labels(model.labels());
    if (targets == null) {
      rows.targetColumns(model.targetNames());
    } else {
      rows.targets(targets);
    }
    FileOrColumn.give(weights, rows::weights, rows::weightsColumn);
    return rows.build();
  }

  /** Gives the weight 0 to rows that the options allow to be incomplete, and that are. */
  private double[] usableWeights(FittedModel model, PredictionData rows, DMatrixRMaj b) {
    double[] usable = new double[b.numRows];
    Arrays.fill(usable, 1);
    rows.weights().ifPresent(given -> System.arraycopy(given, 0, usable, 0, usable.length));
    DMatrixRMaj predictions = input.predict(model, rows, reading);
    int[] incomplete =
        IntStream.range(0, usable.length)
            .filter(
                i ->
                    hasNaN(predictions, i)
                        || (reading.dropsMissing() && (hasNaN(b, i) || Double.isNaN(usable[i]))))
            .toArray();
    Arrays.stream(incomplete).forEach(i -> usable[i] = 0);
    if (incomplete.length > 0) {
      note(
          "left out " + incomplete.length + " of " + usable.length + " rows, which are incomplete");
    }
    return usable;
  }

  private static boolean hasNaN(DMatrixRMaj matrix, int row) {
    return IntStream.range(0, matrix.numCols).anyMatch(c -> Double.isNaN(matrix.get(row, c)));
  }

  private void print(Score score) {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("mean_deviance", score.meanDeviance());
    figures.put("rmse", score.rmse());
    score.auc().ifPresent(auc -> figures.put("auc", auc));
    figures.put("mean_target", score.meanTarget());
    figures.put("mean_prediction", score.meanPrediction());
    if (json) {
      JsonObject root = new JsonObject();
      root.addProperty("rows", score.rows());
      figures.forEach((key, value) -> root.add(key, Json.number(value)));
      out().println(Json.format(root));
    } else {
      TextTable table = new TextTable("rows", Long.toString(score.rows()));
      figures.forEach(
          (key, value) -> table.add(key.replace('_', ' '), NumberText.significant(value, 6)));
      out().print(table);
    }
  }
}
