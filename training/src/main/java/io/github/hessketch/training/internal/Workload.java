package io.github.hessketch.training.internal;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.internal.support.Memory;

/**
 * What training on a family will cost. The times are a fixed model of two cores and never read off
 * a clock, so that a result does not depend on how busy the machine was.
 *
 * @param nonzeros those of one matrix
 * @param resident whether the family is held in memory, or streamed
 * @param secondsToDescend what one of auto's descents may take
 */
public record Workload(
    int rows,
    int columns,
    long nonzeros,
    int sketchRows,
    boolean resident,
    double secondsToDescend) {
  private static final long MOST_RESIDENT_ENTRIES = 1 << 25;
  private static final double SECONDS_TO_DESCEND = 6;

  /** Learned values save about a pass, so a longer descent needs thousands of solves to repay. */
  private static final double DIRECT_SOLVES_TO_DESCEND = 20;

  /** But nobody minds this long. */
  private static final double LEAST_SECONDS_TO_DESCEND = 1;

  private static final double SECONDS_TO_VALIDATE = 1;

  /** A descent shorter than this has hardly left its start. */
  public static final int FEWEST_STEPS = 20;

  /** A step launches some dozens of kernels and waits for the eigenvalues, whatever its size. */
  private static final double STEP_SECONDS_THAT_SUIT_A_GPU = 0.01;

  public static Workload of(Family family, int sketchRows) {
    long nonzeros = family.matrix(0).nonzeros();
    double d = family.columns();
    Memory.require(
        (long) (8 * d * (2 * family.size() * d + 4.0 * sketchRows)), "training on " + family);
    // A resident family is held as dense matrices, as dense bases and once more in a batch.
    long room = Math.min(MOST_RESIDENT_ENTRIES, Runtime.getRuntime().maxMemory() / 64);
    boolean resident =
        family.size() * d * family.rows() <= room && dense(family.rows(), d, nonzeros, sketchRows);
    return new Workload(
        family.rows(), family.columns(), nonzeros, sketchRows, resident, SECONDS_TO_DESCEND);
  }

  /** Returns the workload of a sketch that is to save time on direct solves of this length. */
  public Workload againstDirect(int buckets, double directSeconds) {
    double budget = Math.max(LEAST_SECONDS_TO_DESCEND, DIRECT_SOLVES_TO_DESCEND * directSeconds);
    return new Workload(rows, columns, nonzeros, buckets, resident, budget);
  }

  /** Says whether working on every entry of a matrix, zero or not, wastes little. */
  public boolean dense() {
    return dense(rows, columns, nonzeros, sketchRows);
  }

  private static boolean dense(double n, double d, long nonzeros, double m) {
    return n * d <= 4 * (nonzeros + m * d * d);
  }

  /** Returns the time for the gradient on one matrix. */
  private double visitSeconds() {
    double d = columns;
    double passes = 1e-8 * rows + 4e-9 * nonzeros;
    return 4e-5 + passes + 6e-11 * sketchRows * d * d + 3e-10 * d * d * d;
  }

  /** Returns a batch size that leaves time for some hundreds of steps. */
  public int affordableBatchSize() {
    return (int) Math.max(1, Math.min(Recipe.BATCH_SIZE, secondsToDescend / visitSeconds() / 300));
  }

  public int affordableSteps(int batchSize) {
    return (int) Math.min(Recipe.STEPS, secondsToDescend / visitSeconds() / batchSize);
  }

  public int affordableValidationProblems() {
    return (int) Math.max(4, Math.min(200, SECONDS_TO_VALIDATE / visitSeconds()));
  }

  /** Says whether a recipe that seldom wins is cheap enough to try all the same. */
  public boolean affordsLongShots() {
    return secondsToDescend / visitSeconds() >= Recipe.STEPS;
  }

  /** Clustering takes about 3 kB for each row, and should not be what fills the heap. */
  public boolean affordsClustering() {
    return dense() && 3e3 * rows <= Runtime.getRuntime().maxMemory() / 2.0;
  }

  public boolean suitsGpu(int batchSize) {
    return batchSize * visitSeconds() >= STEP_SECONDS_THAT_SUIT_A_GPU;
  }
}
