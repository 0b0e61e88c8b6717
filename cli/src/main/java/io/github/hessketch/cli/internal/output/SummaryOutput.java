package io.github.hessketch.cli.internal.output;

import com.google.gson.JsonObject;
import io.github.hessketch.cli.internal.Text;
import io.github.hessketch.inference.FitStatistics;
import io.github.hessketch.inference.FitStatistics.Estimate;
import io.github.hessketch.training.evaluation.internal.report.Json;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A fit's statistics, as text and as JSON. */
public record SummaryOutput(FitStatistics statistics, boolean weighted) {
  /** Enough to copy a coefficient into a report. The JSON has every digit. */
  private static final int DIGITS = 6;

  /** Smaller p-values say nothing more, and rest on a tail that no data confirms. */
  private static final double LEAST_SHOWN = 1e-16;

  /** The coefficients with their errors. There may be no names. */
  TextTable coefficients(List<String> names) {
    TextTable table =
        new TextTable(
            "column",
            "coefficient",
            statistics.isRobust() ? "robust error" : "std. error",
            "95% from",
            "to",
            "p-value");
    statistics.intercept().ifPresent(intercept -> table.add(row("(intercept)", intercept)));
    List<Estimate> all = statistics.coefficients();
    for (int j = 0; j < all.size(); j++) {
      table.add(row(names.isEmpty() ? Integer.toString(j + 1) : names.get(j), all.get(j)));
    }
    return table;
  }

  private static List<String> row(String name, Estimate estimate) {
    return List.of(
        Text.printable(name),
        NumberText.significant(estimate.value(), DIGITS),
        Double.isNaN(estimate.standardError())
            ? "undetermined"
            : NumberText.significant(estimate.standardError(), 4),
        NumberText.significant(estimate.lower(), 4),
        NumberText.significant(estimate.upper(), 4),
        estimate.pValue() < LEAST_SHOWN
            ? "<" + NumberText.brief(LEAST_SHOWN)
            : NumberText.significant(estimate.pValue(), 2));
  }

  /** The figures of the whole fit, and then the notes. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "deviance "
            + figure(statistics.deviance())
            + ", null deviance "
            + figure(statistics.nullDeviance())
            + ", from "
            + NumberText.count(statistics.rows(), "row", "rows")
            + " and "
            + NumberText.significant(statistics.parameters(), 4)
            + (statistics.parameters() == 1 ? " parameter" : " parameters"));
    lines.add(
        "log-likelihood "
            + figure(statistics.logLikelihood())
            + ", AIC "
            + figure(statistics.aic())
            + ", dispersion "
            + NumberText.significant(statistics.dispersion(), 4));
    lines.addAll(notes());
    return lines;
  }

  private static String figure(double value) {
    return NumberText.significant(value, 8);
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>(statistics.notes());
    if (weighted) {
      notes.add(
          "Weights are taken as precisions: a row of weight w is like the mean of w cases, and"
              + " counts as one row.");
    }
    return notes;
  }

  JsonObject json() {
    JsonObject summary = new JsonObject();
    summary.addProperty("rows", statistics.rows());
    summary.add("parameters", Json.number(statistics.parameters()));
    summary.add("deviance", Json.number(statistics.deviance()));
    summary.add("null_deviance", Json.number(statistics.nullDeviance()));
    summary.add("log_likelihood", Json.number(statistics.logLikelihood()));
    summary.add("aic", Json.number(statistics.aic()));
    summary.add("dispersion", Json.number(statistics.dispersion()));
    if (statistics.hasStandardErrors()) {
      summary.addProperty("robust", statistics.isRobust());
      add(summary, "standard_error", Estimate::standardError);
      add(summary, "lower_limit", Estimate::lower);
      add(summary, "upper_limit", Estimate::upper);
      add(summary, "p_value", Estimate::pValue);
    }
    summary.add("notes", Json.strings(notes()));
    return summary;
  }

  private void add(JsonObject summary, String key, ToDoubleFunction<Estimate> figure) {
    summary.add(
        key + "s", Json.numbers(statistics.coefficients().stream().mapToDouble(figure).toArray()));
    statistics
        .intercept()
        .ifPresent(own -> summary.add("intercept_" + key, Json.number(figure.applyAsDouble(own))));
  }
}
