package io.github.hessketch.training.internal.choice;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.TrainingPlan;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.journal.Notes;
import io.github.hessketch.training.internal.journal.Provenance;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Makes a run's {@link TrainingPlan}: the sketch's size, its kept rows, and the descent's length.
 */
public final class TrainingPlanner {
  /**
   * On a CPU, auto's main descent may take as long as this many solves. Factoring, validation, the
   * other recipes and the refit bring a run to about twice that, and to 400 at the worst.
   */
  private static final double SOLVES_TO_DESCEND = 150;

  /** But nobody minds this long. */
  private static final double LEAST_SECONDS_TO_DESCEND = 10;

  /** For the same work, more steps gain more than larger batches, up to about this many. */
  private static final int STEPS_BEFORE_BATCHES = 700;

  /** A descent of this length shows what the values will gain. None is shorter. */
  private static final int PROBE_STEPS = 20;

  /** The kept rows that are tried, for each column: enough for a few new heavy rows, and many. */
  private static final List<Integer> KEPT_PER_COLUMN = List.of(2, 8);

  private final TrainingOptions settings;
  private final Workload workload;
  private final SizeChoice sizes;
  private final int trialRows;
  private final boolean onGpu;
  private final Notes notes;

  /** Takes the size that was given, or else the one at which trial sketches are measured. */
  public TrainingPlanner(
      TrainingOptions settings,
      Workload workload,
      RowSource example,
      int trialRows,
      boolean onGpu,
      Notes notes) {
    this.settings = settings;
    this.workload = workload;
    this.trialRows = trialRows;
    this.onGpu = onGpu;
    this.notes = notes;
    sizes = new SizeChoice(example, settings.hessians().quadratic(), trialRows);
    if (settings.wanted().sketchRows() == null && hopeless()) {
      notes.onDirectWinning(workload);
    }
  }

  private boolean hopeless() {
    return sizes.hopeless(settings.wanted().keptRows(workload.columns()));
  }

  /** Makes the plan, and tells the user of it. Unless the size was given, it measures sketches. */
  public TrainingPlan plan(
      RoundLearner learner, Corpus training, List<WhitenedProblem> validation) {
    int kept = settings.wanted().keptRows(workload.columns());
    SizeChoice.Size size = new SizeChoice.Size(trialRows, kept, 0);
    if (settings.wanted().sketchRows() == null && (!hopeless() || mayKeepRows(validation))) {
      size = chooseSize(learner, training, validation);
    }
    if (size.keptRows() != kept) {
      notes.onKeptRows(size.keptRows());
    }
    TrainingPlan plan = new TrainingPlan(recipe(size.sketchRows()), size.keptRows());
    notes.onPlan(
        settings,
        plan,
        Math.min(plan.recipe().batchSize(), training.size()),
        learner.bases.device(),
        seconds(plan.recipe(), training.size()));
    return plan;
  }

  /** Returns the recipe of a named method, or the one that auto varies. */
  Recipe recipe(int sketchRows) {
    TrainingOptions.Learning given = settings.learning();
    LearnedSketch init = settings.wanted().init();
    Method method = given.method();
    if (isAuto()) {
      method = init == null ? Method.PLACED_VALUES : Provenance.methodToFineTune(init);
    }
    Recipe fresh = Recipe.of(method, sketchRows, given);
    Recipe full =
        init != null && init.diagnostics().containsKey("training_loss") ? fresh.gentler() : fresh;
    if (onGpu || !isAuto()) {
      return full;
    }
    double visits =
        Math.max(LEAST_SECONDS_TO_DESCEND, SOLVES_TO_DESCEND * sizes.solveSeconds())
            / visitSeconds(full);
    int batchSize =
        Objects.requireNonNullElse(
            given.batchSize(),
            (int) Math.max(1, Math.min(Recipe.BATCH_SIZE, visits / STEPS_BEFORE_BATCHES)));
    double steps = visits / Math.min(batchSize, workload.problems());
    return full.withLength(
        batchSize,
        Objects.requireNonNullElse(
            given.steps(), (int) Math.max(PROBE_STEPS, Math.min(Recipe.STEPS, steps))));
  }

  private double visitSeconds(Recipe recipe) {
    return workload.visitSeconds(
        recipe.sketchRows(),
        SketchObjective.of(recipe, settings.learning(), workload.small()).factors());
  }

  /**
   * Returns the time of the descents on two cores. Auto's others add about half to its main one.
   */
  private double seconds(Recipe recipe, int problems) {
    double descents =
        settings.wanted().rounds() + (settings.learning().method() == Method.AUTO ? 0.5 : 0);
    double visits = (double) recipe.steps() * Math.min(recipe.batchSize(), problems);
    return descents * visits * visitSeconds(recipe);
  }

  private SizeChoice.Size chooseSize(
      RoundLearner learner, Corpus training, List<WhitenedProblem> validation) {
    // A sketch ages, so the latest problems tell most about the ones that it will meet.
    int latest = Math.min(validation.size(), Math.max(4, validation.size() / 4));
    List<WhitenedProblem> judges =
        validation.isEmpty()
            ? training.thinned(1)
            : validation.subList(validation.size() - latest, validation.size());
    Recipe recipe = recipe(trialRows);
    ScoredRound start = measure(recipe.stoppedAt(0), learner, training, judges);
    double contraction = forecast(start, recipe, learner, training, judges);
    // Any rows can be clustered; only an unseen problem shows whether they stay alike.
    if (isAuto() && training.clusters() && !validation.isEmpty()) {
      Recipe clustered = recipe.withMethod(Method.CLUSTERED_VALUES, 0);
      ScoredRound means = measure(clustered.stoppedAt(0), learner, training, judges);
      contraction = Math.min(contraction, forecast(means, clustered, learner, training, judges));
    }
    Map<Integer, Double> byKeptRows = new TreeMap<>();
    int given = settings.wanted().keptRows(workload.columns());
    byKeptRows.put(given, contraction);
    if (mayKeepRows(validation) && (workload.small() || !sizes.foundTheHeavyRows(contraction))) {
      for (int multiple : KEPT_PER_COLUMN) {
        int kept = multiple * workload.columns();
        if (trialRows + kept <= workload.rows() / 2 && !learner.time.over()) {
          List<WhitenedProblem> keeping = judges.stream().map(one -> one.keeping(kept)).toList();
          byKeptRows.put(kept, learner.score(start.fit(), keeping).scores().typical());
        }
      }
    }
    boolean cholesky = judges.stream().allMatch(WhitenedProblem::wellConditioned);
    Optional<SizeChoice.Size> fastest =
        byKeptRows.entrySet().stream()
            .flatMap(one -> sizes.fastest(one.getValue(), one.getKey(), cholesky).stream())
            .min(Comparator.comparingDouble(SizeChoice.Size::nanos));
    if (fastest.isEmpty() && !hopeless()) {
      notes.onDirectWinning(workload);
    }
    double plain = contraction;
    return fastest.orElseGet(
        () ->
            new SizeChoice.Size(
                trialRows,
                byKeptRows.keySet().stream()
                    .filter(
                        k ->
                            k > given
                                && sizes.keptRowsBeatBuckets(
                                    plain, byKeptRows.getOrDefault(k, 1.0), k))
                    .findFirst()
                    .orElse(given),
                0));
  }

  private static ScoredRound measure(
      Recipe recipe, RoundLearner learner, Corpus training, List<WhitenedProblem> judges) {
    RoundLearner.Task task = RoundLearner.Task.unvalidated("choosing the size, ", 0.15);
    return learner.score(learner.learn(recipe, training, task), judges);
  }

  /**
   * Returns the contraction that the recipe's descent will reach from this start. Only clusters
   * gain enough to change the best size. On random features of real tables, their gain in
   * log(contraction) after some hundreds of steps is 2.7 to 3.6 times that of the probe.
   */
  private static double forecast(
      ScoredRound start,
      Recipe recipe,
      RoundLearner learner,
      Corpus training,
      List<WhitenedProblem> judges) {
    double before = start.scores().typical();
    if (!recipe.clusters() || !recipe.takesSteps() || learner.time.over()) {
      return before;
    }
    Recipe probe = recipe.withLength(recipe.batchSize(), Math.min(PROBE_STEPS, recipe.steps()));
    double after = measure(probe, learner, training, judges).scores().typical();
    double multiple = Math.min(3, Math.cbrt((double) recipe.steps() / probe.steps()));
    return before * Math.pow(Math.min(1, after / before), multiple);
  }

  private boolean isAuto() {
    return settings.learning().method() == Method.AUTO;
  }

  /** On a training problem the heavy rows are known, so only unseen ones can call for kept rows. */
  private boolean mayKeepRows(List<WhitenedProblem> validation) {
    return isAuto() && settings.wanted().choosesKeptRows() && !validation.isEmpty();
  }
}
