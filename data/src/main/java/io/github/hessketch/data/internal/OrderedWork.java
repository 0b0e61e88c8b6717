package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.internal.support.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Function;

/**
 * Works on a file's pieces on several threads, with the outcome that one thread would have. Pieces
 * are taken and finished in order, and prepared at the same time. So the failure that is thrown is
 * the first in the file.
 */
public final class OrderedWork {
  private final Object taking = new Object();
  private long taken;
  private long finished;
  private boolean stopped;

  /** One thread's part. */
  public interface Worker {
    /** Takes the next piece, and says whether there was one. */
    boolean take() throws IOException;

    /** Works on it, and changes nothing that is shared before its turn has come. */
    void prepare();

    /** Hands on what was prepared, even if that ended in a failure. */
    void finish();
  }

  private OrderedWork() {}

  /**
   * Runs until the pieces end.
   *
   * @param workers makes a worker from the action that waits for the turn of its current piece
   */
  public static void run(int threads, Function<Runnable, Worker> workers) {
    OrderedWork shared = new OrderedWork();
    Threads.forEach(threads, threads, thread -> shared.work(workers));
  }

  private void work(Function<Runnable, Worker> workers) {
    long[] piece = new long[1];
    try {
      Worker worker = workers.apply(() -> await(piece[0]));
      for (boolean more = true; more; pass()) {
        RuntimeException failure = null;
        try {
          synchronized (taking) {
            piece[0] = taken++;
            more = worker.take();
          }
          worker.prepare();
        } catch (IOException e) {
          failure = new UncheckedIOException(e);
        } catch (RuntimeException e) {
          failure = e;
        }
        if (!await(piece[0])) {
          return;
        }
        worker.finish();
        if (failure != null) {
          throw failure;
        }
      }
    } finally {
      stop();
    }
  }

  /** Waits until all earlier pieces are finished, and says whether the work goes on. */
  private synchronized boolean await(long piece) {
    while (finished < piece && !stopped) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        Threads.checkInterrupt();
      }
    }
    return !stopped;
  }

  private synchronized void pass() {
    finished++;
    notifyAll();
  }

  private synchronized void stop() {
    stopped = true;
    notifyAll();
  }
}
