package io.github.hessketch.training.internal.positions;

import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.internal.BucketLoads;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Learns each row's bucket and sign. Rows are taken in falling mean leverage, and each goes where
 * it adds least to the error on the training problems ({@link PlacementError}).
 *
 * <p>Work is bounded whatever the family's size: only the lightest buckets are scored, on a sample
 * of the problems, and the rows past the budget get a random sign in the lightest bucket.
 */
public final class Placement {
  private static final int SHORTLIST = 64;
  private static final double FLOP_BUDGET = 1e10;
  private static final double ENTRY_BUDGET = 1 << 24;
  private static final int FEWEST_PROBLEMS = 4;

  /** Relative noise on the order of the rows, so that each seed and round has its own sketch. */
  private static final double JITTER = 0.1;

  /** The power of its share of a bucket by which {@link #damped} scales a row. */
  private static final double DAMPING = 0.07;

  private Placement() {}

  public static DraftSketch place(
      Corpus corpus, int sketchRows, SplittableRandom random, Stage stage) {
    double[] weights = corpus.rowWeights();
    BucketLoads buckets = new BucketLoads(weights, 0, sketchRows);
    int[] order =
        BucketLoads.fallingOrder(
            Arrays.stream(weights)
                .map(weight -> weight * Math.exp(JITTER * random.nextGaussian()))
                .toArray());
    PlacementError error = withinBudget(corpus, sketchRows, order);
    for (int k = 0; k < order.length; k++) {
      Threads.checkInterrupt();
      // The first m rows find empty buckets, where they add no error.
      boolean scored = k >= sketchRows && k < error.rows();
      int[] shortlist = buckets.takeLightest(scored ? SHORTLIST : 1);
      PlacementError.Move move = new PlacementError.Move(shortlist[0], Seeds.sign(random));
      if (scored) {
        move = error.addWhereLeast(k, shortlist, move.sign());
      } else if (k < error.rows()) {
        error.addToEmpty(k, move);
      }
      buckets.put(order[k], move.bucket(), move.sign(), shortlist);
      if (k < error.rows()) {
        stage.report(k + 1, error.rows());
      }
    }
    return new DraftSketch(sketchRows, buckets.positions(), buckets.signs());
  }

  private static PlacementError withinBudget(Corpus corpus, int sketchRows, int[] order) {
    int d = corpus.columns();
    double flopsPerRow = 6.0 * d * d + 4.0 * d * Math.min(SHORTLIST, sketchRows);
    double affordable = Math.min(FLOP_BUDGET / flopsPerRow, ENTRY_BUDGET / d);
    double problems = affordable / Math.min(order.length, 8.0 * sketchRows);
    List<WhitenedProblem> sample = corpus.thinned((int) Math.max(FEWEST_PROBLEMS, problems));
    // A few problems cannot tell which of many light rows will cancel in the next one.
    double scored = Math.min(affordable / sample.size(), 8.0 * sketchRows * corpus.size());
    // To score less than one more row for each bucket would not repay whitening the first m rows.
    return scored < Math.min(sketchRows, order.length - sketchRows)
        ? new PlacementError(List.of(), new int[0], 0, d)
        : new PlacementError(
            sample,
            Arrays.copyOf(order, (int) Math.min(order.length, sketchRows + scored)),
            sketchRows,
            d);
  }

  /**
   * Returns the start for learning values. A row that is a small part of its bucket brings more
   * cross terms than signal, so shrinking it trades a little bias for less variance. The mean trace
   * of the sketched Hessian stays as it is.
   */
  public static DraftSketch damped(DraftSketch placed, Corpus corpus) {
    double[] weights = corpus.rowWeights();
    double[] loads = new double[placed.sketchRows];
    for (int i = 0; i < weights.length; i++) {
      loads[placed.positions[i]] += weights[i];
    }
    double[] values = new double[weights.length];
    double trace = 0;
    for (int i = 0; i < weights.length; i++) {
      values[i] = placed.values[i] * Math.pow(weights[i] / loads[placed.positions[i]], DAMPING);
      trace += weights[i] * values[i] * values[i];
    }
    double scale = Math.sqrt(Arrays.stream(weights).sum() / trace);
    return placed.withValues(Arrays.stream(values).map(value -> scale * value).toArray());
  }
}
