package io.github.hessketch.training.evaluation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;

/** What the paper's experiments have produced so far. */
final class Findings {
  /** A plot with its caption. Of one task and size, the first is the one behind the rates. */
  record Figure(String task, int sketchRows, Plot plot, String caption) {}

  final List<Rate> rates = new ArrayList<>();
  final List<Figure> figures = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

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
