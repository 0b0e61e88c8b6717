package io.github.hessketch.training.internal.torch;

import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.pytorch.jni.LibUtils;
import ai.djl.util.Platform;
import ai.djl.util.Utils;
import ai.djl.util.cuda.CudaUtils;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The only way to the PyTorch engine, so that it always loads offline. */
public final class Torch {
  /** The version that the bundled JNI library is built for; DJL would download any other. */
  static final String VERSION = "2.7.1";

  /** PyTorch's builds for Linux on x86-64 all have oneDNN. Some of the others lack it. */
  public static final boolean HAS_ONE_DNN =
      "Linux".equals(System.getProperty("os.name"))
          && "amd64".equals(System.getProperty("os.arch"));

  private static final String JNA_PATH = "jna.library.path";

  private static @Nullable Engine engine;

  private Torch() {}

  public static synchronized Engine engine() {
    if (engine == null) {
      engine = Offline.during(System.getProperties(), Torch::load);
    }
    return engine;
  }

  private static Engine load() {
    if (!loadedByHost()) {
      Offline.requireNoCall(System.getenv(), Torch::librariesAtHand);
    }
    TorchSetup setup = TorchSetup.current();
    try {
      setup
          .runtimeFolder(() -> Utils.getCacheDir().resolve("hessketch"))
          .ifPresent(Torch::loadRuntimeFrom);
      return Engine.getEngine("PyTorch");
    } catch (EngineException | LinkageError | AssertionError e) {
      Optional<String> mistake = setup.mistake();
      if (mistake.isPresent()) {
        throw new InvalidInputException("PyTorch did not load: " + mistake.get(), e);
      }
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new InvalidInputException(
          "PyTorch did not load ("
              + cause.getMessage()
              + "). It needs its native jar for this platform and a folder to unpack it into,"
              + " ~/.djl.ai or DJL_CACHE_DIR. The methods heavy, placed and clustered train"
              + " without it",
          e);
    }
  }

  /** DJL loads the CUDA runtime once, when it is first asked about GPUs. */
  private static void loadRuntimeFrom(Path folder) {
    String before = System.getProperty(JNA_PATH);
    System.setProperty(JNA_PATH, folder + (before == null ? "" : File.pathSeparator + before));
    try {
      var unused = CudaUtils.getGpuCount();
    } finally {
      if (before == null) {
        System.clearProperty(JNA_PATH);
      } else {
        System.setProperty(JNA_PATH, before);
      }
    }
  }

  /** DJL has no way to ask without loading; it has a path to the library only once it has. */
  private static boolean loadedByHost() {
    try {
      return !LibUtils.getLibtorchPath().isEmpty();
    } catch (RuntimeException noLibraryYet) {
      return false;
    }
  }

  private static boolean librariesAtHand() {
    Platform bundled = Platform.detectPlatform("pytorch");
    return !bundled.isPlaceholder()
        && Utils.getEnvOrSystemProperty("PYTORCH_VERSION", bundled.getVersion())
            .startsWith(VERSION);
  }

  /** Returns the versions of DJL and PyTorch, under their keys in a sketch file. */
  public static Map<String, String> versions() {
    String pytorch = engine().getVersion();
    return Map.of("djl_version", Engine.getDjlVersion(), "pytorch_version", pytorch);
  }
}
