package io.github.hessketch.training.evaluation;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.SplitMix64;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.evaluation.internal.Baselines;
import io.github.hessketch.training.evaluation.internal.Checks;
import io.github.hessketch.training.evaluation.internal.measure.Contender;
import io.github.hessketch.training.evaluation.internal.measure.RandomSearch;
import io.github.hessketch.training.evaluation.internal.measure.SolvedProblem;
import io.github.hessketch.training.evaluation.internal.measure.TestSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Compares a learned sketch with every other way to solve: random sketches of its size, the fastest
 * random sketch of any size, the solver's own choice and a direct solve. It takes problems that the
 * sketch was not trained on. It is immutable.
 *
 * <pre>{@code
 * Evaluation evaluation = Evaluator.builder().build().evaluate(sketch, family);
 * evaluation.writeReport(Path.of("report.html"));
 * }</pre>
 */
public final class Evaluator {
  private static final int DEFAULT_ITERATIONS = 7;
  private static final int MOST_WARM_UPS = 1500;
  private static final long WARM_UP_NANOS = 2_000_000_000L;

  /** Multiplications in one Gaussian sketch of A; the paper's iteration takes many of those. */
  private static final double GAUSSIAN_BUDGET = 2e9;

  /** From this many entries on, a sketch's rate costs seconds, and is taken in one trial only. */
  private static final long LARGE_ENTRIES = 10_000_000;

  private final int trials;
  private final int problems;
  private final int iterations;
  private final double tolerance;
  private final double trainingSeconds;
  private final long seed;
  private final RowLoss loss;
  private final UnaryOperator<Problem> model;
  private final List<RandomSketch> baselines;
  private final Consumer<String> listener;

  private Evaluator(Builder builder) {
    trials = builder.trials;
    problems = builder.problems;
    iterations = builder.iterations;
    tolerance = builder.tolerance;
    trainingSeconds = builder.trainingSeconds;
    seed = builder.seed;
    loss = builder.loss;
    model = builder.model;
    baselines = builder.baselines;
    listener = builder.listener;
  }

  /** Starts from the defaults that {@link Builder}'s methods state. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Evaluates on a family's problems. Those that the sketch was trained on are recognised and left
   * out; the verdict says if there are no others. A family without targets gets synthetic ones.
   */
  public Evaluation evaluate(LearnedSketch sketch, Family family) {
    return evaluate(sketch, Map.of(), family);
  }

  /**
   * As {@link #evaluate(LearnedSketch, Family)}, with further sketches on the same problems, which
   * none of them was trained on. Each is scored as "learned:" and its name, in the map's order. The
   * verdict is on the first sketch, and the random ones have its size.
   */
  public Evaluation evaluate(
      LearnedSketch sketch, Map<String, LearnedSketch> others, Family family) {
    Family known = family.forInputRows(sketch.inputRows());
    TestSet tests = TestSet.of(sketch, others.values(), known, problems, loss, seed);
    List<String> notes = new ArrayList<>(tests.notes());
    int k =
        iterations > 0 ? iterations : sketch.rounds() > 1 ? sketch.rounds() : DEFAULT_ITERATIONS;
    if (sketch.rounds() < k) {
      notes.add(
          "For the rate, random sketches are drawn afresh in each of the "
              + k
              + " iterations, while the learned sketch repeats its "
              + (sketch.rounds() == 1 ? "one round" : sketch.rounds() + " rounds")
              + ". Train "
              + k
              + " rounds to compare like with like.");
    }
    int sketchRows =
        known
            .rowKeys()
            .map(sketch::forRows)
            .orElse(sketch)
            .embedding(known.rows(), known.columns(), 0)
            .rows();
    Contender.Rules rules =
        new Contender.Rules(k, tolerance, tests.nonzeros() < LARGE_ENTRIES ? trials : 1);
    List<Contender> contenders = new ArrayList<>();
    contenders.add(new Contender(sketch.name(), sketch, rules));
    others.forEach(
        (name, other) ->
            contenders.add(new Contender(Baselines.OTHER_LEARNED + name, other, rules)));
    for (RandomSketch random : baselinesFor(sketchRows, tests, notes)) {
      contenders.add(new Contender(random.name(), random, rules));
    }
    contenders.add(new Contender(Baselines.AUTO, null, rules));
    contenders.add(new Contender(Baselines.DIRECT, null, rules));
    SplittableRandom seeds = new SplittableRandom(seed);
    RandomSearch.Candidate bestRandom = null;
    int count = tests.family().size();
    // One problem is in memory at a time, and the methods take turns so that drift hits all alike.
    for (int i = 0; i < count; i++) {
      if (i % Math.max(1, count / 4) == 0) {
        listener.accept("evaluating problem " + (i + 1) + " of " + count);
      }
      SolvedProblem instance = instance(tests.family(), i, TestSet.recorded(sketch, "ridge"));
      if (i == 0) {
        warmUp(contenders, instance);
        bestRandom =
            RandomSearch.fastest(instance, sketchRows - sketch.sketchRows(), tolerance)
                .orElse(null);
        if (bestRandom != null) {
          Contender best = new Contender(Baselines.BEST_RANDOM, bestRandom.sketch(), rules);
          contenders.add(contenders.size() - 2, best);
        }
      }
      for (int trial = 0; trial < trials; trial++) {
        // What the search finds depends on the clock, so it must not move the others' seeds.
        long drawn = seeds.nextLong();
        for (Contender contender : contenders) {
          contender.measure(instance, trial, SplitMix64.hash(drawn, contender.name().hashCode()));
        }
      }
    }
    Evaluation.Setting setting =
        new Evaluation.Setting(
            new Evaluation.Tested(count, known.rows(), known.columns(), loss, tests.seen()),
            sketchRows,
            trials,
            rules,
            bestRandom,
            trainingSeconds);
    return Evaluation.of(sketch, setting, contenders, notes);
  }

  private List<RandomSketch> baselinesFor(int sketchRows, TestSet tests, List<String> notes) {
    List<RandomSketch> chosen = new ArrayList<>(baselines);
    if (chosen.isEmpty()) {
      if ((double) sketchRows * tests.nonzeros() <= GAUSSIAN_BUDGET) {
        chosen.add(RandomSketch.gaussian());
      } else {
        notes.add(
            "The Gaussian sketch is left out: at this size it costs far more than a direct solve."
                + " Name it as a baseline to include it.");
      }
      chosen.add(RandomSketch.countSketch());
      chosen.add(RandomSketch.sjlt(Math.min(Baselines.SJLT_NONZEROS, sketchRows)));
    }
    SketchSize size = SketchSize.rows(sketchRows);
    chosen.replaceAll(random -> random.size().isPresent() ? random : random.withRows(size));
    return chosen;
  }

  private SolvedProblem instance(Family family, int index, double ridge) {
    try {
      return SolvedProblem.of(family, index, loss, model, ridge);
    } catch (InvalidInputException e) {
      String place = "problem " + (index + 1) + " of the " + family.size() + " evaluated: ";
      throw new InvalidInputException(place + e.getMessage(), e);
    }
  }

  private static void warmUp(List<Contender> contenders, SolvedProblem instance) {
    long start = System.nanoTime();
    for (int i = 0; i < MOST_WARM_UPS && System.nanoTime() - start < WARM_UP_NANOS; i++) {
      contenders.forEach(contender -> contender.warmUp(instance));
    }
  }

  /** The settings of an {@link Evaluator}. */
  public static final class Builder {
    private int trials = 5;
    private int problems;
    private int iterations;
    private double tolerance = 1e-10;
    private double trainingSeconds = Double.NaN;
    private long seed;
    private RowLoss loss = Loss.SQUARED;
    private UnaryOperator<Problem> model = UnaryOperator.identity();
    private List<RandomSketch> baselines = List.of();
    private Consumer<String> listener = line -> {};

    private Builder() {}

    /** How often to repeat everything with new random sketches; 5 by default. */
    public Builder trials(int count) {
      trials = Checks.atLeast(1, count, "trials");
      return this;
    }

    /** The most problems to use, evenly spaced. By default 80, and down to 3 for large ones. */
    public Builder problems(int count) {
      problems = Checks.atLeast(1, count, "problems");
      return this;
    }

    /** The k of the rate. By default the sketch's rounds, or 7 if it has one. */
    public Builder iterations(int count) {
      iterations = Checks.atLeast(2, count, "iterations");
      return this;
    }

    /** The tolerance of the timed solves; 1e-10 by default. */
    public Builder tolerance(double bound) {
      if (!(bound >= 0 && Double.isFinite(bound))) {
        throw new InvalidInputException("the tolerance must be 0 or more, not " + bound);
      }
      tolerance = bound;
      return this;
    }

    /** How long training took, which a sketch does not record. It tells when that is repaid. */
    public Builder trainingSeconds(double seconds) {
      if (!(seconds > 0 && Double.isFinite(seconds))) {
        throw new InvalidInputException("the training time must be above 0, not " + seconds);
      }
      trainingSeconds = seconds;
      return this;
    }

    /** The seed of the random sketches; 0 by default. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** The problems' loss; squared by default. */
    public Builder loss(Loss value) {
      return loss((RowLoss) value);
    }

    /** As above, for {@link RowLoss#huber} or a loss of your own. */
    public Builder loss(RowLoss value) {
      loss = Objects.requireNonNull(value);
      return this;
    }

    /** Adds a constraint or a penalty to each problem, as in {@code p -> p.inL1Ball(15)}. */
    public Builder model(UnaryOperator<Problem> refinement) {
      model = Objects.requireNonNull(refinement);
      return this;
    }

    /**
     * The random sketches to compare with, one of each kind; those without a size take the learned
     * sketch's. By default CountSketch, SJLT with 3 nonzeros and, unless A is large, Gaussian.
     */
    public Builder baselines(List<RandomSketch> sketches) {
      long kinds = sketches.stream().map(RandomSketch::name).distinct().count();
      if (kinds == 0 || kinds < sketches.size()) {
        throw new InvalidInputException("name one baseline or more, and each kind only once");
      }
      baselines = List.copyOf(sketches);
      return this;
    }

    /** Receives a few lines of progress. */
    public Builder listener(Consumer<String> progress) {
      listener = Objects.requireNonNull(progress);
      return this;
    }

    /** Returns the evaluator. */
    public Evaluator build() {
      return new Evaluator(this);
    }
  }
}
