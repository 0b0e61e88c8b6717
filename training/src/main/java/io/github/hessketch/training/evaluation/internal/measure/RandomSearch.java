package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.Embedding;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Times sparse random sketches of many sizes on one problem, to find the fastest. */
public final class RandomSearch {
  /** Below 4d rows the passes grow faster than the factor gets cheaper. */
  private static final int FEWEST_PER_COLUMN = 4;

  /** Time is flat near the best size, so steps of this ratio miss it by a percent or two. */
  private static final double GROWTH = 1.5;

  /** A single slower size may be a noisy timing. */
  private static final int PATIENCE = 2;

  /** An SJLT, which is a CountSketch if it has one nonzero in each column. */
  public record Candidate(int nonzeros, int rows, int keptRows) {
    public RandomSketch sketch() {
      RandomSketch kind = nonzeros == 1 ? RandomSketch.countSketch() : RandomSketch.sjlt(nonzeros);
      RandomSketch sized = kind.withRows(SketchSize.rows(rows));
      return keptRows == 0 ? sized : sized.withKeptRows(SketchSize.rows(keptRows));
    }

    @Override
    public String toString() {
      return sketch() + (nonzeros == 1 ? "" : " and " + nonzeros + " nonzeros in each column");
    }
  }

  private final SolvedProblem instance;
  private final double tolerance;
  private @Nullable Candidate fastest;
  private double leastSeconds = Double.POSITIVE_INFINITY;

  private RandomSearch(SolvedProblem instance, double tolerance) {
    this.instance = instance;
    this.tolerance = tolerance;
  }

  /**
   * Doubles the nonzeros from 1 while that helps. If {@code keptRows} is not 0, a CountSketch that
   * keeps as many competes too. It is empty if the guard replaces every sketch.
   */
  public static Optional<Candidate> fastest(
      SolvedProblem instance, int keptRows, double tolerance) {
    RandomSearch search = new RandomSearch(instance, tolerance);
    double fewer = search.trySizes(1, 0);
    for (int nonzeros = 2; nonzeros <= 8; nonzeros *= 2) {
      double seconds = search.trySizes(nonzeros, 0);
      if (seconds > fewer) {
        break;
      }
      fewer = seconds;
    }
    if (keptRows > 0) {
      search.trySizes(1, keptRows);
    }
    return Optional.ofNullable(search.fastest);
  }

  /** Returns the least time of any size. Sizes rise until they stop helping, or pass n. */
  private double trySizes(int nonzeros, int keptRows) {
    double first = (double) FEWEST_PER_COLUMN * instance.a().columns();
    double most =
        Math.min(Math.max(first, instance.a().rowCount()), Embedding.MOST_ROWS - keptRows);
    double least = Double.POSITIVE_INFINITY;
    int slower = 0;
    for (double rows = first; rows <= most && slower < PATIENCE; rows *= GROWTH) {
      Candidate candidate = new Candidate(nonzeros, (int) rows, keptRows);
      double seconds = seconds(candidate.sketch(), instance.problem());
      slower = seconds > least ? slower + 1 : 0;
      least = Math.min(least, seconds);
      if (seconds < leastSeconds) {
        leastSeconds = seconds;
        fastest = candidate;
      }
    }
    return least;
  }

  /** A solve that fell back has timed another method. */
  private double seconds(RandomSketch sketch, Problem problem) {
    TimedSolve timed =
        TimedSolve.of(Solver.builder().sketch(sketch).tolerance(tolerance).build(), problem);
    return timed.solution().sketch().equals(sketch.name())
        ? timed.seconds()
        : Double.POSITIVE_INFINITY;
  }
}
