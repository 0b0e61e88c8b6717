package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.option.DataOptions;
import io.github.hessketch.cli.internal.option.KernelOptions;
import io.github.hessketch.cli.internal.option.LossOptions;
import io.github.hessketch.cli.internal.option.ModelOptions;
import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.cli.internal.option.ReadingOptions;
import io.github.hessketch.cli.internal.option.SavedSketch;
import io.github.hessketch.cli.internal.option.SetOptions;
import io.github.hessketch.cli.internal.option.SketchOptions;
import io.github.hessketch.cli.internal.option.SolverOptions;
import io.github.hessketch.cli.internal.option.TuningOptions;
import io.github.hessketch.cli.internal.output.FitSubject;
import io.github.hessketch.cli.internal.output.KernelOutput;
import io.github.hessketch.cli.internal.output.ProgressDisplay;
import io.github.hessketch.cli.internal.output.ResultOptions;
import io.github.hessketch.cli.internal.output.SavedFiles;
import io.github.hessketch.cli.internal.output.SolveReport;
import io.github.hessketch.cli.internal.output.SummaryOptions;
import io.github.hessketch.cli.internal.output.SummaryOutput;
import io.github.hessketch.cli.internal.output.Tuning;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.CrossValidation;
import io.github.hessketch.inference.KernelTuner;
import io.github.hessketch.inference.PenaltyTuner;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code hessketch solve}. */
@Command(
    name = "solve",
    description = {
      "Fit a regression, directly or with a learned or random sketch.",
      "Several values for a radius or a penalty, as in 1,2,4, solve a warm-started path."
    },
    footer = {
      "  hessketch solve sales.csv --target revenue --intercept",
      "  hessketch solve sales.csv --target revenue --intercept --categorical region --model sales.json",
      "  hessketch solve sales.csv --target revenue --intercept --standardize --l1-penalty auto",
      "  hessketch solve sales.csv --target revenue --intercept --kernel-features 1000 --holdout 0.2",
      "  hessketch solve claims.csv --target claims --intercept --loss poisson --exposure years --summary",
      "  hessketch solve a.npy b.npy --sketch load.safetensors --l1-radius 15 -o x.npy",
      "  hessketch solve clicks.libsvm --loss logistic --ridge 1 --json",
      "  hessketch solve a.mtx b.mtx --l1-penalty 100,10,1 -o path.csv"
    })
final class SolveCommand extends Subcommand {
  @Mixin DataOptions input = new DataOptions();

  @Mixin ResultOptions result = new ResultOptions();

  @Mixin SummaryOptions summary = new SummaryOptions();

  @Mixin SavedFiles saved = new SavedFiles();

  @Mixin SavedSketch learned = new SavedSketch();

  @ArgGroup(validate = false, heading = LossOptions.HEADING, order = 1)
  LossOptions losses = new LossOptions();

  @ArgGroup(validate = false, heading = ModelOptions.HEADING, order = 2)
  ModelOptions model = new ModelOptions();

  @ArgGroup(validate = false, heading = SetOptions.HEADING, order = 3)
  SetOptions sets = new SetOptions();

  @ArgGroup(validate = false, heading = TuningOptions.HEADING, order = 4)
  TuningOptions tuning = new TuningOptions();

  @ArgGroup(validate = false, heading = KernelOptions.HEADING, order = 5)
  KernelOptions kernel = new KernelOptions();

  @ArgGroup(validate = false, heading = SketchOptions.HEADING, order = 6)
  SketchOptions sketches = new SketchOptions();

  @ArgGroup(validate = false, heading = SolverOptions.HEADING, order = 7)
  SolverOptions solving = new SolverOptions();

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 8)
  ReadingOptions reading = new ReadingOptions();

  @Override
  protected int run() throws IOException {
    RowLoss loss = losses.build(this);
    checkModel();
    checkOutputs();
    Solver solver = solving.build(sketches, this);

    long start = System.nanoTime();
    RegressionData data = input.read(reading.onThreads(solving.threads), loss, tuning.foldColumn());
    double readSeconds = (System.nanoTime() - start) / 1e9;
    data.notes().forEach(this::note);
    input.checkOffsets(data, loss, this);
    summary.check(data, this);

    int columns = kernel.count().orElse(data.a().columns());
    List<String> names = kernel.count().isPresent() ? List.of() : data.columnNames();
    Function<Problem, Problem> terms =
        sets.read(columns, names).andThen(model.readFactors(columns, names));
    Function<LocalMatrix, Problem> stated = a -> terms.apply(input.problem(data, a, loss));

    start = System.nanoTime();
    Optional<KernelOutput> features = chooseFeatures(data, stated, solver);
    Optional<KernelTuner.Result> searched = features.flatMap(KernelOutput::search);
    double searchSeconds = (System.nanoTime() - start) / 1e9;
    Problem problem = stated.apply(features.map(map -> map.of(data.a())).orElse(data.a()));
    Optional<Tuning> tuned =
        chosen()
            .map(
                term ->
                    searched.isPresent()
                        ? new Tuning(term, searched.get().crossValidation(), searchSeconds)
                        : tune(term, problem, tuning.builder(data, solver)));
    List<Solution> solutions =
        searched
            .map(KernelTuner.Result::solution)
            .or(() -> tuned.map(choice -> choice.search().solution()))
            .map(List::of)
            .orElseGet(() -> learned.solve(solver, model.applyTo(problem)));
    Optional<SummaryOutput> statistics =
        summary.compute(data, () -> lastSolved(problem, tuned), solutions.get(0), solver);
    SolveReport fit =
        SolveReport.of(data, solutions, model, tuned, features, statistics, readSeconds);
    if (fit.status() != Status.TIME_LIMIT && fit.last().rank() < columns) {
      note(
          "some columns depend on others, to within rounding: the rank is "
              + fit.last().rank()
              + " of "
              + columns);
    }
    saved.saveModel(fit, data, this);
    int code = result.deliver(fit, this);
    if (fit.status() == Status.TIME_LIMIT) {
      learned.decline(this);
    } else {
      learned.save(solver, () -> lastSolved(problem, tuned), sketches, this);
    }
    saved.savePage(fit, new FitSubject(input.matrixFile(), data, loss, model, commandLine()), this);
    return code;
  }

  private Optional<KernelOutput> chooseFeatures(
      RegressionData data, Function<LocalMatrix, Problem> stated, Solver solver) {
    if (kernel.count().isEmpty()) {
      return Optional.empty();
    }
    KernelChoosing choosing = new KernelChoosing(kernel, data.a(), solving.seed);
    if (!kernel.choosesWidth() && chosen().isEmpty()) {
      return Optional.of(choosing.given());
    }
    try (ProgressDisplay display = ProgressDisplay.on(err())) {
      PenaltyTuner.Builder split =
          tuning.builder(data, solver).listener(display.ofShares("kernel search"));
      return Optional.of(choosing.search(chosen(), stated.andThen(model::applyFixedTo), split));
    }
  }

  /** Returns the penalty that is to be chosen on held-out rows, if there is one. */
  private Optional<Term> chosen() {
    return kernel.choosesWidth() ? tuning.chosenBesideWidth(model) : tuning.chosen(model);
  }

  private Problem lastSolved(Problem plain, Optional<Tuning> tuned) {
    if (tuned.isPresent()) {
      Tuning choice = tuned.get();
      return choice.term().kind().apply(model.applyFixedTo(plain), choice.search().penalty());
    }
    List<Problem> path = model.applyTo(plain);
    return path.get(path.size() - 1);
  }

  private void checkModel() {
    if (kernel.count().isPresent()) {
      refuse("--unpenalized", "to --kernel-features, each of which mixes all columns");
      refuse("--penalty-factors", "to --kernel-features, each of which mixes all columns");
    }
    if (kernel.choosesWidth()) {
      refuse("--time-limit", "to a search for a kernel's width; give one --kernel-width");
      model.defaultToAutomaticRidge();
    }
    model.check(this);
    boolean chosen = chosen().isPresent();
    if (kernel.choosesWidth()) {
      return;
    }
    if (model.path().isEmpty()) {
      refuse("--report", "to a single fit; it plots a path or a cross-validation");
    } else if (!chosen) {
      refuse("--model", "to a path; give one value, or choose a penalty with --folds");
      summary.refuse(this, "to a path; give one value, or choose a penalty with --folds");
    }
  }

  private void checkOutputs() throws IOException {
    List<Path> read = new ArrayList<>(input.files());
    read.addAll(sets.files());
    read.addAll(model.files());
    Optional.ofNullable(sketches.file()).ifPresent(read::add);
    Path[] inputs = read.toArray(Path[]::new);
    InputFiles.requireOneStandardInput(inputs);
    result.check(inputs);
    saved.check(inputs);
    learned.check(inputs);
    requireDistinctFiles("--output", "--model", "--report", "--save-sketch");
  }

  private Tuning tune(Term term, Problem problem, PenaltyTuner.Builder tuner) {
    long start = System.nanoTime();
    try (ProgressDisplay display = ProgressDisplay.on(err())) {
      tuner.listener(display.ofShares("cross-validation")).notes(this::note);
      CrossValidation search = TuningOptions.choose(term, model.applyFixedTo(problem), tuner);
      return new Tuning(term, search, (System.nanoTime() - start) / 1e9);
    }
  }
}
