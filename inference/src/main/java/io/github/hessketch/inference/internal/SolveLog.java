package io.github.hessketch.inference.internal;

import io.github.hessketch.inference.SketchHealth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The counts, times and warnings of one solve. */
public final class SolveLog {
  /** Is told of each iteration. */
  public interface Observer {
    /** Takes the state after one. */
    void observe(int iteration, int passes, double seconds, Coefficients coefficients);
  }

  /**
   * How fast a sketch made the iteration converge.
   *
   * @param rate the geometric mean, over its steps, of the share of the error that a step left
   */
  public record Contraction(String sketch, double rate, int steps) {}

  private final long start = System.nanoTime();
  private final List<String> warnings = new ArrayList<>();
  private int iterations;
  private int passes;
  private long sketching;
  private long factoring;
  private long listening;
  private long total;
  private @Nullable Contraction contraction;
  private @Nullable SketchHealth health;
  private final List<Double> shares = new ArrayList<>();
  private final Map<String, Lanczos> firstRuns = new LinkedHashMap<>();

  public void countPasses(int count) {
    passes += count;
  }

  public void sketchedSince(long nanoTime) {
    sketching += System.nanoTime() - nanoTime;
  }

  public void factoredSince(long nanoTime) {
    factoring += System.nanoTime() - nanoTime;
  }

  /** Notes a warning, unless it has been given. */
  public void warn(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  /** Drops the warnings so far, which were about a point that has been left. */
  public void forgetWarnings() {
    warnings.clear();
  }

  /** Counts an iteration. The coefficients are made only for an observer. */
  public void countIteration(@Nullable Observer observer, Supplier<Coefficients> coefficients) {
    iterations++;
    if (observer != null) {
      long now = System.nanoTime();
      observer.observe(iterations, passes, (now - start - listening) / 1e9, coefficients.get());
      listening += System.nanoTime() - now;
    }
  }

  /** Notes the share of the error that a step left. Only the first sketch in use is recorded. */
  public void countContraction(String sketch, double share) {
    Contraction old = contraction == null ? new Contraction(sketch, 1, 0) : contraction;
    if (share > 0 && Double.isFinite(share) && old.sketch.equals(sketch)) {
      shares.add(share);
      int steps = old.steps + 1;
      contraction =
          new Contraction(sketch, old.rate * Math.pow(share / old.rate, 1.0 / steps), steps);
    }
  }

  /** Returns what was observed of the first sketch, or null if no step was taken with one. */
  public @Nullable Contraction contraction() {
    return contraction;
  }

  /** Notes a run of conjugate gradients, if it is the first with its sketch. */
  public void watch(String sketch, Lanczos run) {
    firstRuns.putIfAbsent(sketch, run);
  }

  /** Returns the first run of conjugate gradients with a sketch, if there was one. */
  public @Nullable Lanczos firstRun(String sketch) {
    return firstRuns.get(sketch);
  }

  /** Returns the geometric mean of the last few shares that {@link #contraction} counts. */
  public double lateContraction(int steps) {
    return Math.exp(
        shares.stream()
            .skip(Math.max(0, shares.size() - steps))
            .mapToDouble(Math::log)
            .average()
            .orElse(Double.NaN));
  }

  public void health(SketchHealth judged) {
    health = judged;
  }

  public @Nullable SketchHealth health() {
    return health;
  }

  public SolveLog stop() {
    total = System.nanoTime() - start - listening;
    return this;
  }

  public int iterations() {
    return iterations;
  }

  public int passes() {
    return passes;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public Map<String, Double> seconds() {
    Map<String, Double> phases = new LinkedHashMap<>();
    phases.put("sketch", sketching / 1e9);
    phases.put("factor", factoring / 1e9);
    phases.put("iterate", (total - sketching - factoring) / 1e9);
    return Collections.unmodifiableMap(phases);
  }
}
