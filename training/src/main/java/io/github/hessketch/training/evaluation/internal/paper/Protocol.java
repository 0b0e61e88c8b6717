package io.github.hessketch.training.evaluation.internal.paper;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.evaluation.PaperExperiment;
import io.github.hessketch.training.evaluation.internal.measure.SolvedProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's procedure on one data set: its split, its trials, and how it trains a sketch. */
public final class Protocol {
  private static final Set<Method> POSITIONS_ONLY =
      Set.of(Method.HEAVY, Method.HEAVY_BY_NORM, Method.PLACED);

  /** The paper's learning rates are for its own methods. Ours keep their default optimizer. */
  private static final Set<Method> PAPERS_DESCENTS = Set.of(Method.VALUES, Method.HEAVY_VALUES);

  /** It runs beside the paper's methods. */
  private static final Method OUR_METHOD = Method.PLACED_VALUES;

  private static final Set<Method> WITH_HEAVY_ROWS =
      Set.of(Method.HEAVY, Method.HEAVY_BY_NORM, Method.HEAVY_VALUES);

  public final PaperExperiment experiment;
  public final PaperSetup setup;
  public final Family training;
  public final Family test;
  private final ProtocolChoices choices;

  public Protocol(PaperExperiment experiment, Family family, ProtocolChoices choices) {
    Family.Split split = family.split(PaperSetup.TEST_SHARE);
    this.experiment = experiment;
    this.setup = PaperSetup.of(experiment);
    this.training = inMemory(split.training().thin(setup.data().trainingProblems()));
    this.test = split.validation().thin(setup.data().testProblems());
    this.choices = choices;
  }

  /** Dozens of sketches are trained, and each would parse the files again. */
  private static Family inMemory(Family family) {
    return Family.of(IntStream.range(0, family.size()).mapToObj(family::matrix).toList());
  }

  List<SketchSize> sizes() {
    return choices.sizes().isEmpty()
        ? setup.sketches().multiples().stream().map(m -> SketchSize.perColumn(m)).toList()
        : choices.sizes();
  }

  List<Method> methods() {
    return choices.methods().isEmpty()
        ? Stream.concat(setup.sketches().methods().stream(), Stream.of(OUR_METHOD)).toList()
        : choices.methods();
  }

  List<SolvedProblem> tests(UnaryOperator<Problem> model) {
    return IntStream.range(0, test.size())
        .mapToObj(i -> SolvedProblem.of(test, i, Loss.SQUARED, model, 0))
        .toList();
  }

  /** Trains a sketch for each trial. A trial's seed does not depend on what else is run. */
  List<LearnedSketch> train(Method method, int sketchRows, int rounds) {
    boolean learnsValues = !POSITIONS_ONLY.contains(method);
    int trials = trials(learnsValues);
    List<LearnedSketch> sketches = new ArrayList<>();
    for (int trial = 0; trial < trials; trial++) {
      say("m = " + sketchRows + ": training " + method + ", " + (trial + 1) + " of " + trials);
      SketchTrainer.Builder trainer =
          SketchTrainer.builder()
              .method(method)
              .sketchRows(SketchSize.rows(sketchRows))
              .rounds(rounds)
              .device(choices.device())
              .seed(choices.seed() + trial)
              .validationShare(method == Method.AUTO ? PaperSetup.TEST_SHARE : 0);
      if (WITH_HEAVY_ROWS.contains(method)) {
        trainer.heavyShare(PaperSetup.HEAVY_SHARE);
      }
      if (learnsValues) {
        descend(trainer, method);
      }
      sketches.add(trainer.build().train(training).sketch());
    }
    return sketches;
  }

  private void descend(SketchTrainer.Builder trainer, Method method) {
    trainer
        .batchSize(PaperSetup.BATCH_SIZE)
        .steps(choices.steps() > 0 ? choices.steps() : PaperSetup.STEPS);
    if (PAPERS_DESCENTS.contains(method)) {
      setup
          .sketches()
          .learningRate()
          .ifPresent(rate -> trainer.optimizer(Optimizer.SGD).learningRate(rate));
    }
  }

  /** Calls {@code trial} once per trial, with a source of fresh draws. */
  void forEachRandomTrial(
      RandomSketch kind, int sketchRows, Consumer<Supplier<RandomSketch>> trial) {
    RandomSketch sized = kind.withRows(SketchSize.rows(sketchRows));
    SplittableRandom seeds = new SplittableRandom(choices.seed());
    for (int i = 0; i < trials(false); i++) {
      trial.accept(() -> sized.withSeed(seeds.nextLong()));
    }
  }

  void say(String progress) {
    choices.listener().accept(progress);
  }

  private int trials(boolean learnsValues) {
    int paper = learnsValues ? PaperSetup.TRIALS_WITH_LEARNED_VALUES : PaperSetup.TRIALS;
    return choices.trials() > 0 ? choices.trials() : paper;
  }

  /** How this run differs from the paper's. */
  public List<String> departures() {
    List<String> found = new ArrayList<>();
    if (test.rows() != setup.data().rows()) {
      found.add(
          "This is not the paper's data: its matrices have "
              + setup.data().rows()
              + " rows, and these have "
              + test.rows()
              + ".");
    }
    if (training.size() < setup.data().trainingProblems()
        || test.size() < setup.data().testProblems()) {
      found.add(
          "The paper has more problems: "
              + setup.data().trainingProblems()
              + " for training and "
              + setup.data().testProblems()
              + " for testing.");
    }
    if (choices.trials() > 0) {
      found.add(
          "Trials: " + choices.trials() + "; the paper has 3 with learned values and 5 without.");
    }
    if (choices.steps() > 0 && choices.steps() != PaperSetup.STEPS) {
      found.add("Training steps: " + choices.steps() + "; the paper has 1000.");
    }
    if (setup.sketches().learningRate().isEmpty()) {
      found.add(
          "The paper gives no learning rate for this data, so our default optimizer and rate are used.");
    }
    return found;
  }
}
