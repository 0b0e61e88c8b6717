package io.github.hessketch.training.evaluation;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.evaluation.internal.Baselines;
import io.github.hessketch.training.evaluation.internal.measure.Contender;
import io.github.hessketch.training.evaluation.internal.measure.Convergence;
import io.github.hessketch.training.evaluation.internal.measure.RandomSearch;
import io.github.hessketch.training.evaluation.internal.report.Chart;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What an {@link Evaluator} found. {@link #toString()} is the table with the verdict. */
public final class Evaluation implements Report {
  /** What was run. {@code sketchRows} counts kept rows too; an unknown training time is NaN. */
  record Setting(
      Tested tested,
      int sketchRows,
      int trials,
      Contender.Rules rules,
      RandomSearch.@Nullable Candidate bestRandom,
      double trainingSeconds) {}

  /** The problems, and whether the sketch was fitted to them. */
  record Tested(int problems, int rows, int columns, RowLoss loss, boolean seen) {
    String iteration() {
      return loss == Loss.SQUARED ? "unit-step IHS" : "Newton sketch";
    }
  }

  private final LearnedSketch sketch;
  private final Setting setting;
  private final List<Score> scores;
  private final List<String> notes;
  private final Map<String, Convergence> unitSteps = new LinkedHashMap<>();
  private final Map<String, Convergence> production = new LinkedHashMap<>();

  /** The scores are the learned sketch's, its rivals', and last the direct solve's. */
  Evaluation(LearnedSketch sketch, Setting setting, List<Score> scores, List<String> notes) {
    this.sketch = sketch;
    this.setting = setting;
    this.scores = List.copyOf(scores);
    this.notes = List.copyOf(notes);
  }

  /** Takes the contenders' scores and their curves. */
  static Evaluation of(
      LearnedSketch sketch, Setting setting, List<Contender> contenders, List<String> notes) {
    Evaluation evaluation =
        new Evaluation(sketch, setting, contenders.stream().map(Contender::score).toList(), notes);
    for (Contender contender : contenders) {
      evaluation.unitSteps.put(contender.name(), contender.unitSteps());
      evaluation.production.put(contender.name(), contender.production());
    }
    return evaluation;
  }

  /**
   * The learned sketch's score, those of any further ones, each random sketch's, the solver's own
   * choice's, and last the direct solve's.
   */
  public List<Score> scores() {
    return scores;
  }

  /** The score of "learned", "best-random", "auto", "direct", or a random sketch by its name. */
  public Score score(String method) {
    return scores.stream()
        .filter(score -> score.method().equals(method))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "\"" + method + "\" is not among the methods " + production.keySet()));
  }

  /** Whether learning pays, by the first learned sketch. */
  public Verdict verdict() {
    Verdict verdict = Verdict.of(againstRivals(), setting.trainingSeconds());
    return setting.tested().seen() ? verdict.onTrainingProblems(sketch.metadata()) : verdict;
  }

  /** Further learned sketches are shown beside the first, but are not what it has to beat. */
  private List<Score> againstRivals() {
    return scores.stream()
        .filter(score -> !score.method().startsWith(Baselines.OTHER_LEARNED))
        .toList();
  }

  /**
   * The solves after which training has cost less than it saved, against the fastest other way. It
   * is empty unless learning pays and {@link Evaluator.Builder#trainingSeconds} was given.
   */
  public OptionalLong repaidAfter() {
    return verdict().kind() == Verdict.Kind.PAYS && setting.trainingSeconds() > 0
        ? OptionalLong.of(Verdict.solvesToRepay(setting.trainingSeconds(), againstRivals()))
        : OptionalLong.empty();
  }

  /** What a reader must know to interpret the figures. */
  public List<String> notes() {
    return notes;
  }

  /** The median error after each iteration of unit-step IHS, or of the Newton sketch. */
  public Plot errorByIteration() {
    return new Plot(chartByIteration());
  }

  /** The median error of the production solver against its wall time. */
  public Plot errorByTime() {
    return new Plot(chartByTime());
  }

  Chart chartByIteration() {
    return Convergence.chartByIteration(
        "Error by iteration: " + setting.tested().iteration(), "‖A(x − x*)‖² / ‖b‖²", unitSteps);
  }

  Chart chartByTime() {
    return Convergence.chartByTime("Error by time", "‖A(x − x*)‖ / ‖b‖", production);
  }

  @Override
  public String toJson() {
    return report().json();
  }

  @Override
  public void writeReport(Path file) {
    report().page().save(file);
  }

  @Override
  public String toString() {
    return report().text();
  }

  private EvaluationReport report() {
    return new EvaluationReport(this, sketch, setting);
  }
}
