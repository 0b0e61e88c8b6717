package io.github.hessketch.training;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.journal.SeenProblems;
import io.github.hessketch.training.internal.positions.KeyedSketches;
import io.github.hessketch.training.internal.torch.Devices;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Learns a sketch from a family of past problems.
 *
 * <pre>{@code
 * TrainingResult result = SketchTrainer.builder().build().train(family);
 * result.sketch().save(Path.of("load.safetensors"));
 * }</pre>
 *
 * <p>A trainer is immutable. On one CPU, the same settings and data give the same sketch, unless a
 * time limit is set.
 */
public final class SketchTrainer {
  private final TrainingOptions settings;

  private SketchTrainer(TrainingOptions settings) {
    this.settings = settings;
  }

  /** Starts a trainer with the defaults. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns where gradient steps may run: "cpu", or a name such as "gpu:0". Under "auto", steps
   * that are too small for a GPU stay on the CPU; {@link TrainingResult#device} says where they
   * ran.
   *
   * @throws InvalidInputException if a GPU was asked for and cannot be used
   */
  public String device() {
    if (Methods.learnsValues(settings.learning().method())) {
      return Devices.resolve(settings.hardware().device());
    }
    // The other methods make no tensors, and so need not load the engine.
    if (settings.hardware().device().startsWith("gpu")) {
      Devices.resolve(settings.hardware().device());
    }
    return "cpu";
  }

  /**
   * Trains on the family's earlier problems and validates on its last ones.
   *
   * @throws InvalidInputException if the family does not suit the settings or has a bad entry
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public TrainingResult train(Family family) {
    LearnedSketch init = settings.wanted().init();
    Family problems = init == null ? family : family.forInputRows(init.inputRows());
    KeyedSketches keyed = new KeyedSketches(problems, settings.hessians().ridge(), settings.seed());
    TrainingResult result =
        new TrainingRun(
                init == null ? settings : settings.startingFrom(keyed.start(init)), problems)
            .run();
    return result.withSketch(
        SeenProblems.record(keyed.finish(result.sketch(), init != null), problems, init));
  }

  /** The settings of a trainer. Each is checked as it is given. */
  public static final class Builder {
    private Method method = Method.AUTO;
    private @Nullable SketchSize sketchRows;
    private @Nullable SketchSize keptRows;
    private boolean keptRowsGiven;
    private @Nullable Integer rounds;
    private @Nullable Double heavyShare;
    private @Nullable Optimizer optimizer;
    private @Nullable Double learningRate;
    private @Nullable Integer batchSize;
    private @Nullable Integer steps;
    private long seed;
    private double validationShare = 0.2;
    private boolean refit = true;
    private RowLoss loss = Loss.SQUARED;
    private double ridge;
    private @Nullable LearnedSketch init;
    private String device = "auto";
    private @Nullable Precision precision;
    private double seconds = Double.POSITIVE_INFINITY;
    private ai.djl.training.loss.@Nullable Loss objective;
    private @Nullable Path checkpoint;
    private int checkpointEvery = 100;
    private boolean resume;
    private @Nullable Path metrics;
    private Consumer<Progress> listener = progress -> {};
    private Consumer<String> messages = message -> {};

    private Builder() {}

    /** Sets the method; the default is {@link Method#AUTO}. */
    public Builder method(Method method) {
      this.method = Objects.requireNonNull(method);
      return this;
    }

    /**
     * Sets m, the number of buckets. By default it is chosen for the least time of a solve, and is
     * 6d where a direct solve would be faster with any.
     */
    public Builder sketchRows(SketchSize sketchRows) {
      this.sketchRows = Objects.requireNonNull(sketchRows);
      return this;
    }

    /**
     * Has each solve keep this many rows exactly, the longest of its matrix, beside the m buckets.
     * The buckets are then learned for the other rows. It suits data in which new rows become
     * heavy. By default there are none, unless auto chooses m and finds that they save time.
     */
    public Builder keptRows(SketchSize rows) {
      keptRows = Objects.requireNonNull(rows);
      keptRowsGiven = true;
      return this;
    }

    /** Keeps no rows, whatever auto would choose or the sketch to fine-tune has. */
    public Builder withoutKeptRows() {
      keptRows = null;
      keptRowsGiven = true;
      return this;
    }

    /** Sets how many sketches to learn, one for each iteration; the default is 1. */
    public Builder rounds(int rounds) {
      require(rounds >= 1 && rounds <= 1000, "the number of rounds", "from 1 to 1000", rounds);
      this.rounds = rounds;
      return this;
    }

    /** Sets the share of the sketch that heavy rows get; the default is 0.3. */
    public Builder heavyShare(double share) {
      heavyShare = requireShare(share, "the heavy share");
      return this;
    }

    /** Sets the optimizer; the default is {@link Optimizer#ADAM}. */
    public Builder optimizer(Optimizer optimizer) {
      this.optimizer = Objects.requireNonNull(optimizer);
      return this;
    }

    /** Sets the learning rate; each {@link Optimizer} has its own default. */
    public Builder learningRate(double rate) {
      require(rate > 0 && rate <= 1e6, "the learning rate", "above 0 and at most 1e6", rate);
      learningRate = rate;
      return this;
    }

    /** Sets the number of problems in a step; the default is 20, or all if there are fewer. */
    public Builder batchSize(int size) {
      require(size >= 1, "the batch size", "at least 1", size);
      batchSize = size;
      return this;
    }

    /**
     * Sets the gradient steps; the default is 1000. On a CPU, auto takes fewer if they would cost
     * more than some hundreds of solves.
     */
    public Builder steps(int steps) {
      require(steps >= 0, "the number of steps", "at least 0", steps);
      this.steps = steps;
      return this;
    }

    /**
     * Ends training in about this time, with the best sketch so far. Each descent's learning rate
     * then falls with the clock, so the result is no longer reproducible. By default there is none.
     */
    public Builder timeLimit(Duration limit) {
      double given = limit.getSeconds() + limit.getNano() / 1e9;
      require(given > 0, "the time limit", "above 0 seconds", given);
      seconds = given;
      return this;
    }

    /**
     * Has gradient descent minimise this loss in place of ours. Its prediction is the sketched
     * Hessians in coordinates in which the exact ones are I, as [problems, d, d], and its label is
     * that identity in the same shape. So {@code Loss.l2Loss()} works as it is. The mean of its
     * result is minimised, and validation still goes by the contraction.
     */
    public Builder objective(ai.djl.training.loss.Loss objective) {
      this.objective = Objects.requireNonNull(objective);
      return this;
    }

    /** Sets the seed of every random choice; the default is 0. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /**
     * Sets the share of the problems, the last ones, that is held apart; the default is 0.2. The
     * values that do best on them are kept. With 0, all problems train and the last values are
     * kept.
     */
    public Builder validationShare(double share) {
      validationShare = requireShare(share, "the validation share");
      return this;
    }

    /**
     * Sets whether auto, having chosen, learns again with the validation problems; by default so.
     */
    public Builder refit(boolean refit) {
      this.refit = refit;
      return this;
    }

    /** As {@link #loss(RowLoss)}. */
    public Builder loss(Loss loss) {
      return loss((RowLoss) loss);
    }

    /**
     * Sets the loss of the problems to be solved, which may be your own; the default is squared.
     * For another, the family needs targets. A single round learns from the Hessians at the
     * solutions, and each of several from those that the rounds before it lead to.
     */
    public Builder loss(RowLoss loss) {
      this.loss = Objects.requireNonNull(loss);
      return this;
    }

    /** Sets the ridge penalty of the problems to be solved; the default is 0. */
    public Builder ridge(double ridge) {
      require(ridge >= 0 && Double.isFinite(ridge), "the ridge", "finite and at least 0", ridge);
      this.ridge = ridge;
      return this;
    }

    /** Fine-tunes this sketch's values. Its size, rounds and positions stay. */
    public Builder init(LearnedSketch sketch) {
      init = Objects.requireNonNull(sketch);
      return this;
    }

    /**
     * Sets the device: "auto" (the default, a GPU if there is one and the steps are large), "cpu",
     * "gpu" or "gpu:1".
     */
    public Builder device(String device) {
      this.device = Devices.requireName(device);
      return this;
    }

    /** Sets the type of the tensors; the default is float64 for small matrices, else float32. */
    public Builder precision(Precision precision) {
      this.precision = Objects.requireNonNull(precision);
      return this;
    }

    /** Saves the run's state to this file as it goes. Delete it once the sketch is saved. */
    public Builder checkpoint(Path file) {
      checkpoint = Objects.requireNonNull(file);
      return this;
    }

    /** Sets the steps between checkpoints; the default is 100. Slow steps are saved every 30 s. */
    public Builder checkpointEvery(int steps) {
      require(steps >= 1, "the steps between checkpoints", "at least 1", steps);
      checkpointEvery = steps;
      return this;
    }

    /** Goes on from the {@link #checkpoint} if there is one, with the same settings and data. */
    public Builder resume(boolean resume) {
      this.resume = resume;
      return this;
    }

    /** Writes one JSON object a line to this file: one for each step, and one at the end. */
    public Builder metrics(Path file) {
      metrics = Objects.requireNonNull(file);
      return this;
    }

    /** Tells the listener of progress, on the thread that trains. */
    public Builder listener(Consumer<Progress> listener) {
      this.listener = Objects.requireNonNull(listener);
      return this;
    }

    /**
     * Sets who is told at once of what should not wait for {@link TrainingResult#notes}, such as
     * the plan and its rough time, or that a direct solve will beat any sketch.
     */
    public Builder messages(Consumer<String> messages) {
      this.messages = Objects.requireNonNull(messages);
      return this;
    }

    /** Returns the trainer, or throws {@link InvalidInputException} if settings conflict. */
    public SketchTrainer build() {
      if (resume && checkpoint == null) {
        throw new InvalidInputException("resuming needs a checkpoint file");
      }
      SketchSize size =
          sketchRows == null && init != null ? SketchSize.rows(init.sketchRows()) : sketchRows;
      return new SketchTrainer(
          new TrainingOptions(
              new TrainingOptions.Wanted(
                  size,
                  keptRowsGiven || init == null ? keptRows : init.keptRows().orElse(null),
                  !keptRowsGiven && size == null,
                  Objects.requireNonNullElse(rounds, init == null ? 1 : init.rounds()),
                  init),
              new TrainingOptions.Learning(
                  method, heavyShare, optimizer, learningRate, batchSize, steps, objective),
              new TrainingOptions.Hessians(loss, ridge),
              new TrainingOptions.HoldOut(validationShare, refit),
              new TrainingOptions.Hardware(device, precision, seconds),
              new TrainingOptions.Recording(
                  checkpoint, checkpointEvery, resume, metrics, listener, messages),
              seed));
    }

    private static double requireShare(double share, String what) {
      require(share >= 0 && share < 1, what, "at least 0 and below 1", share);
      return share;
    }

    private static void require(boolean holds, String what, String range, Number found) {
      if (!holds) {
        throw new InvalidInputException(what + " must be " + range + ", not " + found);
      }
    }
  }
}
