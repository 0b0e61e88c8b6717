package io.github.hessketch.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Times a task with JMH. It does not fork, so that all tasks work on the same matrix in the same
 * memory, and the solver is compiled as in a program that solves many kinds of problem.
 */
@State(Scope.Benchmark)
public class Harness {
  private static volatile TimedTask current = () -> new TimedTask.Answer(new double[0], "");

  /** The median time, the answer, and the heap that one warm run allocates. */
  record Timing(double seconds, TimedTask.Answer answer, long allocatedBytes) {}

  /** Prepares the task. */
  @Setup(Level.Iteration)
  public void prepare() {
    current.prepare();
  }

  /** Runs it once. */
  @Benchmark
  public Object run() {
    return current.run();
  }

  /**
   * Runs once for the answer, and sizes the measurement by that run. Over 5 s, it is the only one.
   */
  static Timing time(TimedTask task, boolean microscopic) {
    current = task;
    task.prepare();
    long start = System.nanoTime();
    Map<Long, Long> before = allocatedByThread();
    TimedTask.Answer answer = task.run();
    double seconds = (System.nanoTime() - start) / 1e9;
    if (seconds > 5) {
      return new Timing(seconds, answer, allocatedSince(before));
    }
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Harness.class.getName())
            .forks(0)
            .verbosity(VerboseMode.SILENT)
            .timeUnit(TimeUnit.SECONDS)
            .shouldFailOnError(true);
    if (microscopic) {
      options.mode(Mode.AverageTime).warmupIterations(4).measurementIterations(5);
      options.warmupTime(TimeValue.milliseconds(500)).measurementTime(TimeValue.milliseconds(300));
    } else {
      options
          .mode(Mode.SingleShotTime)
          .warmupIterations(seconds < 0.15 ? 12 : seconds < 1.5 ? 5 : 0);
      options.measurementIterations(seconds < 0.15 ? 15 : seconds < 1.5 ? 5 : 3);
    }
    try {
      seconds =
          new Runner(options.build())
              .runSingle()
              .getPrimaryResult()
              .getStatistics()
              .getPercentile(50);
    } catch (RunnerException e) {
      throw new IllegalStateException(e);
    }
    task.prepare();
    before = allocatedByThread();
    answer = task.run();
    return new Timing(seconds, answer, allocatedSince(before));
  }

  private static Map<Long, Long> allocatedByThread() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Map<Long, Long> bytes = new HashMap<>();
    for (long id : threads.getAllThreadIds()) {
      bytes.put(id, threads.getThreadAllocatedBytes(id));
    }
    return bytes;
  }

  /** Counts by thread, since idle threads end at any time. */
  private static long allocatedSince(Map<Long, Long> before) {
    return allocatedByThread().entrySet().stream()
        .mapToLong(now -> Math.max(0, now.getValue() - before.getOrDefault(now.getKey(), 0L)))
        .sum();
  }
}
