package io.github.hessketch.cli.internal.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.hessketch.cli.internal.Text;
import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.training.evaluation.internal.report.Json;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;

/** The object that {@code solve --json} prints. */
final class SolveJson {
  private SolveJson() {}

  /** For a path, the top level describes its last step, with the status and costs of the whole. */
  static String format(SolveReport fit) {
    JsonObject root = describe(fit, fit.last());
    root.addProperty("status", Text.word(fit.status()));
    root.addProperty("iterations", fit.solutions().stream().mapToInt(Solution::iterations).sum());
    root.addProperty("passes", fit.solutions().stream().mapToInt(Solution::passes).sum());
    root.addProperty("kernels", fit.last().kernels());
    root.add("seconds", seconds(fit.solutions(), fit.readSeconds()));
    root.add("warnings", Json.strings(fit.warnings()));
    if (fit.status() == Status.SEPARABLE) {
      root.add("separating_columns", Json.strings(fit.separatingColumns()));
    }
    if (!fit.columnNames().isEmpty()) {
      root.add("column_names", Json.strings(fit.columnNames()));
    }
    if (fit.path().isPresent()) {
      root.add("path", path(fit, fit.path().get()));
    }
    fit.kernel().ifPresent(kernel -> kernel.addTo(root));
    fit.tuning().ifPresent(tuning -> tuning.addTo(root));
    addElasticNet(root, fit, fit.solutions().size() - 1);
    fit.summary().ifPresent(summary -> root.add("summary", summary.json()));
    return Json.format(root) + System.lineSeparator();
  }

  /** Under {@code --l1-ratio}, gives both penalties of a step. */
  private static void addElasticNet(JsonObject object, SolveReport fit, int step) {
    double l1Penalty = fit.l1Penalty(step).orElse(0.0);
    OptionalDouble ridge = fit.model().tiedRidge(l1Penalty);
    if (ridge.isPresent()) {
      object.addProperty(TermKind.L1_PENALTY.key(), l1Penalty);
      object.add(TermKind.RIDGE.key(), Json.number(ridge.getAsDouble()));
    }
  }

  private static JsonObject describe(SolveReport fit, Solution solution) {
    boolean vector = fit.vector();
    JsonObject object = new JsonObject();
    object.addProperty("status", Text.word(solution.status()));
    object.addProperty("iterations", solution.iterations());
    object.addProperty("passes", solution.passes());
    object.add("objective", Json.number(solution.objective()));
    object.add("estimated_error", Json.number(solution.estimatedError()));
    object.addProperty("rank", solution.rank());
    object.addProperty("sketch", solution.sketch());
    solution.sketchHealth().ifPresent(health -> HealthOutput.addTo(object, health));
    if (solution.gap().isPresent()) {
      object.add("gap", Json.number(solution.gap().getAsDouble()));
    }
    if (fit.intercept()) {
      double[] intercepts = solution.intercepts();
      object.add("intercept", vector ? Json.number(intercepts[0]) : Json.numbers(intercepts));
    }
    object.add("x", vector ? Json.numbers(solution.x()) : rows(solution.coefficients()));
    return object;
  }

  private static JsonArray path(SolveReport fit, Term term) {
    JsonArray steps = new JsonArray();
    for (int i = 0; i < fit.solutions().size(); i++) {
      JsonObject step = describe(fit, fit.solutions().get(i));
      step.addProperty(term.key(), term.values().get(i));
      addElasticNet(step, fit, i);
      steps.add(step);
    }
    return steps;
  }

  private static JsonObject seconds(List<Solution> solutions, double readSeconds) {
    Map<String, Double> sums = new LinkedHashMap<>();
    sums.put("read", readSeconds);
    for (Solution solution : solutions) {
      solution.seconds().forEach((phase, time) -> sums.merge(phase, time, Double::sum));
    }
    JsonObject phases = new JsonObject();
    sums.forEach(phases::addProperty);
    return phases;
  }

  private static JsonElement rows(DMatrixRMaj x) {
    JsonArray rows = new JsonArray();
    for (int i = 0; i < x.numRows; i++) {
      rows.add(Json.numbers(Arrays.copyOfRange(x.data, i * x.numCols, (i + 1) * x.numCols)));
    }
    return rows;
  }
}
