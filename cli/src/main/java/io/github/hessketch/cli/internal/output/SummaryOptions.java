package io.github.hessketch.cli.internal.output;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.FitStatistics;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The options that ask {@code solve} for a fit's statistics. */
public final class SummaryOptions {
  @Option(
      names = "--summary",
      description = "Add standard errors, intervals and p-values, the deviance and the AIC.")
  private boolean summary;

  @Option(
      names = "--robust-errors",
      description = "The summary with sandwich (HC0) errors, which hold whatever the variance is.")
  private boolean robust;

  /** Fails with "OPTION does not apply REASON" if a summary was asked for. */
  public void refuse(Subcommand command, String reason) {
    command.refuse("--summary", reason);
    command.refuse("--robust-errors", reason);
  }

  /** Refuses rows that can have no summary, before they are solved. */
  public void check(RegressionData data, Subcommand command) {
    if (data.targetNames().size() > 1 || (!data.isVector() && data.b().numCols > 1)) {
      refuse(command, "to several outputs; fit each by itself");
    }
  }

  /** Computes the summary of a problem's solution, if it was asked for and there is an iterate. */
  public Optional<SummaryOutput> compute(
      RegressionData data, Supplier<Problem> solved, Solution solution, Solver solver) {
    if ((!summary && !robust) || Double.isNaN(solution.objective())) {
      return Optional.empty();
    }
    FitStatistics statistics = FitStatistics.of(solved.get(), solution, robust, solver);
    return Optional.of(new SummaryOutput(statistics, data.weights().isPresent()));
  }
}
