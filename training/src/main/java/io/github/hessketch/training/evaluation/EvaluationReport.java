package io.github.hessketch.training.evaluation;

import static io.github.hessketch.training.evaluation.internal.report.NumberText.brief;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.count;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.percent;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.evaluation.internal.measure.RandomSearch;
import io.github.hessketch.training.evaluation.internal.report.HtmlPage;
import io.github.hessketch.training.evaluation.internal.report.Json;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import io.github.hessketch.training.evaluation.internal.report.Paragraphs;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import io.github.hessketch.training.evaluation.internal.report.TrainingPage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An {@link Evaluation} as text, as JSON and as a page. */
record EvaluationReport(Evaluation evaluation, LearnedSketch sketch, Evaluation.Setting setting) {
  String text() {
    return Paragraphs.join(
        Paragraphs.wrap(summary()),
        table().toString(),
        Paragraphs.bullets(remarks()),
        Paragraphs.wrap(evaluation.verdict().explanation()));
  }

  HtmlPage page() {
    HtmlPage page = new HtmlPage("Hessketch evaluation");
    Verdict verdict = evaluation.verdict();
    page.verdict(verdict.explanation(), verdict.kind() == Verdict.Kind.PAYS);
    page.paragraph(summary());
    page.table(table());
    page.list(remarks());
    page.heading("Convergence");
    page.figure(
        evaluation.chartByIteration(),
        "The paper's iteration, with no safeguard: a poor sketch diverges. Medians over all runs.");
    page.figure(
        evaluation.chartByTime(),
        "What hessketch solve runs. Each line starts once A is sketched and factored.");
    TrainingPage.addTo(page, sketch);
    return page;
  }

  String json() {
    JsonObject root = new JsonObject();
    root.addProperty("verdict", evaluation.verdict().kind().name().toLowerCase(Locale.ROOT));
    root.addProperty("explanation", evaluation.verdict().explanation());
    root.addProperty("problems", setting.tested().problems());
    root.addProperty("rows", setting.tested().rows());
    root.addProperty("columns", setting.tested().columns());
    root.addProperty("sketch_rows", sketch.sketchRows());
    root.addProperty("trials", setting.trials());
    root.addProperty("iterations", setting.rules().iterations());
    root.addProperty("tolerance", setting.rules().tolerance());
    OptionalLong repaid = evaluation.repaidAfter();
    root.addProperty(
        "repaid_after_solves", repaid.isPresent() ? Long.valueOf(repaid.getAsLong()) : null);
    root.add("best_random", json(setting.bestRandom()));
    JsonArray methods = new JsonArray();
    evaluation.scores().forEach(score -> methods.add(json(score)));
    root.add("methods", methods);
    root.add("notes", Json.strings(evaluation.notes()));
    return Json.format(root);
  }

  private static JsonElement json(RandomSearch.@Nullable Candidate best) {
    if (best == null) {
      return JsonNull.INSTANCE;
    }
    JsonObject found = new JsonObject();
    found.addProperty("nonzeros", best.nonzeros());
    found.addProperty("sketch_rows", best.rows());
    found.addProperty("kept_rows", best.keptRows());
    return found;
  }

  private static JsonObject json(Score score) {
    JsonObject method = new JsonObject();
    method.addProperty("method", score.method());
    method.add("rate", Json.spread(score.rate()));
    method.add("contraction", Json.spread(score.contraction()));
    method.add("passes", Json.spread(score.passes()));
    method.add("seconds", Json.spread(score.seconds()));
    method.addProperty("fallbacks", score.fallbacks());
    method.addProperty("unconverged", score.unconverged());
    return method;
  }

  private String summary() {
    return count(setting.tested().problems(), "problem", "problems")
        + " of "
        + setting.tested().rows()
        + " x "
        + setting.tested().columns()
        + ", sketches of "
        + setting.sketchRows()
        + " rows. Medians over the problems, with the range of "
        + count(setting.trials(), "trial", "trials")
        + ". Lower is better.";
  }

  private TextTable table() {
    double typical = evaluation.scores().get(0).seconds().median();
    TextTable table =
        new TextTable(
            "method", "rate", "contraction", "passes", "time in " + NumberText.unit(typical));
    for (Score score : evaluation.scores()) {
      table.add(
          score.method(),
          score.rate().toString(),
          score.contraction().toString(),
          score.passes().toString(),
          times(NumberText.perSecond(typical), score.seconds()).toString());
    }
    return table;
  }

  private static Spread times(double factor, Spread figure) {
    return new Spread(
        factor * figure.median(), factor * figure.lowest(), factor * figure.highest());
  }

  private List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    remarks.add(
        "The rate is the paper's (e_k / e_1)^(1/k) for "
            + setting.rules().iterations()
            + " iterations of "
            + setting.tested().iteration()
            + "; above 1 they diverge. The contraction is the share of the error that"
            + " one accelerated pass leaves. Passes and time are for a solve to "
            + brief(setting.rules().tolerance())
            + ".");
    remarks.add(
        "auto is the solver's own choice. "
            + (setting.bestRandom() == null
                ? "The guard replaced the random sketches of every size."
                : "best-random was the fastest of many random sketches on the first problem: "
                    + setting.bestRandom()
                    + "."));
    for (Score score : evaluation.scores()) {
      if (score.fallbacks() > 0) {
        remarks.add(
            "The guard replaced "
                + score.method()
                + " in "
                + percent(score.fallbacks())
                + " of the solves; their passes and time include that.");
      }
      if (score.unconverged() > 0) {
        remarks.add(
            percent(score.unconverged())
                + " of the "
                + score.method()
                + " solves did not converge.");
      }
    }
    remarks.addAll(evaluation.notes());
    return remarks;
  }
}
