package io.github.hessketch.cli.internal.output;

import static io.github.hessketch.training.evaluation.internal.report.NumberText.count;

import io.github.hessketch.cli.internal.Text;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** What {@code solve} prints for people. */
final class SolveText {
  private static final int DIGITS = 10;

  /** Coefficients that were saved to a file are also printed up to this many rows. */
  private static final int SCREENFUL = 50;

  private static final String LINE_END = System.lineSeparator();

  private SolveText() {}

  static String format(SolveReport fit, @Nullable Path savedTo) {
    StringBuilder text = new StringBuilder();
    fit.kernel().ifPresent(kernel -> text.append(kernel.text(fit.tuning())));
    fit.tuning().ifPresent(tuning -> text.append(tuning.sentence()).append(LINE_END));
    text.append(fit.path().isPresent() ? steps(fit).toString() : summary(fit));
    boolean whole =
        savedTo == null || fit.a().columns() <= SCREENFUL || withErrors(fit).isPresent();
    // The coefficients of random features tell a reader nothing.
    if (fit.kernel().isEmpty() && (whole || fit.intercept())) {
      text.append(LINE_END).append(coefficients(fit, whole));
    }
    fit.summary()
        .ifPresent(
            summary ->
                text.append(LINE_END)
                    .append(String.join(LINE_END, summary.lines()))
                    .append(LINE_END));
    if (savedTo != null) {
      text.append(LINE_END).append("x is in ").append(savedTo).append(LINE_END);
    }
    return text.toString();
  }

  private static Optional<SummaryOutput> withErrors(SolveReport fit) {
    return fit.summary().filter(summary -> summary.statistics().hasStandardErrors());
  }

  /** The intercepts, and x too if {@code whole}. */
  static TextTable coefficients(SolveReport fit, boolean whole) {
    if (withErrors(fit).isPresent()) {
      return withErrors(fit).get().coefficients(fit.columnNames());
    }
    TextTable table = new TextTable(row("column", fit.titles()));
    if (fit.intercept()) {
      table.add(row("(intercept)", numbers(intercepts(fit))));
    }
    if (whole) {
      addCoefficients(table, fit.coefficients(), fit.columnNames());
    }
    return table;
  }

  private static void addCoefficients(TextTable table, DMatrixRMaj x, List<String> names) {
    for (int i = 0; i < x.numRows; i++) {
      double[] values = Arrays.copyOfRange(x.data, i * x.numCols, (i + 1) * x.numCols);
      table.add(row(names.isEmpty() ? Integer.toString(i + 1) : names.get(i), numbers(values)));
    }
  }

  private static String summary(SolveReport fit) {
    Solution solution = fit.last();
    StringBuilder text = new StringBuilder(Text.word(solution.status()));
    text.append(" after ").append(count(solution.iterations(), "iteration", "iterations"));
    text.append(" and ").append(count(solution.passes(), "pass", "passes"));
    text.append(" over ").append(fit.a().rows()).append(" x ");
    text.append(fit.a().columns()).append(", sketch: ").append(solution.sketch());
    text.append(LINE_END).append("objective ");
    text.append(NumberText.significant(solution.objective(), DIGITS));
    text.append(", rank ").append(solution.rank());
    if (solution.gap().isPresent()) {
      text.append(", duality gap ").append(NumberText.brief(solution.gap().getAsDouble()));
    }
    return text.append(LINE_END)
        .append(solution.sketchHealth().map(HealthOutput::line).orElse(""))
        .toString();
  }

  static TextTable steps(SolveReport fit) {
    String varied = fit.path().orElseThrow().name();
    TextTable table = new TextTable(varied, "status", "passes", "objective", "nonzeros", "sketch");
    for (int step = 0; step < fit.solutions().size(); step++) {
      Solution solution = fit.solutions().get(step);
      table.add(
          fit.stepValue(step),
          Text.word(solution.status()),
          String.valueOf(solution.passes()),
          NumberText.significant(solution.objective(), DIGITS),
          String.valueOf(Arrays.stream(solution.coefficients().data).filter(v -> v != 0).count()),
          solution.sketch());
    }
    return table;
  }

  private static double[] intercepts(SolveReport fit) {
    return fit.solutions().stream().flatMapToDouble(s -> Arrays.stream(s.intercepts())).toArray();
  }

  private static List<String> numbers(double[] values) {
    return Arrays.stream(values).mapToObj(value -> NumberText.significant(value, DIGITS)).toList();
  }

  private static List<String> row(String first, List<String> rest) {
    List<String> cells = new ArrayList<>(List.of(first));
    cells.addAll(rest);
    cells.replaceAll(Text::printable);
    return cells;
  }
}
