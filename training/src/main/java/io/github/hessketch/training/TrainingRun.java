package io.github.hessketch.training;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.internal.Allowance;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.OptionChecks;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.TrainingPlan;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.choice.AutoChoice;
import io.github.hessketch.training.internal.choice.DeviceChoice;
import io.github.hessketch.training.internal.choice.RoundLearner;
import io.github.hessketch.training.internal.choice.ScoredRound;
import io.github.hessketch.training.internal.choice.TrainingPlanner;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.CorpusBuilder;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.journal.Journal;
import io.github.hessketch.training.internal.journal.Notes;
import io.github.hessketch.training.internal.journal.Provenance;
import io.github.hessketch.training.internal.torch.Devices;
import io.github.hessketch.training.internal.values.Bases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@link SketchTrainer#train}: factors the problems, makes a plan, and learns by it.
 */
final class TrainingRun {
  // Under a time limit, the shares of the remaining time that go to factoring.
  private static final double FACTORING_SHARE = 0.25;
  private static final double VALIDATION_FACTORING_SHARE = 0.1;

  private final long startNanos = System.nanoTime();
  private final TrainingOptions settings;
  private final Family family;
  private final Allowance time;
  private final Notes notes;
  private final int trialRows;
  private final Workload workload;
  private final Family.Split split;
  private final Provenance provenance;
  private final List<LearnedRound> fits = new ArrayList<>();
  private @Nullable Validation figures;

  /** Whether the validation problems have done their job and joined the training problems. */
  private boolean pooled;

  private record Corpora(Corpus training, Corpus heldOut, List<WhitenedProblem> validation) {
    Corpus all() {
      return training.plus(heldOut);
    }
  }

  TrainingRun(TrainingOptions settings, Family family) {
    this.settings = settings;
    this.family = family;
    time = new Allowance(settings.hardware().seconds());
    notes = new Notes(settings.recording().messages());
    trialRows = OptionChecks.sketchRows(settings, family);
    workload = Workload.of(family, trialRows);
    split = family.split(family.size() == 1 ? 0 : settings.holdOut().share());
    provenance = new Provenance(settings, family);
    notes.onSettings(settings, family, trialRows);
  }

  TrainingResult run() {
    Recipe asked = Recipe.of(settings.learning().method(), trialRows, settings.learning());
    String device =
        DeviceChoice.of(settings.hardware().device(), Devices::resolve, workload, asked, notes);
    Precision precision =
        Objects.requireNonNullElse(
            settings.hardware().precision(),
            workload.small() ? Precision.FLOAT64 : Precision.FLOAT32);
    try (Journal journal = new Journal(settings, provenance.request(), notes, startNanos);
        Bases bases = new Bases(workload, device, precision)) {
      TrainingPlanner planner =
          new TrainingPlanner(
              settings, workload, family.matrix(0).source(), trialRows, bases.onGpu(), notes);
      int givenKeptRows = settings.wanted().keptRows(family.columns());
      Corpora problems = problems(givenKeptRows, bases);
      notes.onProblems(problems.training(), split.training().size());
      RoundLearner learner = learner(bases, journal);
      TrainingPlan plan = planner.plan(learner, problems.training(), problems.validation());
      if (plan.keptRows() != givenKeptRows) {
        problems = problems(plan.keptRows(), bases);
      }

      double[] heavyFrequency = problems.training().heavyFrequency();
      Recipe recipe = learnFirstRound(plan, problems, learner);
      while (fits.size() < settings.wanted().rounds()) {
        problems = settings.hessians().quadratic() ? problems : problems(plan.keptRows(), bases);
        learner = learner(bases, journal);
        fits.add(
            pooled
                ? learner.learn(recipe, problems.all(), List.of())
                : learner.learn(recipe, problems.training(), problems.validation()));
      }

      notes.onFits(fits, bases);
      provenance.addRun(
          split, asked.takesSteps() ? Optional.of(device) : Optional.empty(), precision);
      provenance.addOutcome(fits, figures);
      journal.finish(provenance.entries());
      return new TrainingResult(
          sketch(plan).withDiagnostic("heavy_frequency", heavyFrequency),
          fits.get(0).recipe(),
          Optional.ofNullable(figures),
          device,
          (System.nanoTime() - startNanos) / 1e9,
          notes.list());
    }
  }

  private RoundLearner learner(Bases bases, Journal journal) {
    Allowance share = time.share(1.0 / (settings.wanted().rounds() - fits.size()));
    return new RoundLearner(settings, workload, bases, journal, fits.size(), share);
  }

  /** Returns the Hessians of the next round, which replace any that are on the device. */
  private Corpora problems(int keptRows, Bases bases) {
    bases.clear();
    CorpusBuilder hessians = new CorpusBuilder(settings, workload, keptRows, rounds());
    Allowance round = time.share(1.0 / (settings.wanted().rounds() - fits.size()));
    Corpus training = hessians.of(split.training(), "training", 0, round.share(FACTORING_SHARE));
    if (training.isEmpty()) {
      throw new InvalidInputException("every training matrix is zero, so nothing can be learned");
    }
    Corpus heldOut =
        hessians.of(
            split.validation(),
            "validation",
            family.size() - split.validation().size(),
            round.share(VALIDATION_FACTORING_SHARE));
    return new Corpora(
        training, heldOut, heldOut.thinned(workload.affordableValidationProblems(trialRows)));
  }

  /** Learns and judges the first round, and returns the recipe for the others. */
  private Recipe learnFirstRound(TrainingPlan plan, Corpora problems, RoundLearner learner) {
    Recipe recipe = plan.recipe();
    List<WhitenedProblem> validation = problems.validation();
    if (validation.isEmpty()) {
      notes.onNoValidation(settings, recipe);
      fits.add(learner.learn(recipe, problems.training(), validation));
      return recipe;
    }
    ScoredRound random = learner.countSketch(recipe.sketchRows(), validation);
    ScoredRound learned;
    if (settings.learning().method() == Method.AUTO) {
      AutoChoice choice = new AutoChoice(recipe, learner, problems.training(), validation);
      learned = choice.choose(random);
      recipe = learned.fit().recipe();
      provenance.addCandidates(choice.contractions());
      fits.add(refit(learned, problems, learner));
    } else {
      learned = learner.score(learner.learn(recipe, problems.training(), validation), validation);
      fits.add(learned.fit());
    }
    SketchScores scores = learned.scores();
    figures =
        new Validation(
            scores.size(), scores.contraction(), scores.loss(), random.scores().contraction());
    notes.onGain(settings, plan, scores, random.scores());
    provenance.addVerdict(scores.clearlyBeats(random.scores()));
    return recipe;
  }

  /** Returns the chosen round, with the refit's sketch unless that does worse. */
  private LearnedRound refit(ScoredRound chosen, Corpora problems, RoundLearner learner) {
    LearnedRound fit = chosen.fit();
    if (!settings.holdOut().refit() || fit.recipe().isCountSketch() || time.over()) {
      return fit;
    }
    pooled = true;
    ScoredRound again =
        learner.score(AutoChoice.refit(fit, problems.all(), learner), problems.validation());
    boolean keep = again.scores().contraction() <= chosen.scores().contraction();
    provenance.addRefit(keep || settings.wanted().rounds() > 1);
    return keep ? new LearnedRound(fit.recipe(), again.fit().round(), fit.descent()) : fit;
  }

  private List<DraftSketch> rounds() {
    return fits.stream().map(LearnedRound::round).toList();
  }

  /** The curves are those of the descents that were validated, and so from before any refit. */
  private LearnedSketch sketch(TrainingPlan plan) {
    LearnedSketch sketch =
        DraftSketch.toSketch(rounds(), plan.keptRows()).withMetadata(provenance.entries());
    double[] losses =
        fits.stream()
            .flatMap(fit -> fit.descent().stream())
            .flatMapToDouble(descent -> Arrays.stream(descent.losses()))
            .toArray();
    sketch = losses.length == 0 ? sketch : sketch.withDiagnostic("training_loss", losses);
    List<DescentState.Check> checks =
        fits.get(0).descent().stream()
            .flatMap(descent -> descent.checks().stream())
            .filter(check -> !Double.isNaN(check.contraction()))
            .toList();
    return checks.isEmpty()
        ? sketch
        : sketch
            .withDiagnostic(
                "validation_steps", checks.stream().mapToDouble(DescentState.Check::step).toArray())
            .withDiagnostic(
                "validation_contractions",
                checks.stream().mapToDouble(DescentState.Check::contraction).toArray());
  }
}
