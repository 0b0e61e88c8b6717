package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.TimedTask;
import java.util.Arrays;
import java.util.List;

/** Times tasks in turns, so that a slow spell of the machine meets them all. */
final class Turns {
  private static final int MOST_TURNS = 7;
  private static final double PATIENCE_SECONDS = 3;

  /** A task's least time, and its answer. */
  record Best(double seconds, TimedTask.Answer answer) {}

  private Turns() {}

  static Best time(TimedTask task) {
    return time(List.of(task)).get(0);
  }

  static List<Best> time(List<TimedTask> tasks) {
    Best[] best = new Best[tasks.size()];
    double[] spent = new double[tasks.size()];
    for (int turn = 0; turn < MOST_TURNS; turn++) {
      for (int k = 0; k < best.length; k++) {
        if (spent[k] < PATIENCE_SECONDS) {
          tasks.get(k).prepare();
          long start = System.nanoTime();
          TimedTask.Answer answer = tasks.get(k).run();
          double seconds = (System.nanoTime() - start) / 1e9;
          spent[k] += seconds;
          if (turn == 0 || seconds < best[k].seconds()) {
            best[k] = new Best(seconds, answer);
          }
        }
      }
    }
    return Arrays.asList(best);
  }
}
