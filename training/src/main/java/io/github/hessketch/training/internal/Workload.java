package io.github.hessketch.training.internal;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.internal.support.Memory;

/**
 * What training on a family will cost. The times are a fixed model of two cores and never read off
 * a clock, so that a result does not depend on how busy the machine was.
 *
 * @param nonzeros those of one matrix
 * @param small whether a QR or an SVD in every step is cheap. Such a family trains in float64, and
 *     auto tries all its recipes on it.
 */
public record Workload(int problems, int rows, int columns, long nonzeros, boolean small) {
  /** 1000 steps of 20 such problems take 40 s at most, and far less at the paper's sizes. */
  private static final double SMALL_VISIT_SECONDS = 0.002;

  /** Beyond 256 MB, a family is read again whenever the CPU needs one of its matrices. */
  private static final long MOST_ENTRIES_IN_HEAP = 1 << 25;

  private static final double SECONDS_TO_VALIDATE = 0.25;

  /** A step launches some dozens of kernels, whatever its size. */
  private static final double STEP_SECONDS_THAT_SUIT_A_GPU = 0.01;

  // Operations a second in matrix products, on two cores with AVX-512.
  private static final double FLOAT32_FLOPS = 2.4e11;
  private static final double FLOAT64_FLOPS = 7e10;

  public static Workload of(Family family, int sketchRows) {
    int d = family.columns();
    Memory.require(
        (long) (8.0 * d * (2.0 * family.size() * d + 4.0 * sketchRows)), "training on " + family);
    long nonzeros = family.matrix(0).nonzeros();
    Workload exact = new Workload(family.size(), family.rows(), d, nonzeros, true);
    return exact.visitSeconds(sketchRows, true) <= SMALL_VISIT_SECONDS
        ? exact
        : new Workload(family.size(), family.rows(), d, nonzeros, false);
  }

  /** Says whether working on every entry of a matrix, zero or not, wastes little. */
  public boolean dense() {
    double d = columns;
    return rows * d <= 4 * (nonzeros + 6 * d * d * d);
  }

  /** Says whether the matrices themselves stay in the heap. */
  public boolean inHeap() {
    long room = Math.min(MOST_ENTRIES_IN_HEAP, Runtime.getRuntime().maxMemory() / 64);
    return dense() && (double) problems * rows * columns <= room;
  }

  /**
   * Returns the bytes that bases may take on the CPU. They lie outside the heap, but its limit is
   * the user's word on how much memory this process may use.
   */
  public static long roomOnCpu() {
    return Runtime.getRuntime().maxMemory() / 2;
  }

  /** Returns the time of the gradient on one matrix, by a loss that factors the sketch or not. */
  public double visitSeconds(int sketchRows, boolean factors) {
    double d = columns;
    double products = 4 * d * d * sketchRows;
    double loss =
        factors
            ? 4e-5 + (5 * products + 40 * d * d * d) / FLOAT64_FLOPS
            : 3e-4 + (products + 4 * d * d * d) / FLOAT32_FLOPS;
    double held = dense() ? Math.min(1, roomOnCpu() / (4.0 * problems * rows * d)) : 0;
    double streamed = 3e-9 * nonzeros + products / FLOAT64_FLOPS;
    return loss + 1e-8 * rows + held * 6e-10 * rows * d + (1 - held) * streamed;
  }

  public int affordableValidationProblems(int sketchRows) {
    return (int) Math.max(4, Math.min(200, SECONDS_TO_VALIDATE / visitSeconds(sketchRows, small)));
  }

  /** Clustering takes about 3 kB for each row, and should not be what fills the heap. */
  public boolean affordsClustering() {
    return dense() && 3e3 * rows <= Runtime.getRuntime().maxMemory() / 2.0;
  }

  public boolean suitsGpu(int sketchRows, int batchSize) {
    return Math.min(batchSize, problems) * visitSeconds(sketchRows, small)
        >= STEP_SECONDS_THAT_SUIT_A_GPU;
  }
}
