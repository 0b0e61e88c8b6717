package io.github.hessketch.cli.internal.output;

import com.google.gson.JsonObject;
import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.inference.CrossValidation;
import io.github.hessketch.training.evaluation.internal.report.Json;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import java.util.Arrays;

/**
 * A penalty that cross-validation chose.
 *
 * @param seconds with the final fit's
 */
public record Tuning(Term term, CrossValidation search, double seconds) {
  String sentence() {
    boolean least = search.loss() == Arrays.stream(search.losses()).min().orElseThrow();
    return (search.folds() == 1 ? "a holdout" : search.folds() + "-fold cross-validation")
        + " chose --"
        + term.name()
        + " "
        + NumberText.significant(search.penalty(), 6)
        + " of "
        + search.penalties().length
        + " values, with a held-out loss of "
        + NumberText.significant(search.loss(), 6)
        + " a row"
        + (least ? "" : ", within one standard error of the least");
  }

  void addTo(JsonObject root) {
    root.addProperty(term.key(), search.penalty());
    JsonObject curve = new JsonObject();
    curve.addProperty("folds", search.folds());
    curve.add("penalties", Json.numbers(search.penalties()));
    curve.add("losses", Json.numbers(search.losses()));
    curve.add("standard_errors", Json.numbers(search.standardErrors()));
    root.add("cross_validation", curve);
    double finalFit = search.solution().seconds().values().stream().mapToDouble(s -> s).sum();
    root.getAsJsonObject("seconds")
        .addProperty("cross_validation", Math.max(0, seconds - finalFit));
  }
}
