package io.github.hessketch.cli.internal.output;

import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.training.evaluation.internal.report.HtmlPage;
import io.github.hessketch.training.evaluation.internal.report.PathCharts;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The page that {@code solve --report} writes, of a cross-validation or of a plain path. */
final class PathPage {
  private static final String COEFFICIENTS =
      "The coefficients that grow largest, in the data's units. Steps at 0 are left out.";

  private PathPage() {}

  static void save(SolveReport fit, Path file) {
    if (fit.kernel().filter(KernelOutput::comparesWidths).isPresent()) {
      fit.kernel().orElseThrow().page(fit).save(file);
      return;
    }
    HtmlPage page = new HtmlPage(fit.tuning().isPresent() ? "Cross-validation" : "A path of fits");
    page.list(List.copyOf(fit.warnings()));
    fit.tuning().ifPresentOrElse(tuning -> addSearch(page, fit, tuning), () -> addPath(page, fit));
    page.heading("Coefficients");
    page.table(SolveText.coefficients(fit, true));
    page.save(file);
  }

  private static void addSearch(HtmlPage page, SolveReport fit, Tuning tuning) {
    String penalty = tuning.term().name();
    page.verdict(tuning.sentence() + ".", fit.converged());
    page.figure(
        PathCharts.heldOutLoss(tuning.search(), penalty),
        "The loss on the rows that each fold's fit did not see, with one standard error in grey.");
    page.figure(PathCharts.coefficients(tuning.search(), penalty, fit.columnNames()), COEFFICIENTS);
  }

  private static void addPath(HtmlPage page, SolveReport fit) {
    Term term = fit.path().orElseThrow();
    double[] steps = term.values().stream().mapToDouble(value -> value).toArray();
    double[][] rows =
        fit.solutions().stream().map(s -> s.coefficients().data).toArray(double[][]::new);
    int outputs = fit.last().coefficients().numCols;
    page.figure(
        PathCharts.coefficients(
            steps, new DMatrixRMaj(rows), outputs, term.name(), fit.columnNames()),
        COEFFICIENTS);
    page.table(SolveText.steps(fit));
  }
}
