package io.github.hessketch.linalg.internal.support;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A parallel loop on a shared pool of daemon threads, in which the caller works too. */
public final class Threads {
  private Threads() {}

  /** Holds the pool, so that work on one thread never starts it. */
  private static final class Pool {
    static final ExecutorService WORKERS =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "hessketch-worker");
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Returns the default number of threads. */
  public static int available() {
    return Runtime.getRuntime().availableProcessors();
  }

  /**
   * Throws {@link CancellationException} if this thread is interrupted, whose flag it keeps, or if
   * its {@link Deadline} has passed.
   */
  public static void checkInterrupt() {
    Deadline.check();
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /** Runs tasks 0 to {@code count - 1}, and rethrows the first failure once all have stopped. */
  public static void forEach(int count, int threads, IntConsumer task) {
    int helpers = Math.min(threads, count) - 1;
    if (helpers <= 0) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Semaphore finished = new Semaphore(0);
    Runnable worker =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
              task.accept(i);
            }
          } catch (RuntimeException | Error e) {
            next.set(count);
            failure.compareAndSet(null, e);
          } finally {
            finished.release();
          }
        };
    for (int i = 0; i < helpers; i++) {
      Pool.WORKERS.execute(worker);
    }
    worker.run();
    finished.acquireUninterruptibly(helpers + 1);
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
  }
}
