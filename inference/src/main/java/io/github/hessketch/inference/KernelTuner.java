package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.SketchMonitor;
import io.github.hessketch.inference.internal.SolveOptions;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.inference.internal.validation.KernelGrid;
import io.github.hessketch.inference.internal.validation.SearchSketch;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * Fits a model on {@link FourierFeatures}, choosing the kernel's width and a penalty on held-out
 * rows. It is immutable.
 *
 * <pre>{@code
 * KernelTuner.Result best =
 *     KernelTuner.builder(1000).build().chooseRidge(inputs, a -> Problem.leastSquares(a, b).withIntercept());
 * FittedModel model = FittedModel.builder(best.solution()).features(best.features()).build();
 * }</pre>
 *
 * <p>Each method takes the raw inputs, and a function that states the problem on a matrix of their
 * features. That function is called for every width, and must not keep the matrix, whose array is
 * used again. Features that would take over half of the heap are computed anew in each pass.
 *
 * <p>Unless the solver names a way to solve, the search learns a sketch of the rows from the middle
 * width and uses it for all, where that is predicted to be fastest.
 */
public final class KernelTuner {
  private final int count;
  private final double[] givenWidths;
  private final PenaltyTuner tuner;

  private KernelTuner(Builder builder) {
    count = builder.count;
    givenWidths = builder.widths;
    tuner = builder.tuner;
  }

  /** Starts with this many features, automatic widths and the default {@link PenaltyTuner}. */
  public static Builder builder(int features) {
    return new Builder(features);
  }

  /** Chooses the width and the weight of {@link Problem#withRidge}. */
  public Result chooseRidge(LocalMatrix inputs, Function<LocalMatrix, Problem> problem) {
    return new Search(inputs, problem).run(TermKind.RIDGE, tuner.penalties);
  }

  /** Chooses the width and the weight of {@link Problem#withL1Penalty}. */
  public Result chooseL1Penalty(LocalMatrix inputs, Function<LocalMatrix, Problem> problem) {
    return new Search(inputs, problem).run(TermKind.L1_PENALTY, tuner.penalties);
  }

  /** Chooses the width alone, for the penalties that the problem has. */
  public Result chooseWidth(LocalMatrix inputs, Function<LocalMatrix, Problem> problem) {
    Search search = new Search(inputs, problem);
    double l1Weight = search.first.terms().l1Weight();
    return l1Weight > 0
        ? search.run(TermKind.L1_PENALTY, new double[] {l1Weight})
        : search.run(TermKind.RIDGE, new double[] {search.first.terms().ridge()});
  }

  /** One run. It holds the features of one width at a time. */
  private final class Search {
    private final SolveOptions options = tuner.solver.options();
    private final double[] widths;
    private final FourierFeatures features;
    private final DoubleFunction<Problem> atWidth;

    /** The problem at the middle width, which stands for all when a sketch is learned. */
    private final Problem first;

    Search(LocalMatrix inputs, Function<LocalMatrix, Problem> problem) {
      tuner.listener.accept(0);
      features = FourierFeatures.of(inputs, count, 1, options.seed());
      int varying = (int) Arrays.stream(features.deviations()).filter(sigma -> sigma > 0).count();
      widths = givenWidths.length > 0 ? givenWidths : KernelGrid.widths(varying);
      if (features.fitInMemory(inputs.rows())) {
        double[] array = new double[inputs.rowCount() * count];
        atWidth =
            w -> problem.apply(features.withWidth(w).transform(inputs, array, options.threads()));
      } else {
        atWidth = w -> problem.apply(features.withWidth(w).view(inputs));
      }
      first = atWidth.apply(widths[widths.length / 2]);
      if (first.rows().rows() != inputs.rows() || first.rows().columns() != count) {
        throw new InvalidInputException(
            "the problem must be stated on the matrix of features that its function is given");
      }
    }

    Result run(TermKind varied, double[] given) {
      ScaledProblem whole =
          new ScaledProblem(
              first.rows(),
              Loss.smooth(first.loss()),
              first.hasIntercept(),
              false,
              options.threads());
      double[] penalties =
          given.length == 0 && varied == TermKind.RIDGE
              ? KernelGrid.ridges(whole, first.isStandardized(), options.threads())
              : given;
      Solver solver = varied == TermKind.RIDGE ? solver(whole, penalties) : tuner.solver;
      double[][] tried = new double[widths.length][];
      double[][] losses = new double[widths.length][];
      PenaltySearch best = null;
      int chosen = 0;
      int passes = 0;
      int w = 0;
      for (int done = 0; done < widths.length; done++) {
        w = (widths.length / 2 + done) % widths.length;
        PenaltySearch search =
            new PenaltySearch(
                done == 0 ? first : atWidth.apply(widths[w]),
                varied,
                tuner.forPart(solver, penalties, progress(done)));
        tried[w] = search.penalties();
        losses[w] = search.losses();
        passes += search.passes();
        if (best == null || least(losses[w]) < least(losses[chosen])) {
          best = search;
          chosen = w;
        }
      }
      if (chosen != w) {
        var unused = atWidth.apply(widths[chosen]); // refills the array that the best one wraps
      }
      CrossValidation fit = Objects.requireNonNull(best).finish();
      tuner.listener.accept(1);
      return new Result(features.withWidth(widths[chosen]), fit, widths, tried, losses, passes);
    }

    /**
     * The weakest ridge leaves the most directions for a sketch to keep, and decides the passes.
     */
    private Solver solver(ScaledProblem whole, double[] ridges) {
      Problem hardest = first.withRidge(ridges[ridges.length - 1]);
      SearchSketch.Work work =
          new SearchSketch.Work(widths.length, tuner.folds(first.rows().rows()), ridges.length);
      SketchMonitor rows = new SketchMonitor(options, first.rows(), first.rowKeys());
      return SearchSketch.learn(whole, hardest.terms(), first.isStandardized(), work, options)
          .map(rows::identified)
          .map(sketch -> new Solver(options.withSketch(sketch)))
          .orElse(tuner.solver);
    }

    /** The final fit counts as one more width. */
    private DoubleConsumer progress(int done) {
      return share -> tuner.listener.accept((done + share) / (widths.length + 1));
    }
  }

  private static double least(double[] losses) {
    return Arrays.stream(losses).min().orElseThrow();
  }

  /** The width and the penalty that were chosen, the fit with them, and the evidence. */
  public static final class Result {
    private final FourierFeatures features;
    private final CrossValidation validation;
    private final double[] widths;
    private final double[][] penalties;
    private final double[][] losses;
    private final int passes;

    private Result(
        FourierFeatures features,
        CrossValidation validation,
        double[] widths,
        double[][] penalties,
        double[][] losses,
        int passes) {
      this.features = features;
      this.validation = validation;
      this.widths = widths;
      this.penalties = penalties;
      this.losses = losses;
      this.passes = passes;
    }

    /** Returns the features of the chosen width. */
    public FourierFeatures features() {
      return features;
    }

    /** Returns the fit on those features of all rows. Check its status. */
    public Solution solution() {
      return validation.solution();
    }

    /** Returns the choice of the penalty at that width. */
    public CrossValidation crossValidation() {
      return validation;
    }

    /** Returns the widths that were tried, rising. */
    public double[] widths() {
      return widths.clone();
    }

    /** Returns the penalties that were tried at the width of this index, falling. */
    public double[] penalties(int width) {
      return penalties[width].clone();
    }

    /** Returns the held-out loss of each of them, as a weighted mean over the rows. */
    public double[] losses(int width) {
      return losses[width].clone();
    }

    /** Returns the passes over the features that the held-out fits of all widths made. */
    public int passes() {
      return passes;
    }

    /** Returns what bears on the choice. The solution has warnings of its own. */
    public List<String> warnings() {
      List<String> warnings = new ArrayList<>(validation.warnings());
      if (widths.length > 1 && features.width() == widths[0]) {
        warnings.add(
            "the narrowest width that was tried did best, so a narrower one may do better");
      } else if (widths.length > 1 && features.width() == widths[widths.length - 1]) {
        warnings.add("the widest width that was tried did best, so a wider one may do better");
      }
      return List.copyOf(warnings);
    }

    @Override
    public String toString() {
      return "width " + features.width() + ", chosen from " + widths.length + "; " + validation;
    }
  }

  /** A tuner's options. */
  public static final class Builder {
    private final int count;
    private double[] widths = {};
    private PenaltyTuner tuner = PenaltyTuner.builder().build();

    private Builder(int count) {
      if (count < 1) {
        throw new InvalidInputException("there must be at least 1 kernel feature, not " + count);
      }
      this.count = count;
    }

    /** Tries these widths. With none it tries nine, from √p / 4 to 4√p for p varying inputs. */
    public Builder widths(double... widths) {
      for (double width : widths) {
        if (!(width > 0 && Double.isFinite(width))) {
          throw new InvalidInputException(
              "a kernel's width must be a number above 0, not " + width);
        }
      }
      this.widths = Arrays.stream(widths).sorted().distinct().toArray();
      return this;
    }

    /**
     * Takes the split of the rows, the penalties, the solver and the listener from this tuner. The
     * solver's seed also draws the features. Automatic ridges are a decade apart.
     */
    public Builder tuner(PenaltyTuner tuner) {
      this.tuner = Objects.requireNonNull(tuner);
      return this;
    }

    /** Returns the tuner. */
    public KernelTuner build() {
      return new KernelTuner(this);
    }
  }
}
