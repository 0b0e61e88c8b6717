package io.github.hessketch.benchmarks.real;

import static io.github.hessketch.inference.Loss.LOGISTIC;
import static io.github.hessketch.inference.Loss.POISSON;
import static io.github.hessketch.inference.Loss.SQUARED;

import io.github.hessketch.benchmarks.Workspace;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The rows of the table of real problems, each beside its peer. */
public final class RealSuite {
  private RealSuite() {}

  /** Runs the rows whose names start with a match of the pattern. */
  public static void run(String pattern) {
    Pattern wanted = Pattern.compile(pattern);
    System.out.println(
        "| Row | Seconds | Its way | Beside | Seconds | Speed-up | Objective, ours less theirs |\n"
            + "|---|---|---|---|---|---|---|");
    try (Workspace workspace = new Workspace()) {
      rows(workspace)
          .forEach(
              (name, row) -> {
                if (wanted.matcher(name).lookingAt()) {
                  System.out.println("| `" + name + "` | " + cells(row) + " |");
                }
              });
    }
  }

  private static Map<String, Supplier<Duel>> rows(Workspace workspace) {
    PeerDuels peers = new PeerDuels(workspace);
    OwnDuels own = new OwnDuels(workspace);
    Map<String, Supplier<Duel>> rows = new LinkedHashMap<>();
    rows.put("logistic", () -> peers.fit("fashion", LOGISTIC, 1, 0, "newton-cholesky"));
    rows.put("poisson", () -> peers.fit("names", POISSON, 1, 0, "poisson"));
    rows.put("wordnet-ridge", () -> peers.fit("wordnet", LOGISTIC, 1, 0, "newton-cg"));
    rows.put("wordnet-l1", () -> peers.fit("wordnet", LOGISTIC, 0, 10, "liblinear"));
    rows.put("lasso-wide", () -> peers.fit("genes", SQUARED, 0, 5, "lasso"));
    rows.put("lasso-active", () -> peers.fit("active", SQUARED, 0, 100, "lasso-gram"));
    rows.put("nnls", peers::nonnegative);
    rows.put("cross-validation", peers::crossValidation);
    rows.put("direct", peers::gram);
    rows.put("cold-float64", () -> peers.cold("fashion"));
    rows.put("cold-float32", () -> peers.cold("fashion_float32"));
    rows.put("cold-fortran", () -> peers.cold("fashion_fortran"));
    rows.put("intercept", own::intercept);
    rows.put("weights", own::weights);
    rows.put("choice-fashion", () -> own.choice("fashion", 0));
    rows.put("choice-diamonds", () -> own.choice("diamonds", 1e-3));
    rows.put("no-flags", own::withoutFlags);
    rows.put("reuse-targets", ReuseDuels::newTargets);
    rows.put("reuse-weights", ReuseDuels::newWeights);
    rows.put("reuse-rows", ReuseDuels::newRows);
    return rows;
  }

  private static String cells(Supplier<Duel> row) {
    Duel duel;
    try {
      duel = row.get();
    } catch (Workspace.ProcessFailure failure) {
      return "| Not run: " + failure.getMessage() + " | | | |";
    }
    return String.format(
        Locale.ROOT,
        "%.3f | %s | %s | %.3f | %.2fx | %s",
        duel.ours().seconds(),
        duel.ours().answer().remark,
        duel.rival(),
        duel.rivalSeconds(),
        duel.rivalSeconds() / duel.ours().seconds(),
        Double.isNaN(duel.excess()) ? "" : String.format(Locale.ROOT, "%.0e", duel.excess()));
  }
}
