package io.github.hessketch.training.internal.torch;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.engine.StandardCapabilities;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.util.cuda.CudaUtils;
import io.github.hessketch.linalg.InvalidInputException;
import java.lang.management.MemoryUsage;
import java.util.regex.Pattern;

/** Turns the names of devices into DJL's, and says why a GPU cannot be used. */
public final class Devices {
  public static final String CPU = "cpu";

  private static final Pattern NAME = Pattern.compile("auto|cpu|gpu(:[0-9]{1,4})?");

  private Devices() {}

  public static String requireName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new InvalidInputException(
          "the device must be auto, cpu, gpu or gpu:INDEX, not \"" + name + "\"");
    }
    return name;
  }

  /** Returns "cpu" or "gpu:INDEX". DJL itself would fall back to the CPU with only a log line. */
  public static String resolve(String name) {
    if (name.equals(CPU)) {
      return name;
    }
    Engine engine = Torch.engine();
    int count = engine.getGpuCount();
    if (name.equals("auto")) {
      return count > 0 ? "gpu:0" : CPU;
    }
    if (count == 0) {
      String reason = whyNoGpu(engine.hasCapability(StandardCapabilities.CUDA), runtimeLoaded());
      throw new InvalidInputException(
          "device "
              + name
              + ": no GPU is seen, because "
              + reason
              + ". See docs/guide-training.md, or train on device cpu");
    }
    int index = name.equals("gpu") ? 0 : gpuIndex(name);
    if (index >= count) {
      throw new InvalidInputException(
          "device " + name + ": the GPUs here are gpu:0 to gpu:" + (count - 1));
    }
    return "gpu:" + index;
  }

  /** Names the first of the three steps to a GPU that failed. */
  static String whyNoGpu(boolean torchHasCuda, boolean runtimeLoaded) {
    if (!torchHasCuda) {
      return TorchSetup.current().whyNoCuda();
    }
    return runtimeLoaded
        ? "the CUDA runtime loaded but reports no device; check nvidia-smi and CUDA_VISIBLE_DEVICES"
        : "DJL did not find the CUDA runtime; give the folder of libcudart.so.12 as"
            + " -Djna.library.path, since LD_LIBRARY_PATH is not enough";
  }

  private static boolean runtimeLoaded() {
    try {
      return CudaUtils.getCudaVersion() > 0;
    } catch (EngineException callFailed) {
      return true;
    } catch (IllegalStateException | IllegalArgumentException noLibrary) {
      return false;
    }
  }

  /** Takes a name that {@link #resolve} returned. */
  public static Device of(String resolved) {
    return resolved.equals(CPU) ? Device.cpu() : Device.gpu(gpuIndex(resolved));
  }

  /** Says whether the engine failed for lack of memory. DJL passes on only PyTorch's message. */
  public static boolean isOutOfMemory(EngineException e) {
    String message = String.valueOf(e.getMessage());
    return message.contains("out of memory") // the allocator, or the CUDA runtime
        || message.contains("_ALLOC_FAILED") // cuBLAS or cuSOLVER
        || message.contains("can't allocate memory"); // the CPU
  }

  /** Returns the error for a device on which not even one sketched matrix finds room. */
  public static InvalidInputException full(String device, EngineException cause) {
    return new InvalidInputException(
        "device "
            + device
            + " is out of memory, even with the matrices streamed; "
            + (device.equals(CPU)
                ? "free some, or train with fewer --sketch-rows"
                : "see with nvidia-smi what else uses it, or train with fewer --sketch-rows or with --device cpu"),
        cause);
  }

  /** Has PyTorch hand back the GPU memory that it has freed but keeps for reuse. */
  public static void releaseCache() {
    JniUtils.emptyCudaCache();
  }

  /** Returns the bytes of a GPU's memory that nothing uses. */
  public static long freeBytes(Device gpu) {
    releaseCache();
    MemoryUsage memory = CudaUtils.getGpuMemory(gpu);
    return memory.getMax() - memory.getCommitted();
  }

  private static int gpuIndex(String name) {
    return Integer.parseInt(name.substring("gpu:".length()));
  }
}
