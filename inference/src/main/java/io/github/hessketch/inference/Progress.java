package io.github.hessketch.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The counts, times and warnings of one solve. */
final class Progress {
  private final long start = System.nanoTime();
  private final List<String> warnings = new ArrayList<>();
  private int iterations;
  private int passes;
  private long sketching;
  private long factoring;
  private long listening;
  private long total;

  void countPasses(int count) {
    passes += count;
  }

  void sketchedSince(long nanoTime) {
    sketching += System.nanoTime() - nanoTime;
  }

  void factoredSince(long nanoTime) {
    factoring += System.nanoTime() - nanoTime;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  void warnIfLimitedByRounding(double error, double tolerance) {
    if (tolerance > 0 && error > tolerance) {
      warn(
          String.format(
              Locale.ROOT,
              "double precision limits the error of this problem to about %.1e, above the tolerance",
              error));
    }
  }

  /** Counts an iteration. The coefficients are made only for a listener. */
  void countIteration(@Nullable Consumer<Iterate> listener, Supplier<Coefficients> coefficients) {
    iterations++;
    if (listener != null) {
      long now = System.nanoTime();
      listener.accept(
          new Iterate(iterations, passes, (now - start - listening) / 1e9, coefficients.get()));
      listening += System.nanoTime() - now;
    }
  }

  Progress stop() {
    total = System.nanoTime() - start - listening;
    return this;
  }

  int iterations() {
    return iterations;
  }

  int passes() {
    return passes;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  Map<String, Double> seconds() {
    Map<String, Double> phases = new LinkedHashMap<>();
    phases.put("sketch", sketching / 1e9);
    phases.put("factor", factoring / 1e9);
    phases.put("iterate", (total - sketching - factoring) / 1e9);
    return Collections.unmodifiableMap(phases);
  }
}
