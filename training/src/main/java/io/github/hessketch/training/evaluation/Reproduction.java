package io.github.hessketch.training.evaluation;

import static io.github.hessketch.training.evaluation.internal.report.NumberText.brief;
import static io.github.hessketch.training.evaluation.internal.report.NumberText.percent;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.training.evaluation.internal.paper.Findings;
import io.github.hessketch.training.evaluation.internal.paper.Findings.Figure;
import io.github.hessketch.training.evaluation.internal.paper.Protocol;
import io.github.hessketch.training.evaluation.internal.report.HtmlPage;
import io.github.hessketch.training.evaluation.internal.report.Json;
import io.github.hessketch.training.evaluation.internal.report.Paragraphs;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a {@link Reproducer} found. {@link #toString()} is the table of rates. */
public final class Reproduction implements Report {
  private static final String LEGEND =
      "A rate is (e_k / e_1)^(1/k); lower is better, and above 1 the iteration diverges. The paper"
          + " takes it from the mean error, which a few diverging runs can dominate, so the median"
          + " of the problems' own rates stands beside it, with its range over the trials. A ratio"
          + " is the rate before it as a share of the baseline's.";

  private final Protocol protocol;
  private final List<Rate> rates;
  private final List<Figure> figures;
  private final List<String> notes;

  Reproduction(Protocol protocol, Findings findings) {
    this.protocol = protocol;
    this.rates = List.copyOf(findings.rates);
    this.figures = List.copyOf(findings.figures);
    this.notes = List.copyOf(findings.notes);
  }

  /** The rate of each method at each size, beside the paper's ratio where it has one. */
  public List<Rate> rates() {
    return rates;
  }

  /**
   * The mean error after each iteration, behind the {@link Rate}s of one task and sketch size.
   * {@link #writeReport} also has the paper's other figures.
   *
   * @throws InvalidInputException if there are no such rates
   */
  public Plot errorByIteration(String task, int sketchRows) {
    for (Figure figure : figures) {
      if (figure.task().equals(task) && figure.sketchRows() == sketchRows) {
        return new Plot(figure.chart());
      }
    }
    List<String> run = rates.stream().map(r -> name(r.task(), r.sketchRows())).distinct().toList();
    throw new InvalidInputException(name(task, sketchRows) + " is not among the runs " + run);
  }

  private static String name(String task, int sketchRows) {
    return '"' + task + "\" at m = " + sketchRows;
  }

  /** How the run differs from the paper's, and findings that are not rates. */
  public List<String> notes() {
    return notes;
  }

  @Override
  public String toJson() {
    JsonObject root = new JsonObject();
    root.addProperty("experiment", protocol.experiment.toString());
    root.addProperty("rows", protocol.test.rows());
    root.addProperty("columns", protocol.test.columns());
    root.addProperty("training_problems", protocol.training.size());
    root.addProperty("test_problems", protocol.test.size());
    JsonArray array = new JsonArray();
    rates.forEach(rate -> array.add(json(rate)));
    root.add("rates", array);
    root.add("notes", Json.strings(notes));
    return Json.format(root);
  }

  private static JsonObject json(Rate rate) {
    JsonObject object = new JsonObject();
    object.addProperty("task", rate.task());
    object.addProperty("sketch_rows", rate.sketchRows());
    object.addProperty("method", rate.method());
    object.add("rate_of_mean", Json.number(rate.ofMean()));
    object.add("median_rate", Json.spread(rate.median()));
    object.addProperty("baseline", rate.baseline());
    object.add("ratio_of_mean", Json.number(rate.ratioOfMean()));
    object.add("ratio_of_median", Json.number(rate.ratioOfMedian()));
    object.add("paper_ratio", Json.number(rate.paperRatio().orElse(Double.NaN)));
    return object;
  }

  @Override
  public void writeReport(Path file) {
    HtmlPage page = new HtmlPage("The paper's experiments: " + protocol.experiment);
    page.paragraph(summary());
    page.list(notes);
    page.paragraph(LEGEND);
    for (String task : tasks()) {
      page.heading(heading(task));
      page.table(table(task));
      for (Figure figure : figures) {
        if (figure.task().equals(task)) {
          page.figure(figure.chart(), figure.caption());
        }
      }
    }
    page.save(file);
  }

  @Override
  public String toString() {
    List<String> pieces = new ArrayList<>(List.of(Paragraphs.wrap(summary())));
    tasks().forEach(task -> pieces.add(Paragraphs.wrap(heading(task)) + table(task)));
    pieces.add(Paragraphs.wrap(LEGEND));
    pieces.add(Paragraphs.bullets(notes));
    return Paragraphs.join(pieces.toArray(String[]::new));
  }

  private String summary() {
    return "Experiment "
        + protocol.experiment
        + ": "
        + protocol.training.size()
        + " training and "
        + protocol.test.size()
        + " later test problems of "
        + protocol.test.rows()
        + " x "
        + protocol.test.columns()
        + ", k = "
        + protocol.setup.iterations()
        + ".";
  }

  private List<String> tasks() {
    return rates.stream().map(Rate::task).distinct().toList();
  }

  private List<Rate> ratesOf(String task) {
    return rates.stream().filter(rate -> rate.task().equals(task)).toList();
  }

  private String heading(String task) {
    return Character.toUpperCase(task.charAt(0))
        + task.substring(1)
        + ", with baseline "
        + ratesOf(task).get(0).baseline();
  }

  private TextTable table(String task) {
    TextTable table =
        new TextTable(
            "m", "method", "rate of mean", "ratio", "paper's ratio", "median rate", "ratio");
    for (Rate rate : ratesOf(task)) {
      table.add(
          String.valueOf(rate.sketchRows()),
          rate.method(),
          brief(rate.ofMean()),
          percent(rate.ratioOfMean()),
          percent(rate.paperRatio().orElse(Double.NaN)),
          rate.median().toString(),
          percent(rate.ratioOfMedian()));
    }
    return table;
  }
}
