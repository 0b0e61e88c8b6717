package io.github.hessketch.training;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.OptionChecks;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.choice.AutoChoice;
import io.github.hessketch.training.internal.choice.DeviceChoice;
import io.github.hessketch.training.internal.choice.RoundLearner;
import io.github.hessketch.training.internal.choice.ScoredRound;
import io.github.hessketch.training.internal.choice.SizeChoice;
import io.github.hessketch.training.internal.choice.SizeTrial;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.CorpusBuilder;
import io.github.hessketch.training.internal.corpus.SketchScores;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.journal.Journal;
import io.github.hessketch.training.internal.journal.Notes;
import io.github.hessketch.training.internal.journal.Provenance;
import io.github.hessketch.training.internal.torch.Devices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One call of {@link SketchTrainer#train}: splits the family, and learns round after round. */
final class TrainingRun {
  private final Family family;
  private final long startNanos = System.nanoTime();
  private final Notes notes;
  private final DeviceChoice device;
  private final Family.Split split;
  private final Provenance provenance;
  private final List<LearnedRound> fits = new ArrayList<>();

  /** They gain the kept rows if those are chosen. */
  private TrainingOptions settings;

  /** It has the paper's size of sketch until another is chosen. */
  private Workload workload;

  private @Nullable Validation figures;

  /** Whether the validation problems have done their job and joined the training problems. */
  private boolean pooled;

  private record Corpora(Corpus training, Corpus heldOut, List<WhitenedProblem> validation) {}

  TrainingRun(TrainingOptions settings, Family family) {
    this.settings = settings;
    this.family = family;
    notes = new Notes(settings.recording().messages());
    device = new DeviceChoice(settings.hardware().device(), Devices::resolve, notes);
    workload = Workload.of(family, OptionChecks.sketchRows(settings, family));
    split = family.split(family.size() == 1 ? 0 : settings.holdOut().share());
    provenance = new Provenance(settings, family);
    notes.onSettings(settings, family, workload.sketchRows());
  }

  TrainingResult run() {
    try (Journal journal = new Journal(settings, provenance.request(), notes, startNanos)) {
      Optional<SizeChoice> sizes = sizeChoice();
      Corpora problems = problems();
      notes.onProblems(problems.training());
      RoundLearner learner = learner(journal);
      if (sizes.isPresent()) {
        Optional<SizeChoice.Size> size =
            new SizeTrial(settings, sizes.get(), learner)
                .run(problems.training(), problems.validation());
        if (size.isPresent()) {
          workload = workload.againstDirect(size.get().sketchRows(), sizes.get().directSeconds());
          problems = keeping(size.get().keptRows(), problems);
          learner = learner(journal);
        } else {
          notes.onDirectWinning(workload);
        }
      }
      double[] heavyFrequency = problems.training().heavyFrequency();
      Recipe recipe = learnFirstRound(problems, learner);
      while (fits.size() < settings.wanted().rounds()) {
        problems = settings.hessians().quadratic() ? problems : problems();
        fits.add(learn(learner(journal), recipe, problems));
      }
      notes.onFits(fits);
      provenance.addRun(split, device.used());
      provenance.addOutcome(fits, figures);
      journal.finish(provenance.entries());
      return new TrainingResult(
          sketch(heavyFrequency),
          fits.get(0).recipe(),
          Optional.ofNullable(figures),
          device.used().orElse(Devices.CPU),
          (System.nanoTime() - startNanos) / 1e9,
          notes.list());
    }
  }

  /** Returns nothing if the size was given, or if no size can beat a direct solve. */
  private Optional<SizeChoice> sizeChoice() {
    if (settings.wanted().sketchRows() != null) {
      return Optional.empty();
    }
    SizeChoice choice =
        new SizeChoice(family.matrix(0).source(), settings.hessians().quadratic(), workload);
    if (choice.hopeless(settings.wanted().keptRows(family.columns()))) {
      notes.onDirectWinning(workload);
      return Optional.empty();
    }
    return Optional.of(choice);
  }

  /** Returns the problems without the rows that are now to be kept, if that is a change. */
  private Corpora keeping(int keptRows, Corpora problems) {
    if (keptRows == settings.wanted().keptRows(family.columns())) {
      return problems;
    }
    notes.add(
        "the heavy rows change from problem to problem, so each solve keeps its "
            + keptRows
            + " longest rows exactly");
    settings = settings.keeping(SketchSize.rows(keptRows));
    return problems();
  }

  private RoundLearner learner(Journal journal) {
    return new RoundLearner(settings, workload, device, journal, fits.size());
  }

  /** Returns the Hessians of the next round. */
  private Corpora problems() {
    CorpusBuilder hessians = new CorpusBuilder(settings, workload);
    Corpus training = hessians.of(split.training(), "training", 0, rounds());
    if (training.isEmpty()) {
      throw new InvalidInputException("every training matrix is zero, so nothing can be learned");
    }
    Corpus heldOut =
        hessians.of(
            split.validation(), "validation", family.size() - split.validation().size(), rounds());
    return new Corpora(training, heldOut, heldOut.thinned(workload.affordableValidationProblems()));
  }

  /** Learns and judges the first round, and returns the recipe for the others. */
  private Recipe learnFirstRound(Corpora problems, RoundLearner learner) {
    boolean auto = settings.learning().method() == Method.AUTO;
    Recipe recipe =
        auto
            ? AutoChoice.base(settings, workload)
            : Recipe.of(settings.learning().method(), settings.learning());
    List<WhitenedProblem> validation = problems.validation();
    if (validation.isEmpty()) {
      notes.onNoValidation(settings, recipe);
      fits.add(learn(learner, recipe, problems));
      return recipe;
    }
    ScoredRound random = ScoredRound.countSketch(validation, workload, settings);
    ScoredRound learned;
    if (auto) {
      AutoChoice choice = new AutoChoice(settings, learner, problems.training(), validation);
      learned = choice.choose(random);
      provenance.addCandidates(choice.contractions());
      fits.add(refit(learned, problems, learner));
    } else {
      learned = ScoredRound.on(validation, learn(learner, recipe, problems));
      fits.add(learned.fit());
    }
    SketchScores scores = learned.scores();
    figures =
        new Validation(
            scores.size(), scores.contraction(), scores.loss(), random.scores().contraction());
    notes.onGain(settings, scores, random.scores());
    provenance.addVerdict(scores.clearlyBeats(random.scores()));
    return auto ? learned.fit().recipe() : recipe;
  }

  /** The validation problems are the latest, so the chosen recipe learns again with them. */
  private LearnedRound refit(ScoredRound chosen, Corpora problems, RoundLearner learner) {
    Recipe recipe = chosen.fit().recipe();
    if (!settings.holdOut().refit() || recipe.isCountSketch()) {
      return chosen.fit();
    }
    pooled = true;
    ScoredRound again = ScoredRound.on(problems.validation(), learn(learner, recipe, problems));
    boolean keep = again.scores().contraction() <= chosen.scores().contraction();
    provenance.addRefit(keep || settings.wanted().rounds() > 1);
    return keep ? again.fit() : chosen.fit();
  }

  private LearnedRound learn(RoundLearner learner, Recipe recipe, Corpora problems) {
    return pooled
        ? learner.learn(recipe, problems.training().plus(problems.heldOut()), List.of(), "final ")
        : learner.learn(recipe, problems.training(), problems.validation(), "");
  }

  private List<DraftSketch> rounds() {
    return fits.stream().map(LearnedRound::round).toList();
  }

  private LearnedSketch sketch(double[] heavyFrequency) {
    LearnedSketch sketch =
        settings
            .wanted()
            .assemble(rounds(), family.columns())
            .withMetadata(provenance.entries())
            .withDiagnostic("heavy_frequency", heavyFrequency);
    double[] losses =
        fits.stream()
            .flatMap(fit -> fit.descent().stream())
            .flatMapToDouble(descent -> Arrays.stream(descent.losses()))
            .toArray();
    return losses.length == 0 ? sketch : sketch.withDiagnostic("training_loss", losses);
  }
}
