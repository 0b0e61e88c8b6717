package io.github.hessketch.training.internal.torch;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.pytorch.jni.JniUtils;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.regex.Pattern;

/** The only way to the PyTorch engine, so that it always loads offline. */
public final class Torch {
  static {
    // Otherwise DJL reports to a cloud metadata address as it loads, and may download libraries.
    System.setProperty("ai.djl.offline", "true");
    System.setProperty("OPT_OUT_TRACKING", "true");
  }

  /** DJL allows one gradient collector in a JVM at a time. */
  public static final Object COLLECTOR_LOCK = new Object();

  private static final Pattern DEVICE_NAME = Pattern.compile("auto|cpu|gpu(:[0-9]{1,4})?");

  private Torch() {}

  public static Engine engine() {
    try {
      return Engine.getEngine("PyTorch");
    } catch (EngineException | LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new InvalidInputException(
          "PyTorch did not load ("
              + cause.getMessage()
              + "). It needs its native jar for this platform and a folder to unpack it into,"
              + " ~/.djl.ai or DJL_CACHE_DIR. The methods heavy and placed train without it",
          e);
    }
  }

  public static String djlVersion() {
    return Engine.getDjlVersion();
  }

  public static String requireDeviceName(String name) {
    if (!DEVICE_NAME.matcher(name).matches()) {
      throw new InvalidInputException(
          "the device must be auto, cpu, gpu or gpu:INDEX, not \"" + name + "\"");
    }
    return name;
  }

  /** Returns "cpu" or "gpu:INDEX". DJL itself would fall back to the CPU with only a log line. */
  public static String resolve(String name) {
    if (name.equals("cpu")) {
      return name;
    }
    int count = engine().getGpuCount();
    if (name.equals("auto")) {
      return count > 0 ? "gpu:0" : "cpu";
    }
    int index = name.equals("gpu") ? 0 : gpuIndex(name);
    if (count == 0) {
      throw new InvalidInputException(
          "device "
              + name
              + ": PyTorch sees no GPU. It needs an NVIDIA driver, the CUDA 12.8 runtime, and"
              + " ai.djl.pytorch:pytorch-native-cu128:2.7.1 on the class path"
              + " (HESSKETCH_CLASSPATH); see docs/training.md. Or train on device cpu");
    }
    if (index >= count) {
      throw new InvalidInputException(
          "device " + name + ": the GPUs here are gpu:0 to gpu:" + (count - 1));
    }
    return "gpu:" + index;
  }

  /** Takes a name that {@link #resolve} returned. */
  public static Device device(String resolved) {
    return resolved.equals("cpu") ? Device.cpu() : Device.gpu(gpuIndex(resolved));
  }

  private static int gpuIndex(String name) {
    return Integer.parseInt(name.substring("gpu:".length()));
  }

  /** Settings of the engine for the calling thread, which are undone on closing. */
  public static final class Tuning implements AutoCloseable {
    private final int threadsBefore;

    /** Small tensors run several times slower on more than one thread. */
    public Tuning(boolean smallTensors) {
      engine();
      threadsBefore = JniUtils.getNumThreads();
      if (smallTensors) {
        JniUtils.setNumThreads(1);
      }
      // The optimiser rewrites a script after a few calls, so a resumed run could round otherwise.
      JniUtils.setGraphExecutorOptimize(false);
    }

    @Override
    public void close() {
      JniUtils.setGraphExecutorOptimize(true);
      JniUtils.setNumThreads(threadsBefore);
    }
  }
}
