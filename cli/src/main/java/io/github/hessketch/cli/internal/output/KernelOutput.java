package io.github.hessketch.cli.internal.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.github.hessketch.inference.KernelTuner;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.training.evaluation.internal.report.HtmlPage;
import io.github.hessketch.training.evaluation.internal.report.Json;
import io.github.hessketch.training.evaluation.internal.report.KernelCharts;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What {@code solve} says of a kernel model: its features, and the search if there was one. */
public record KernelOutput(FourierFeatures features, Optional<KernelTuner.Result> search) {
  private static final int DIGITS = 6;

  /** Returns the features of these rows. After a search they are rarely needed, so are not held. */
  public LocalMatrix of(LocalMatrix inputs) {
    return search.isPresent() ? features.view(inputs) : features.transform(inputs);
  }

  List<String> warnings() {
    return search.map(KernelTuner.Result::warnings).orElse(List.of());
  }

  /** Whether more than one width was tried. */
  boolean comparesWidths() {
    return search.filter(result -> result.widths().length > 1).isPresent();
  }

  /** What is printed before the fit. */
  String text(Optional<Tuning> tuning) {
    String end = System.lineSeparator();
    return (comparesWidths() ? widths(tuning) + end : "") + sentence() + end;
  }

  private String sentence() {
    return "a Gaussian kernel on "
        + NumberText.count(features.inputs(), "column", "columns")
        + ", with "
        + NumberText.count(features.count(), "feature", "features")
        + " and --kernel-width "
        + NumberText.significant(features.width(), DIGITS)
        + (comparesWidths() ? ", the best of " + search.orElseThrow().widths().length : "");
  }

  /** Each width with its best penalty. */
  private TextTable widths(Optional<Tuning> tuning) {
    KernelTuner.Result result = search.orElseThrow();
    TextTable table = new TextTable("width", name(tuning), "held-out loss");
    for (int w = 0; w < result.widths().length; w++) {
      int best = best(result.losses(w));
      table.add(
          NumberText.significant(result.widths()[w], DIGITS),
          NumberText.significant(result.penalties(w)[best], DIGITS),
          NumberText.significant(result.losses(w)[best], DIGITS));
    }
    return table;
  }

  private static String name(Optional<Tuning> tuning) {
    return tuning.map(chosen -> chosen.term().name()).orElse("penalty");
  }

  private static int best(double[] losses) {
    return IntStream.range(0, losses.length).reduce(0, (a, b) -> losses[b] < losses[a] ? b : a);
  }

  void addTo(JsonObject root) {
    root.addProperty("kernel_features", features.count());
    root.addProperty("kernel_width", features.width());
    search.ifPresent(
        result -> {
          JsonArray widths = new JsonArray();
          for (int w = 0; w < result.widths().length; w++) {
            JsonObject width = new JsonObject();
            width.addProperty("kernel_width", result.widths()[w]);
            width.add("penalties", Json.numbers(result.penalties(w)));
            width.add("losses", Json.numbers(result.losses(w)));
            widths.add(width);
          }
          root.add("kernel_search", widths);
        });
  }

  /** Plots the held-out loss by width and by penalty. */
  HtmlPage page(SolveReport fit) {
    Optional<Tuning> penalty = fit.tuning();
    HtmlPage page = new HtmlPage("Kernel search");
    page.list(List.copyOf(fit.warnings()));
    String choice = penalty.map(tuning -> ". At that width " + tuning.sentence()).orElse("");
    page.verdict("The model is " + sentence() + choice + ".", fit.converged());
    KernelTuner.Result result = search.orElseThrow();
    KernelCharts charts = new KernelCharts(result, name(penalty));
    page.figure(
        charts.byWidth(),
        "The least loss on held-out rows at each width. A grey line follows one penalty.");
    if (result.crossValidation().penalties().length > 1) {
      page.figure(
          charts.byPenalty(),
          "Each line is one width. Fits that are far worse than the best are left out.");
    }
    page.table(widths(penalty));
    return page;
  }
}
