package io.github.hessketch.cli.internal.output;

import io.github.hessketch.cli.internal.option.ModelOptions;
import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What a fit is of: the data, the loss and the penalties, as a report names them. */
public record FitSubject(
    Path file, RegressionData data, RowLoss loss, ModelOptions model, String commandLine) {
  private static final int DIGITS = 6;

  TextTable table() {
    TextTable table =
        new TextTable(
            "Data",
            (file.toString().equals("-") ? "standard input" : file)
                + ": "
                + NumberText.count(data.a().rows(), "row", "rows")
                + " and "
                + NumberText.count(data.a().columns(), "column", "columns")
                + (data.weights().isPresent() ? ", weighted" : ""));
    if (!data.targetNames().isEmpty()) {
      table.add("Target", String.join(", ", data.targetNames()));
    }
    data.offsetSource().ifPresent(column -> table.add("Offset", orFile(column)));
    data.exposureSource().ifPresent(column -> table.add("Exposure", orFile(column)));
    List<String> words = new ArrayList<>(List.of(LossKind.wordOf(loss)));
    LossKind.parametersOf(loss)
        .forEach((key, value) -> words.add(key.replace('_', ' ') + " " + number(value)));
    table.add("Loss", String.join(", ", words));
    List<String> penalties = new ArrayList<>(model.terms().stream().map(FitSubject::term).toList());
    penalties.addAll(model.scope());
    table.add("Penalties", String.join("; ", penalties));
    table.add("Command", commandLine);
    return table;
  }

  private static String orFile(String column) {
    return column.isEmpty() ? "from a file" : column;
  }

  private static String term(Term term) {
    return term.key().replace('_', ' ')
        + " "
        + (term.values().isEmpty()
            ? "chosen from an automatic grid"
            : term.values().stream().map(FitSubject::number).collect(Collectors.joining(", ")));
  }

  private static String number(double value) {
    return NumberText.significant(value, DIGITS);
  }
}
