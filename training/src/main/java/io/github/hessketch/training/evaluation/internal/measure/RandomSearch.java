package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.inference.Solver;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.Embedding;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Times sparse random sketches of many sizes on one problem, to find the fastest. */
public final class RandomSearch {
  /** The best size of a sparse sketch is usually near this multiple of d. */
  private static final int USUAL_PER_COLUMN = 12;

  /** Time is flat near the best size, so steps of this ratio miss it by a percent or two. */
  private static final double GROWTH = 1.5;

  /** The search goes on past a size that is slower by less than this, which may be noise. */
  private static final double NOISE = 1.05;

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
   * Tries 2 nonzeros, 1, and then more while that helps. If {@code keptRows} is not 0, a
   * CountSketch that keeps as many competes too. It is empty if the guard replaces every sketch.
   */
  public static Optional<Candidate> fastest(
      SolvedProblem instance, int keptRows, double tolerance) {
    RandomSearch search = new RandomSearch(instance, tolerance);
    double fewer = search.trySizes(2, 0);
    search.trySizes(1, 0);
    for (int nonzeros = 4; nonzeros <= 8; nonzeros *= 2) {
      double seconds = search.trySizes(nonzeros, 0);
      if (NOISE * seconds > fewer) {
        break;
      }
      fewer = seconds;
    }
    if (keptRows > 0) {
      search.trySizes(1, keptRows);
    }
    return Optional.ofNullable(search.fastest);
  }

  /** Returns the least time of any size, going both ways from the best so far while it helps. */
  private double trySizes(int nonzeros, int keptRows) {
    int d = instance.a().columns();
    double most =
        Math.min(Math.max(2.0 * d, instance.a().rowCount()), Embedding.MOST_ROWS - keptRows);
    double start = Math.min(most, fastest == null ? USUAL_PER_COLUMN * d : fastest.rows());
    double least = seconds(new Candidate(nonzeros, (int) start, keptRows));
    for (double step : new double[] {GROWTH, 1 / GROWTH}) {
      for (double rows = start * step; rows >= 2 * d && rows <= most; rows *= step) {
        double seconds = seconds(new Candidate(nonzeros, (int) rows, keptRows));
        if (seconds > NOISE * least) {
          break;
        }
        least = Math.min(least, seconds);
      }
    }
    return least;
  }

  /** A solve that fell back has timed another method, and counts as endless. */
  private double seconds(Candidate candidate) {
    RandomSketch sketch = candidate.sketch();
    Solver solver = Solver.builder().sketch(sketch).tolerance(tolerance).build();
    TimedSolve timed = TimedSolve.of(solver, instance.problem());
    if (!timed.solution().sketch().equals(sketch.name())) {
      return Double.POSITIVE_INFINITY;
    }
    if (timed.seconds() < leastSeconds) {
      leastSeconds = timed.seconds();
      fastest = candidate;
    }
    return timed.seconds();
  }
}
