package io.github.hessketch.cli.internal.output;

import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.inference.internal.objective.ColumnDeviations;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.training.evaluation.internal.report.HtmlPage;
import io.github.hessketch.training.evaluation.internal.report.PathCharts;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The page that {@code solve --report} writes, of a cross-validation or of a plain path. */
final class PathPage {
  private PathPage() {}

  static void save(SolveReport fit, FitSubject subject, Path file) {
    HtmlPage page =
        fit.kernel()
            .filter(KernelOutput::comparesWidths)
            .map(kernel -> kernel.page(fit))
            .orElseGet(() -> plots(fit, subject));
    page.heading("What was fitted");
    page.table(subject.table());
    if (fit.kernel().isEmpty()) {
      page.heading("Coefficients, in the data's units");
      page.table(SolveText.coefficients(fit, true));
    }
    fit.summary().ifPresent(summary -> page.list(summary.lines()));
    page.save(file);
  }

  private static HtmlPage plots(SolveReport fit, FitSubject subject) {
    String kind = fit.tuning().isPresent() ? "Cross-validation" : "A path of fits";
    HtmlPage page = new HtmlPage(kind + ": " + subject.file().getFileName());
    page.list(List.copyOf(fit.warnings()));
    fit.tuning()
        .ifPresentOrElse(tuning -> addSearch(page, fit, tuning), () -> addPath(page, fit, subject));
    return page;
  }

  private static void addSearch(HtmlPage page, SolveReport fit, Tuning tuning) {
    String penalty = tuning.term().name();
    page.verdict(tuning.sentence() + ".", fit.converged());
    page.figure(
        PathCharts.heldOutLoss(tuning.search(), penalty),
        "The loss on the rows that each fold's fit did not see, with one standard error in grey.");
    page.figure(PathCharts.coefficients(tuning.search(), penalty, fit.columnNames()), caption(fit));
  }

  private static void addPath(HtmlPage page, SolveReport fit, FitSubject subject) {
    Term term = fit.path().orElseThrow();
    double[] steps = term.values().stream().mapToDouble(value -> value).toArray();
    double[][] rows =
        fit.solutions().stream().map(s -> s.coefficients().data).toArray(double[][]::new);
    int outputs = fit.last().coefficients().numCols;
    Optional<double[]> deviations =
        fit.model().standardizes() ? Optional.of(deviations(fit, subject)) : Optional.empty();
    page.figure(
        PathCharts.coefficients(
            steps, new DMatrixRMaj(rows), outputs, term.name(), fit.columnNames(), deviations),
        caption(fit));
    page.table(SolveText.steps(fit));
  }

  private static double[] deviations(SolveReport fit, FitSubject subject) {
    LocalSource rows = (LocalSource) fit.a().source();
    return ColumnDeviations.of(
        subject.data().weights().map(rows::withWeights).orElse(rows), Threads.available());
  }

  private static String caption(SolveReport fit) {
    return "The coefficients that grow largest, "
        + (fit.model().standardizes()
            ? "each times its column's standard deviation"
            : "in the data's units")
        + ". Steps at 0 are left out.";
  }
}
