package io.github.hessketch.training.internal;

import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.internal.values.LearnSketch;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The state of one run of {@link LearnSketch}: all that it takes to go on after a break. */
public final class DescentState {
  public final DraftSketch start;
  public final Recipe recipe;
  public final long seed;

  /** The steps taken, and those among them that were not skipped. */
  public int step;

  public int updates;
  public double[] values;

  /** Adam's two moments; none for SGD. */
  public List<double[]> moments;

  /** The step whose values are kept: the best on validation, or without validation the last. */
  public int keptStep;

  private double[] keptValues;
  private double keptScore = Double.POSITIVE_INFINITY;
  private double[] losses = new double[0];

  public DescentState(DraftSketch start, Recipe recipe, long seed) {
    this.start = start;
    this.recipe = recipe;
    this.seed = seed;
    values = start.values;
    keptValues = values;
    moments =
        Collections.nCopies(
            recipe.optimizer() == Optimizer.ADAM ? 2 : 0, new double[values.length]);
  }

  public boolean finished() {
    return step == recipe.stopStep();
  }

  public DraftSketch current() {
    return start.withValues(values);
  }

  public DraftSketch kept() {
    return start.withValues(keptValues);
  }

  public double lastLoss() {
    return losses[step - 1];
  }

  /** Returns the loss of each step, leaving out any that is not finite. */
  public double[] losses() {
    return Arrays.stream(losses, 0, step).filter(Double::isFinite).toArray();
  }

  public void advance(double loss, boolean updated, double[] newValues, List<double[]> newMoments) {
    if (step == losses.length) {
      losses = Arrays.copyOf(losses, 2 * step + 16);
    }
    losses[step++] = loss;
    updates += updated ? 1 : 0;
    values = newValues;
    moments = finished() ? List.of() : newMoments;
  }

  /** Keeps the current values unless earlier ones had a lower score. */
  public void offer(double score) {
    if (score <= keptScore) {
      keptScore = score;
      keptStep = step;
      keptValues = values;
    }
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(step);
    out.writeInt(updates);
    out.writeInt(keptStep);
    out.writeDouble(keptScore);
    write(out, Arrays.copyOf(losses, step));
    write(out, keptValues);
    write(out, values);
    out.writeInt(moments.size());
    for (double[] moment : moments) {
      write(out, moment);
    }
  }

  private static void write(DataOutput out, double[] array) throws IOException {
    for (double entry : array) {
      out.writeDouble(entry);
    }
  }

  /** Takes on the state that {@link #write} saved from the same descent. */
  public void restore(DataInput in) throws IOException {
    step = in.readInt();
    if (step < 0 || step > recipe.stopStep()) {
      throw new IOException("it is at step " + step + " of " + recipe.stopStep());
    }
    updates = in.readInt();
    keptStep = in.readInt();
    keptScore = in.readDouble();
    losses = read(in, step);
    keptValues = read(in, values.length);
    values = read(in, values.length);
    moments = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      moments.add(read(in, values.length));
    }
  }

  private static double[] read(DataInput in, int length) throws IOException {
    double[] array = new double[length];
    for (int i = 0; i < length; i++) {
      array[i] = in.readDouble();
    }
    return array;
  }
}
