package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.Workspace;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** What the solver's options and choices cost, each beside the solver without them. */
public final class RealSuite {
  private RealSuite() {}

  /** Runs the rows whose names start with a match of the pattern. */
  public static void run(String pattern) {
    Pattern wanted = Pattern.compile(pattern);
    System.out.println(
        "| Row | Seconds | Its way | Beside | Seconds | Speed-up |\n"
            + "|---|---|---|---|---|---|");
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
    OwnDuels own = new OwnDuels(workspace);
    Map<String, Supplier<Duel>> rows = new LinkedHashMap<>();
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
      return "| Not run: " + failure.getMessage() + " | | |";
    }
    return String.format(
        Locale.ROOT,
        "%.3f | %s | %s | %.3f | %.2fx",
        duel.ours().seconds(),
        duel.ours().answer().remark,
        duel.rival(),
        duel.rivalSeconds(),
        duel.rivalSeconds() / duel.ours().seconds());
  }
}
