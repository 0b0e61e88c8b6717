package io.github.hessketch.training.internal;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.internal.support.Memory;

/**
 * What training on a family will cost. The times are a fixed model of two cores and never read off
 * a clock, so that a result does not depend on how busy the machine was.
 *
 * @param resident whether the family is held in memory, or streamed
 * @param visitSeconds the time for the gradient on one matrix
 */
public record Workload(boolean resident, double visitSeconds) {
  private static final long MOST_RESIDENT_ENTRIES = 1 << 25;
  private static final double SECONDS_TO_DESCEND = 12;
  private static final double SECONDS_TO_VALIDATE = 1;

  public static Workload of(Family family, int sketchRows) {
    double d = family.columns();
    double entries = family.rows() * d;
    double nonzeros = (double) family.matrix(0).nonzeros();
    double factoring = sketchRows * d * d;
    // A resident family is held as dense matrices, as dense bases and once more in a batch.
    long room = Math.min(MOST_RESIDENT_ENTRIES, Runtime.getRuntime().maxMemory() / 64);
    boolean resident = family.size() * entries <= room && entries <= 4 * (nonzeros + factoring);
    Memory.require(
        (long) (8 * d * (family.size() * d + 4.0 * sketchRows)), "training on " + family);
    double passes = 1e-8 * family.rows() + 4e-9 * nonzeros;
    return new Workload(resident, 4e-5 + passes + 6e-10 * factoring);
  }

  /** Returns a batch size that leaves time for some hundreds of steps. */
  public int affordableBatchSize() {
    return (int) Math.max(2, Math.min(Recipe.BATCH_SIZE, SECONDS_TO_DESCEND / visitSeconds / 300));
  }

  public int affordableSteps(int batchSize) {
    return (int) Math.max(5, Math.min(Recipe.STEPS, SECONDS_TO_DESCEND / visitSeconds / batchSize));
  }

  public int affordableValidationProblems() {
    return (int) Math.max(4, Math.min(200, SECONDS_TO_VALIDATE / visitSeconds));
  }
}
