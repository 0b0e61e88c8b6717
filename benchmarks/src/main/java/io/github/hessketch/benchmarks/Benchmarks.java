package io.github.hessketch.benchmarks;

import io.github.hessketch.benchmarks.real.LearningSuite;
import io.github.hessketch.benchmarks.real.RealSuite;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Runs suites of benchmarks and prints their tables, with errors beside times. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes the suites, separated by commas, and a pattern that a row's name must start with. */
  public static void main(String[] args) {
    Map<String, Consumer<ResultTable>> suites = new LinkedHashMap<>();
    String pattern = args.length > 1 ? args[1] : "";
    suites.put("options", table -> RealSuite.run(pattern));
    suites.put("small", SmallSuite::run);
    suites.put("passes", PassSuite::run);
    suites.put("costs", table -> CostSuite.run());
    suites.put("dense", DenseSuite::run);
    suites.put("sparse", SparseSuite::run);
    suites.put("constrained", ConstrainedSuite::run);
    suites.put("scaling", DenseSuite::scaling);
    suites.put("training", table -> LearningSuite.steps());
    suites.put("learning", table -> LearningSuite.run(pattern));
    List<String> chosen =
        args.length == 0 ? List.copyOf(suites.keySet()) : List.of(args[0].split(",", -1));
    if (!suites.keySet().containsAll(chosen)) {
      System.err.println("the suites are " + suites.keySet());
      System.exit(2);
    }
    System.out.printf(
        "%d threads, %s kernels, Java %s%n%n",
        Threads.available(), Kernels.get().name(), Runtime.version());
    ResultTable table = new ResultTable(pattern);
    chosen.forEach(name -> Objects.requireNonNull(suites.get(name)).accept(table));
  }
}
