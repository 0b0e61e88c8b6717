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
 * break. The values are v[i] = base[i] parameters[i].
 */
public final class DescentState {
  /** How the values did on the validation problems after a step. A lower score is better. */
  public record Check(int step, double score, double contraction) {}

  public final DraftSketch start;
  public final Recipe recipe;
  public final SketchObjective objective;
  public final long seed;
  public final double[] base;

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

  private final List<Check> checks = new ArrayList<>();
  private Allowance time = Allowance.ENDLESS;

  public DescentState(DraftSketch start, Recipe recipe, SketchObjective objective, long seed) {
    this.start = start;
    this.recipe = recipe;
    this.objective = objective;
    this.seed = seed;
    double[] ones = new double[start.values.length];
    Arrays.fill(ones, 1);
    // In the paper the values are the parameters. Those of clusters range from 1 down to
    // 1/sqrt(size), so each gets a factor, and a step moves small and large ones by the same share.
    base = recipe.clusters() ? start.values : ones;
    parameters = recipe.clusters() ? ones : start.values;
    keptParameters = parameters;
    moments =
        Collections.nCopies(recipe.optimizer() == Optimizer.ADAM ? 2 : 0, new double[ones.length]);
  }

  /** Has the descent end, and its learning rate reach zero, within this time at the latest. */
  public void finishWithin(Allowance allowance) {
    time = allowance;
  }

  public boolean outOfTime() {
    return time.over();
  }

  /** Returns the learning rate of a step, counted from 1. */
  public double rateAt(int ofStep) {
    return recipe.rateAfter(Math.max((ofStep - 1.0) / recipe.steps(), time.spent()));
  }

  public boolean finished() {
    return stopped || step == recipe.stopStep();
  }

  /** Ends the descent before its last step. */
  public void stop() {
    stopped = true;
  }

  public DraftSketch current() {
    return with(parameters);
  }

  public DraftSketch kept() {
    return with(keptParameters);
  }

  private DraftSketch with(double[] factors) {
    double[] values = new double[base.length];
    Arrays.setAll(values, i -> base[i] * factors[i]);
    return start.withValues(values);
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

  public List<Check> checks() {
    return List.copyOf(checks);
  }

  public void advance(double loss, boolean finiteGradient) {
    if (step == losses.length) {
      losses = Arrays.copyOf(losses, 2 * step + 16);
    }
    skipped.set(step, !finiteGradient);
    losses[step++] = loss;
  }

  /** Notes how the current values did, and keeps them unless earlier ones had a lower score. */
  public void offer(double score, double contraction) {
    if (checks.stream().noneMatch(earlier -> earlier.score < score)) {
      keep();
    }
    checks.add(new Check(step, score, contraction));
  }

  public void keep() {
    keptStep = step;
    keptParameters = parameters;
  }

  /** Returns a hash of the recipe and the start, by which a saved state is recognised. */
  public long identity() {
    long hash = Seeds.derive(recipe.toString().hashCode(), recipe.steps());
    return Seeds.derive(
        Seeds.derive(hash, objective.name().hashCode()), Arrays.hashCode(start.positions));
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(step);
    for (int t = 0; t < step; t++) {
      out.writeDouble(losses[t]);
      out.writeBoolean(!skipped.get(t));
    }
    out.writeBoolean(stopped);
    out.writeInt(keptStep);
    out.writeInt(checks.size());
    for (Check check : checks) {
      out.writeDouble(check.score);
      out.writeInt(check.step);
      out.writeDouble(check.contraction);
    }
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

  /**
   * Takes on the state that {@link #write} saved from the same descent.
   *
   * @param scoresOnly whether it is from release 0.1, which saved only the score of each check
   */
  public void restore(DataInput in, boolean scoresOnly) throws IOException {
    int steps = in.readInt();
    if (steps < 0 || steps > recipe.stopStep()) {
      throw new IOException("it is at step " + steps + " of " + recipe.stopStep());
    }
    while (step < steps) {
      advance(in.readDouble(), in.readBoolean());
    }
    stopped = in.readBoolean();
    keptStep = in.readInt();
    for (int left = in.readInt(); left > 0; left--) {
      double score = in.readDouble();
      checks.add(
          scoresOnly
              ? new Check(0, score, Double.NaN)
              : new Check(in.readInt(), score, in.readDouble()));
    }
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
