package io.github.hessketch.cli.internal;

import io.github.hessketch.linalg.internal.kernel.KernelDrill;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.io.File;

/** Gets the kernels ready on another thread, while the main one parses the command line. */
public final class HeadStart implements Runnable {
  /** A smaller matrix is solved before the compiler is done, and text needs it for the parser. */
  private static final long LARGE_FILE_BYTES = 4 << 20;

  private final String[] args;

  private HeadStart(String[] args) {
    this.args = args;
  }

  /** Returns at once. No result depends on how far the thread gets. */
  public static void begin(String[] args) {
    Thread thread = new Thread(new HeadStart(args), "hessketch-head-start");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    Kernels kernels = Kernels.get();
    for (String arg : args) {
      if (arg.startsWith("--kernel-features")) {
        KernelDrill.runForFeatures(kernels);
        return;
      }
    }
    for (String arg : args) {
      if (arg.endsWith(".npy") && new File(arg).length() >= LARGE_FILE_BYTES) {
        KernelDrill.run(kernels);
        return;
      }
    }
  }
}
