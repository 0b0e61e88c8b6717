package io.github.hessketch.training.internal.torch;

import ai.djl.ndarray.NDArray;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;

/**
 * Records the calling thread's operations for differentiation. DJL's own collector does the same,
 * but allows only one in a JVM, so it would clash with a host application's and between trainings.
 */
public final class Tape implements AutoCloseable {
  private final boolean recordedBefore = JniUtils.isGradMode();

  public Tape() {
    JniUtils.setGradMode(true);
  }

  /** Adds the gradient of a scalar to that of each leaf behind it. */
  public void backward(NDArray scalar) {
    try (NDArray one = scalar.getManager().ones(scalar.getShape(), scalar.getDataType())) {
      JniUtils.backward((PtNDArray) scalar, (PtNDArray) one, false, false);
    }
  }

  @Override
  public void close() {
    JniUtils.setGradMode(recordedBefore);
  }
}
