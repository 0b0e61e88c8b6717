package io.github.hessketch.training.internal.torch;

import ai.djl.pytorch.jni.JniUtils;
import java.util.concurrent.CompletableFuture;

/**
 * The engine's settings for a thread that trains. Closing undoes them; no other thread sees them.
 */
public final class ThreadSettings implements AutoCloseable {
  private static final Object DEFAULT_THREADS = new Object();

  private final boolean recordedBefore;
  private final int threadsBefore;

  /** Small tensors run several times slower on more than one thread. */
  public ThreadSettings(boolean smallTensors) {
    Torch.engine();
    synchronized (DEFAULT_THREADS) {
      threadsBefore = JniUtils.getNumThreads();
    }
    setThreads(smallTensors ? 1 : threadsBefore);
    recordedBefore = JniUtils.isGradMode();
    JniUtils.setGradMode(false);
    // The optimiser rewrites a script after a few calls, so a resumed run could round otherwise.
    JniUtils.setGraphExecutorOptimize(false);
  }

  /**
   * PyTorch's one setter also changes the count that threads start with when they first use it. So
   * a new thread reads that default beforehand, and another puts it back.
   */
  private static void setThreads(int count) {
    synchronized (DEFAULT_THREADS) {
      if (count != JniUtils.getNumThreads()) {
        int byDefault =
            CompletableFuture.supplyAsync(JniUtils::getNumThreads, ThreadSettings::spawn).join();
        JniUtils.setNumThreads(count);
        CompletableFuture.runAsync(() -> JniUtils.setNumThreads(byDefault), ThreadSettings::spawn)
            .join();
      }
    }
  }

  private static void spawn(Runnable task) {
    new Thread(task, "hessketch-torch-settings").start();
  }

  @Override
  public void close() {
    JniUtils.setGraphExecutorOptimize(
        Boolean.parseBoolean(System.getProperty("ai.djl.pytorch.graph_optimizer", "true")));
    JniUtils.setGradMode(recordedBefore);
    setThreads(threadsBefore);
  }
}
