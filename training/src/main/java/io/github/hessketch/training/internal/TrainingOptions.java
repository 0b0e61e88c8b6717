package io.github.hessketch.training.internal;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.Progress;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What was given to a trainer's builder. Null stands for a choice that is left to us. */
public record TrainingOptions(
    Wanted wanted,
    Learning learning,
    Hessians hessians,
    HoldOut holdOut,
    Hardware hardware,
    Recording recording,
    long seed) {
  /** Returns these settings with another sketch to fine-tune. */
  public TrainingOptions startingFrom(LearnedSketch init) {
    Wanted other =
        new Wanted(wanted.sketchRows, wanted.keptRows, wanted.choosesKeptRows, wanted.rounds, init);
    return new TrainingOptions(other, learning, hessians, holdOut, hardware, recording, seed);
  }

  /**
   * The shape of the sketch, and the one to start from.
   *
   * @param choosesKeptRows whether no kept rows means "as is best", rather than none
   */
  public record Wanted(
      @Nullable SketchSize sketchRows,
      @Nullable SketchSize keptRows,
      boolean choosesKeptRows,
      int rounds,
      @Nullable LearnedSketch init) {

    /** Returns H, the rows that each solve keeps exactly. */
    public int keptRows(int columns) {
      return keptRows == null ? 0 : keptRows.resolve(columns);
    }
  }

  /** What goes into a {@link Recipe}. */
  public record Learning(
      Method method,
      @Nullable Double heavyShare,
      @Nullable Optimizer optimizer,
      @Nullable Double learningRate,
      @Nullable Integer batchSize,
      @Nullable Integer steps,
      ai.djl.training.loss.@Nullable Loss objective) {
    /** Says whether anything about gradient descent was given. */
    public boolean setsDescent() {
      return steps != null
          || batchSize != null
          || optimizer != null
          || learningRate != null
          || objective != null;
    }
  }

  /** What makes a matrix A into the Hessian A'DA + ridge I. */
  public record Hessians(RowLoss loss, double ridge) {
    /** Says whether D = I, whatever the targets. */
    public boolean quadratic() {
      return loss == Loss.SQUARED;
    }
  }

  /** The share of the problems that validates, and whether it joins the others in the end. */
  public record HoldOut(double share, boolean refit) {}

  /** Where the tensors are, of which type, and for how long at most, which may be infinite. */
  public record Hardware(String device, @Nullable Precision precision, double seconds) {}

  /** Where a run tells of its progress. None of it changes the result. */
  public record Recording(
      @Nullable Path checkpoint,
      int checkpointEvery,
      boolean resume,
      @Nullable Path metrics,
      Consumer<Progress> listener,
      Consumer<String> messages) {}
}
