package io.github.hessketch.inference.internal;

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

  private final long start = System.nanoTime();
  private final List<String> warnings = new ArrayList<>();
  private int iterations;
  private int passes;
  private long sketching;
  private long factoring;
  private long listening;
  private long total;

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
