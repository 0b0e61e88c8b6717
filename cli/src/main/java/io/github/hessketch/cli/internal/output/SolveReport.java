package io.github.hessketch.cli.internal.output;

import io.github.hessketch.cli.internal.Text;
import io.github.hessketch.cli.internal.option.ModelOptions;
import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.NamedMatrix;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What {@code solve} or {@code hessian} found: one solution, or one for each step of a path.
 *
 * @param vector whether x has shape (d) rather than (d, k)
 */
public record SolveReport(
    LocalMatrix a,
    List<String> columnNames,
    List<String> targetNames,
    boolean vector,
    List<Solution> solutions,
    Optional<Term> path,
    Optional<Tuning> tuning,
    Optional<KernelOutput> kernel,
    ModelOptions model,
    Optional<SummaryOutput> summary,
    double readSeconds) {
  public static SolveReport of(
      RegressionData data,
      List<Solution> solutions,
      ModelOptions model,
      Optional<Tuning> tuning,
      Optional<KernelOutput> kernel,
      Optional<SummaryOutput> summary,
      double readSeconds) {

    return new SolveReport(
        kernel.<LocalMatrix>map(map -> map.features().view(data.a())).orElse(data.a()),
        kernel.isPresent() ? List.of() : data.columnNames(),
        data.targetNames(),
        data.isVector(),
        solutions,
        model.path().filter(term -> tuning.isEmpty()),
        tuning,
        kernel,
        model,
        summary,
        readSeconds);
  }

  public static SolveReport ofSystem(NamedMatrix a, Solution solution, double readSeconds) {
    return new SolveReport(
        a.matrix(),
        a.columnNames(),
        List.of(),
        true,
        List.of(solution),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        new ModelOptions(),
        Optional.empty(),
        readSeconds);
  }

  /** The l1 penalty of a step, whether it was given or chosen, if there is one. */
  Optional<Double> l1Penalty(int step) {
    return model.terms().stream()
        .filter(term -> term.kind() == TermKind.L1_PENALTY)
        .findFirst()
        .map(
            term ->
                term.values().size() == 1
                    ? term.values().get(0)
                    : tuning
                        .map(chosen -> chosen.search().penalty())
                        .orElseGet(() -> term.values().get(step)));
  }

  boolean intercept() {
    return last().intercepts().length > 0;
  }

  /** The first status that is not convergence, if there is one. */
  public Status status() {
    for (Solution solution : solutions) {
      if (solution.status() != Status.CONVERGED) {
        return solution.status();
      }
    }
    return Status.CONVERGED;
  }

  boolean converged() {
    return status() == Status.CONVERGED;
  }

  public Solution last() {
    return solutions.get(solutions.size() - 1);
  }

  /** The solver's warnings, each once, and why it stopped short if it did. */
  Set<String> warnings() {
    Set<String> warnings = new LinkedHashSet<>();
    tuning.ifPresent(chosen -> warnings.addAll(chosen.search().warnings()));
    kernel.ifPresent(map -> warnings.addAll(map.warnings()));
    for (Solution solution : solutions) {
      warnings.addAll(solution.warnings());
    }
    if (!converged()) {
      warnings.add(
          "not converged ("
              + Text.word(status())
              + "); "
              + (hasIterate()
                  ? "this is the best iterate"
                  : "coefficients without an objective are placeholders of 0")
              + cure());
    }
    return warnings;
  }

  /** Whether the last solve came as far as its first iterate. */
  public boolean hasIterate() {
    return !Double.isNaN(last().objective());
  }

  /**
   * The columns along which the first separable step has no minimum, by name or by number from 1.
   */
  List<String> separatingColumns() {
    return solutions.stream()
        .filter(solution -> solution.status() == Status.SEPARABLE)
        .limit(1)
        .flatMap(solution -> solution.separatingColumns().stream())
        .map(j -> j < columnNames.size() ? columnNames.get(j) : Integer.toString(j + 1))
        .toList();
  }

  private String separation() {
    List<String> columns = separatingColumns();
    if (columns.isEmpty()) {
      return ". The loss has no minimum: the targets are all alike, and no penalty applies to an intercept";
    }
    int shown = Math.min(columns.size(), 10);
    return ". The loss has no minimum, as some targets are predicted perfectly by "
        + (columns.size() == 1 ? "column " : "columns ")
        + String.join(", ", columns.subList(0, shown))
        + (shown < columns.size() ? " and " + (columns.size() - shown) + " more" : "")
        + ". Drop or merge such columns, or penalise them with --ridge or a radius";
  }

  private String cure() {
    return switch (status()) {
      case ITERATION_LIMIT -> ". Raise --max-iterations, or use a larger sketch";
      case STALLED -> ". Loosen --tolerance";
      case DIVERGED -> ". Leave the steps to the solver, or use a larger sketch";
      case SEPARABLE -> separation();
      case TIME_LIMIT -> ". Raise --time-limit";
      case CONVERGED, INTERRUPTED -> "";
    };
  }

  /** The coefficients of every step, side by side: d rows, and k columns for each step. */
  DMatrixRMaj coefficients() {
    return CommonOps_DDRM.concatColumnsMulti(
        solutions.stream().map(Solution::coefficients).toArray(DMatrixRMaj[]::new));
  }

  /** A title for each column of {@link #coefficients()}. */
  List<String> titles() {
    List<String> titles = new ArrayList<>();
    int outputs = last().coefficients().numCols;
    for (int step = 0; step < solutions.size(); step++) {
      for (int output = 0; output < outputs; output++) {
        String target = targetNames.isEmpty() ? "b" + (output + 1) : targetNames.get(output);
        if (path.isEmpty()) {
          titles.add(vector ? "coefficient" : target);
        } else {
          String label = path.get().name() + "=" + stepValue(step);
          titles.add(vector ? label : target + " " + label);
        }
      }
    }
    return titles;
  }

  String stepValue(int step) {
    return NumberText.significant(path.orElseThrow().values().get(step), 15);
  }

  void save(Path file) {
    if (vector && path.isEmpty()) {
      MatrixFiles.write(file, last().x(), columnNames);
    } else {
      boolean named = path.isPresent() || !targetNames.isEmpty();
      MatrixFiles.write(
          file, LocalMatrix.of(coefficients()), columnNames, named ? titles() : List.of());
    }
  }
}
