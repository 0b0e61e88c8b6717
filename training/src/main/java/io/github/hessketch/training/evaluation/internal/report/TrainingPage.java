package io.github.hessketch.training.evaluation.internal.report;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.TrainingResult;

/** What a sketch file records about its training, as part of a page. */
public final class TrainingPage {
  private TrainingPage() {}

  /** Returns the page of {@code train --report}, under the run's summary. */
  public static HtmlPage of(TrainingResult result) {
    HtmlPage page = new HtmlPage("Hessketch training");
    page.list(result.toString().lines().map(line -> line.replaceFirst(" {2,}", ": ")).toList());
    addTo(page, result.sketch());
    return page;
  }

  public static void addTo(HtmlPage page, LearnedSketch sketch) {
    page.heading("Training");
    SketchPlots.trainingCurve(sketch)
        .ifPresentOrElse(
            plot -> page.figure(plot, "The mean over each batch of " + objective(sketch) + "."),
            () -> page.paragraph("This sketch's values were not learned, so it has no curve."));
    SketchPlots.validationCurve(sketch)
        .ifPresent(
            plot ->
                page.figure(
                    plot,
                    "The contraction is the share of the error that one pass of a solve leaves. This"
                        + " is its median on problems that the descent did not see."));
    SketchPlots.heavyRows(sketch)
        .ifPresent(
            plot ->
                page.figure(
                    plot,
                    "A row is heavy when its leverage is at least five times the average. Rows near"
                        + " 100% stay heavy, which a sketch can learn."));
    page.heading("Sketch file");
    TextTable provenance = new TextTable("entry", "value");
    sketch.metadata().forEach((key, value) -> provenance.add(key, value));
    page.table(provenance);
  }

  private static String objective(LearnedSketch sketch) {
    return switch (sketch.metadata().getOrDefault("objective", "")) {
      case "spectrum" ->
          "the spread of the logarithms of the eigenvalues of (AR⁻¹)′AR⁻¹, where SA = QR";
      case "moments" ->
          "the 4-norm of the deviations of the eigenvalues of (SU)′SU, where U is an orthonormal basis of A";
      case "custom" -> "your own loss";
      default -> "‖(AR⁻¹)′AR⁻¹ − I‖, where SA = QR";
    };
  }
}
