package io.github.hessketch.spark.internal.cache;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Threads;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;

/** Runs Spark actions so that they fail as work in one JVM does. */
public final class SparkActions {
  private SparkActions() {}

  /**
   * Returns the action's result. Bad input on an executor is thrown as itself. An interrupt cancels
   * the action's jobs and is thrown as {@link CancellationException}, with the flag still set.
   */
  public static <T> T run(SparkContext context, Supplier<T> action) {
    Threads.checkInterrupt();
    String tag = "hessketch-" + UUID.randomUUID();
    context.addJobTag(tag);
    try {
      return action.get();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (e instanceof InterruptedException || Thread.currentThread().isInterrupted()) {
        throw cancel(context, tag);
      }
      for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
        if (cause instanceof InvalidInputException invalid) {
          throw new InvalidInputException(String.valueOf(invalid.getMessage()), e);
        }
      }
      throw e;
    } finally {
      context.removeJobTag(tag);
    }
  }

  private static CancellationException cancel(SparkContext context, String tag) {
    // The scheduler's queue refuses a thread whose flag is set.
    boolean unused = Thread.interrupted();
    try {
      context.cancelJobsWithTag(tag, "the solving thread was interrupted");
    } finally {
      Thread.currentThread().interrupt();
    }
    return new CancellationException("interrupted");
  }
}
