package io.github.hessketch.cli.internal.output;

import com.google.gson.JsonObject;
import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.training.evaluation.internal.report.Json;
import java.util.Locale;

/** A learned sketch's health, as {@code solve} prints it. */
final class HealthOutput {
  private HealthOutput() {}

  static void addTo(JsonObject object, SketchHealth health) {
    object.add("contraction", Json.number(health.contraction()));
    object.add("training_contraction", Json.number(health.trainingContraction()));
    object.add("random_contraction", Json.number(health.randomContraction()));
    object.addProperty("unknown_rows", health.unknownRows());
    object.addProperty("missing_rows", health.missingRows());
    object.addProperty("sketch_stale", health.stale());
  }

  /** Returns one line, with its end. */
  static String line(SketchHealth health) {
    String rows =
        health.unknownRows() + health.missingRows() == 0
            ? ""
            : "; rows: " + health.unknownRows() + " unknown, " + health.missingRows() + " missing";
    return String.format(
        "contraction %s (at training %s, random sketch %s)%s%n",
        figure(health.contraction()),
        figure(health.trainingContraction()),
        figure(health.randomContraction()),
        rows);
  }

  private static String figure(double contraction) {
    return Double.isNaN(contraction)
        ? "not measured"
        : String.format(Locale.ROOT, "%.2g", contraction);
  }
}
