package example;

import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.InvalidInputException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Drives a {@link Forecaster} through some days' tables, and prints what a service would log. */
public final class Embedded {
  private static final Map<String, Double> SHOP =
      Map.of("lag1", 120.0, "lag2", 90.0, "lag3", 100.0, "lag4", 80.0, "lag5", 110.0, "lag6", 95.0);

  private Embedded() {}

  public static void main(String[] arguments) {
    if (arguments.length < 2) {
      System.err.println("usage: java -jar embedded.jar SKETCH_FILE TABLE...");
      System.exit(2);
    }
    Forecaster forecaster = new Forecaster(Path.of(arguments[0]));
    try {
      for (int day = 1; day < arguments.length; day++) {
        Solution fit = forecaster.refit(Path.of(arguments[day]));
        System.out.printf("%s: %s in %s passes%n", arguments[day], fit.status(), fit.passes());
        if (fit.status() != Status.CONVERGED) {
          System.exit(3);
        }
        fit.sketchHealth().ifPresent(Embedded::log);
        System.out.printf(Locale.ROOT, "  forecast %.1f%n", forecaster.predict(SHOP));
      }
    } catch (InvalidInputException refusal) {
      System.err.println(refusal.getMessage());
      System.exit(2);
    }
  }

  private static void log(SketchHealth health) {
    System.out.printf(
        Locale.ROOT,
        "  contraction %.2g, unknown rows %d: %s%n",
        health.contraction(),
        health.unknownRows(),
        health.stale() ? "train the sketch again" : "the sketch is healthy");
  }
}
