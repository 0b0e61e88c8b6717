package io.github.hessketch.training.evaluation;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.evaluation.internal.Checks;
import io.github.hessketch.training.evaluation.internal.paper.ConstrainedExperiment;
import io.github.hessketch.training.evaluation.internal.paper.FastRegressionExperiment;
import io.github.hessketch.training.evaluation.internal.paper.Findings;
import io.github.hessketch.training.evaluation.internal.paper.PaperSetup;
import io.github.hessketch.training.evaluation.internal.paper.Protocol;
import io.github.hessketch.training.evaluation.internal.paper.ProtocolChoices;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Runs the paper's experiments with its sketch sizes, radii, splits, learning rates and trials. The
 * builder can shorten a run; the result then lists what differs from the paper. It is immutable.
 */
public final class Reproducer {
  private final ProtocolChoices choices;

  private Reproducer(ProtocolChoices choices) {
    this.choices = choices;
  }

  /** Starts from the paper's settings. */
  public static Builder builder() {
    return new Builder();
  }

  /** Runs an experiment on the file or folder as UCI publishes it. */
  public Reproduction reproduce(PaperExperiment experiment, Path data) {
    return reproduce(experiment, PaperSetup.of(experiment).data().reader().apply(data));
  }

  /** Runs an experiment on any family with targets; its last fifth is the test set. */
  public Reproduction reproduce(PaperExperiment experiment, Family family) {
    if (!family.hasTargets()) {
      throw new InvalidInputException("the paper's experiments need a family with targets");
    }
    Protocol protocol = new Protocol(experiment, family, choices);
    Findings findings = new Findings();
    findings.notes.addAll(family.notes());
    findings.notes.addAll(protocol.departures());
    new ConstrainedExperiment(protocol).run(findings);
    if (experiment == PaperExperiment.ELECTRIC) {
      new FastRegressionExperiment(protocol).run(findings);
    }
    return new Reproduction(protocol, findings);
  }

  /** The settings of a {@link Reproducer}. */
  public static final class Builder {
    private List<SketchSize> sizes = List.of();
    private List<Method> methods = List.of();
    private int trials;
    private int steps;
    private long seed;
    private String device = "auto";
    private Consumer<String> listener = line -> {};

    private Builder() {}

    /** The sketch sizes for LASSO or the nuclear norm, in place of the paper's. */
    public Builder sketchRows(List<SketchSize> list) {
      sizes = list.stream().distinct().toList();
      return this;
    }

    /** The training methods for LASSO or the nuclear norm, in place of the paper's. */
    public Builder methods(List<Method> list) {
      methods = list.stream().distinct().toList();
      return this;
    }

    /** The trials of every sketch, in place of 3 with learned values and 5 without. */
    public Builder trials(int count) {
      trials = Checks.atLeast(1, count, "trials");
      return this;
    }

    /** The training steps of each round, in place of 1000. */
    public Builder steps(int count) {
      steps = Checks.atLeast(1, count, "steps");
      return this;
    }

    /** The seed of training and of the random sketches; 0 by default. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Where to train: "auto" (the default), "cpu", "gpu" or "gpu:i". */
    public Builder device(String name) {
      device = Objects.requireNonNull(name);
      return this;
    }

    /** Receives a line of progress for each sketch that is trained. */
    public Builder listener(Consumer<String> progress) {
      listener = Objects.requireNonNull(progress);
      return this;
    }

    /** Returns the reproducer. */
    public Reproducer build() {
      return new Reproducer(
          new ProtocolChoices(sizes, methods, trials, steps, seed, device, listener));
    }
  }
}
