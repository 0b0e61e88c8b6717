package io.github.hessketch.training.evaluation.internal.paper;

import io.github.hessketch.training.evaluation.Rate;
import io.github.hessketch.training.evaluation.internal.measure.Convergence;
import io.github.hessketch.training.evaluation.internal.measure.Runs;
import io.github.hessketch.training.evaluation.internal.report.Chart;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;

/** What the paper's experiments have produced so far. */
public final class Findings {
  /** A plot with its caption. Of one task and size, the first is the one behind the rates. */
  public record Figure(String task, int sketchRows, Chart chart, String caption) {}

  public final List<Rate> rates = new ArrayList<>();
  public final List<Figure> figures = new ArrayList<>();
  public final List<String> notes = new ArrayList<>();

  void addRates(
      String task,
      int sketchRows,
      Map<String, Runs> methods,
      String baseline,
      Function<String, OptionalDouble> claim) {
    Runs base = Objects.requireNonNull(methods.get(baseline));
    methods.forEach(
        (name, runs) ->
            rates.add(
                new Rate(
                    task,
                    sketchRows,
                    name,
                    runs.rateOfMean(),
                    runs.medianRate(),
                    baseline,
                    runs.rateOfMean() / base.rateOfMean(),
                    runs.medianRate().median() / base.medianRate().median(),
                    claim.apply(name))));
  }

  static Map<String, Convergence> means(Map<String, Runs> methods) {
    Map<String, Convergence> means = new LinkedHashMap<>();
    methods.forEach((name, runs) -> means.put(name, runs.mean()));
    return means;
  }
}
