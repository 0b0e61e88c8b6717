package io.github.hessketch.training.internal;

import io.github.hessketch.training.Optimizer;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * One run of Algorithm 1, as it was last read from the device: all that it takes to go on after a
 * break.
 */
public final class DescentState {
  public final DraftSketch start;
  public final ValueModel model;
  public final Recipe recipe;
  public final long seed;

  /** The steps taken. */
  public int step;

  public double[] parameters;

  /** Adam's two moments; none for SGD. */
  public List<double[]> moments;

  /** The step whose values are kept: the best on validation, or without validation the last. */
  public int keptStep;

  private double[] keptParameters;
  private boolean stopped;
  private double[] losses = {};

  /** The steps whose gradient was not finite. */
  private final BitSet skipped = new BitSet();

  /** The score of each validation so far. */
  private double[] scores = {};

  public DescentState(DraftSketch start, ValueModel model, Recipe recipe, long seed) {
    this.start = start;
    this.model = model;
    this.recipe = recipe;
    this.seed = seed;
    parameters = model.start();
    keptParameters = parameters;
    moments =
        Collections.nCopies(
            recipe.optimizer() == Optimizer.ADAM ? 2 : 0, new double[parameters.length]);
  }

  public boolean finished() {
    return stopped || step == recipe.stopStep();
  }

  /** Ends the descent before its last step. */
  public void stop() {
    stopped = true;
  }

  public DraftSketch current() {
    return start.withValues(model.values(parameters));
  }

  public DraftSketch kept() {
    return start.withValues(model.values(keptParameters));
  }

  /** Returns the loss of a step, counted from 1. */
  public double loss(int ofStep) {
    return losses[ofStep - 1];
  }

  /** Returns the loss of each step, leaving out any that is not finite. */
  public double[] losses() {
    return Arrays.stream(losses, 0, step).filter(Double::isFinite).toArray();
  }

  /** Returns how many steps up to this one had a gradient that was not finite. */
  public int skipped(int upToStep) {
    return skipped.get(0, upToStep).cardinality();
  }

  public double[] scores() {
    return scores.clone();
  }

  public void advance(double loss, boolean finiteGradient) {
    if (step == losses.length) {
      losses = Arrays.copyOf(losses, 2 * step + 16);
    }
    skipped.set(step, !finiteGradient);
    losses[step++] = loss;
  }

  /** Notes the score of the current values, and keeps them unless earlier ones had a lower one. */
  public void offer(double score) {
    if (Arrays.stream(scores).noneMatch(earlier -> earlier < score)) {
      keep();
    }
    scores = Arrays.copyOf(scores, scores.length + 1);
    scores[scores.length - 1] = score;
  }

  public void keep() {
    keptStep = step;
    keptParameters = parameters;
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(step);
    for (int t = 0; t < step; t++) {
      out.writeDouble(losses[t]);
      out.writeBoolean(!skipped.get(t));
    }
    out.writeBoolean(stopped);
    out.writeInt(keptStep);
    out.writeInt(scores.length);
    write(out, scores);
    write(out, keptParameters);
    if (!finished()) {
      write(out, parameters);
      for (double[] moment : moments) {
        write(out, moment);
      }
    }
  }

  private static void write(DataOutput out, double[] array) throws IOException {
    for (double entry : array) {
      out.writeDouble(entry);
    }
  }

  /** Takes on the state that {@link #write} saved from the same descent. */
  public void restore(DataInput in) throws IOException {
    int steps = in.readInt();
    if (steps < 0 || steps > recipe.stopStep()) {
      throw new IOException("it is at step " + steps + " of " + recipe.stopStep());
    }
    while (step < steps) {
      advance(in.readDouble(), in.readBoolean());
    }
    stopped = in.readBoolean();
    keptStep = in.readInt();
    scores = read(in, in.readInt());
    keptParameters = read(in, parameters.length);
    if (!finished()) {
      parameters = read(in, parameters.length);
      moments = new ArrayList<>(moments);
      for (int k = 0; k < moments.size(); k++) {
        moments.set(k, read(in, parameters.length));
      }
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
