package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.loss.Likelihood;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.objective.ColumnDeviations;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.inference.internal.statistics.Covariance;
import io.github.hessketch.inference.internal.statistics.EffectiveParameters;
import io.github.hessketch.inference.internal.statistics.FittedRows;
import io.github.hessketch.inference.internal.statistics.StudentT;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The figures by which a fit with one output is judged, as for a generalised linear model. It is
 * immutable. A figure that does not exist is NaN, and {@link #notes} says why.
 *
 * <pre>{@code
 * FitStatistics statistics = FitStatistics.of(problem, solver.solve(problem));
 * double error = statistics.coefficients().get(0).standardError();
 * }</pre>
 *
 * <p>Weights are taken as precisions: a row of weight w has 1/w of the variance, as if it were the
 * mean of w cases, and it counts as one row.
 */
public final class FitStatistics {
  /** A constraint binds if it moves the fit by more than this many standard errors. */
  private static final double BINDING = 0.01;

  /**
   * In an exact fit there are no errors, and a move below this share of ‖b‖ is the solver's own.
   */
  private static final double SOLVER_ERROR = 1e-8;

  /** Standard errors that are too small by a fifth are worth a note. */
  private static final double OVERDISPERSED = 1.5;

  /** The Gram matrix, its factor, and as much again for the sandwich. */
  private static final int SQUARE_MATRICES = 4;

  /**
   * One coefficient. All but its value are NaN if it has no standard error.
   *
   * @param value the fitted value
   * @param standardError its standard error
   * @param lower the lower end of its 95% confidence interval
   * @param upper the upper end
   * @param pValue the two-sided p-value of the hypothesis that it is 0
   */
  public record Estimate(
      double value, double standardError, double lower, double upper, double pValue) {}

  private final long rows;
  private final double parameters;
  private final double deviance;
  private final double nullDeviance;
  private final double logLikelihood;
  private final double dispersion;
  private final boolean robust;
  private final boolean hasStandardErrors;
  private final int intercepts;
  private final List<Estimate> estimates = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private FitStatistics(Problem problem, Solution solution, boolean sandwich, int threads) {
    RowSource source = problem.rows();
    SmoothLoss loss = Loss.smooth(problem.loss());
    Coefficients fit = solution.fit();
    requireMatch(problem, solution);
    ScaledProblem scaled = new ScaledProblem(source, loss, problem.hasIntercept(), false, threads);
    FittedRows fitted = new FittedRows(scaled, scaled.inside(fit)[0], threads);
    // Only the squared loss's targets are ever scaled.
    double unit = scaled.targetScales[0];
    intercepts = scaled.free;
    rows = fitted.count();
    double scaledDeviance = fitted.deviance();
    deviance = scaledDeviance * unit * unit;
    ScaledProblem constant =
        intercepts > 0 ? scaled : new ScaledProblem(source, loss, true, false, threads);
    nullDeviance =
        FittedRows.nullDeviance(constant, threads) * Math.pow(constant.targetScales[0], 2);
    Likelihood likelihood = loss instanceof Likelihood own ? own : null;
    robust = sandwich || likelihood == null;
    double pearson = likelihood == null ? Double.NaN : fitted.pearson(likelihood);

    Covariance covariance = covariance(problem, solution, fitted, scaled, scaledDeviance);
    parameters =
        covariance != null
            ? covariance.rank()
            : EffectiveParameters.of(
                scaled, fit, problem.terms(), units(problem, threads), threads);
    double scaledDispersion = rows > parameters ? pearson / (rows - parameters) : Double.NaN;
    dispersion = scaledDispersion * unit * unit;
    boolean estimated = likelihood != null && likelihood.hasDispersion();
    double assumed = estimated ? scaledDispersion : 1;
    // The normal distribution's likelihood is taken at its most likely variance, as is usual.
    double likeliest = loss.quadratic() ? scaledDeviance / rows : assumed;
    logLikelihood =
        likelihood == null || !(likeliest > 0)
            ? Double.NaN
            : fitted.saturatedLogLikelihood(likelihood, likeliest)
                - scaledDeviance / (2 * likeliest)
                - rows * Math.log(unit);

    boolean exact = covariance != null && rows <= parameters && (robust || estimated);
    hasStandardErrors = covariance != null && !exact;
    double[] errors =
        covariance == null || exact
            ? null
            : robust ? covariance.robustErrors() : covariance.standardErrors(assumed);
    addEstimates(
        fit, errors, unit, estimated && !robust ? rows - parameters : Double.POSITIVE_INFINITY);
    addNotes(likelihood, exact);
  }

  /**
   * Computes the statistics of a problem's solution, in a few passes and one exact factorisation.
   */
  public static FitStatistics of(Problem problem, Solution solution) {
    return of(problem, solution, false, Solver.create());
  }

  /**
   * As {@link #of(Problem, Solution)}, with options.
   *
   * @param problem the problem, with the penalties that it was solved with
   * @param solution its solution
   * @param robust whether the standard errors are the sandwich form HC0, which holds whatever the
   *     targets' variance is
   * @param solver whose thread count to use
   */
  public static FitStatistics of(
      Problem problem, Solution solution, boolean robust, Solver solver) {
    return new FitStatistics(problem, solution, robust, solver.options().threads());
  }

  private static void requireMatch(Problem problem, Solution solution) {
    if (problem.rows().outputs() > 1) {
      throw new InvalidInputException(
          "statistics are for one output, but B has "
              + problem.rows().outputs()
              + "; fit each by itself");
    }
    Coefficients fit = solution.fit();
    if (fit.outputs() != 1
        || fit.slopes(0).length != problem.rows().columns()
        || problem.hasIntercept() != (fit.intercepts().length > 0)
        || !problem.loss().equals(solution.loss())) {
      throw new InvalidInputException(
          "the solution is of another problem: its loss, its columns or its intercept differ");
    }
  }

  /** Returns null, with a note, if the fit is not the plain maximum of a likelihood. */
  private @Nullable Covariance covariance(
      Problem problem,
      Solution solution,
      FittedRows fitted,
      ScaledProblem scaled,
      double scaledDeviance) {
    Regularisation terms = problem.terms();
    double[] x = solution.x();
    boolean penalised =
        (terms.ridge() > 0 || terms.l1Weight() > 0)
            && IntStream.range(0, x.length).anyMatch(j -> terms.factor(j) > 0);
    String binding = "a constraint binds, so the coefficients are not normally distributed";
    double bytes = SQUARE_MATRICES * Math.pow(x.length + 1.0, 2) * Double.BYTES;
    String reason;
    // Where some coefficients grow without limit, the others may still have settled. The model's
    // own
    // errors are then huge for the first kind, but sandwich errors would be falsely small.
    boolean separable = solution.status() == Status.SEPARABLE && !robust;
    String unfinished =
        "the solve did not converge ("
            + solution.status().name().toLowerCase(Locale.ROOT)
            + "), and these figures are of its best iterate";
    if (solution.status() != Status.CONVERGED && !separable) {
      reason = unfinished;
    } else if (penalised) {
      reason =
          "a penalty biases the coefficients, and the usual intervals would not cover the truth";
    } else if (terms.kinds().contains(TermKind.SIMPLEX)
        || IntStream.range(0, x.length).anyMatch(j -> terms.holds(j, x[j]))) {
      reason = binding;
    } else if (!Memory.fits(bytes)) {
      reason = Memory.shortage(bytes, "the covariance of " + x.length + " coefficients");
    } else {
      Covariance covariance = new Covariance(fitted);
      double noise = Math.sqrt(Math.abs(scaledDeviance) / rows);
      if ((terms.kinds().isEmpty() && !separable)
          || covariance.decrement() <= BINDING * noise + SOLVER_ERROR * scaled.size(0)) {
        if (separable) {
          notes.add(
              "The coefficients with huge errors grow without limit, since some targets can be"
                  + " predicted perfectly. The others have settled, and their errors hold.");
        }
        return covariance;
      }
      reason = separable ? unfinished : binding;
    }
    notes.add("There are no standard errors: " + reason + ".");
    return null;
  }

  private static double @Nullable [] units(Problem problem, int threads) {
    return problem.isStandardized() ? ColumnDeviations.of(problem.rows(), threads) : null;
  }

  private void addEstimates(
      Coefficients fit, double @Nullable [] errors, double unit, double freedom) {
    double[] x = fit.vector();
    StudentT distribution = new StudentT(freedom);
    double critical = errors == null ? Double.NaN : distribution.criticalValue(0.05);
    for (int j = 0; j < intercepts + x.length; j++) {
      double value = j < intercepts ? fit.intercepts()[0] : x[j - intercepts];
      double error = errors == null ? Double.NaN : errors[j] * unit;
      estimates.add(
          new Estimate(
              value,
              error,
              value - critical * error,
              value + critical * error,
              distribution.twoSidedTail(value / error)));
    }
  }

  private void addNotes(@Nullable Likelihood likelihood, boolean exact) {
    if (exact) {
      notes.add("There are no standard errors: with as many parameters as rows, the fit is exact.");
    }
    if (hasStandardErrors && estimates.stream().anyMatch(e -> Double.isNaN(e.standardError()))) {
      notes.add(
          "Undetermined coefficients belong to columns that depend on each other: other values"
              + " would fit as well. Leave out a column, or a level of each category.");
    }
    if (Double.isNaN(parameters)) {
      notes.add(
          "The parameters are counted for at most "
              + EffectiveParameters.MOST_COLUMNS
              + " columns, so the AIC and the dispersion are unknown.");
    }
    if (likelihood == null) {
      notes.add(
          "This loss is no likelihood: the deviance is twice the loss, and any standard errors are"
              + " robust ones.");
    } else if (hasStandardErrors
        && !robust
        && !likelihood.hasDispersion()
        && dispersion > OVERDISPERSED) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The standard errors assume a dispersion of 1, but it is %.3g, so they may be %.2g"
                  + " times too small. Robust errors allow for that.",
              dispersion,
              Math.sqrt(dispersion)));
    }
  }

  /** Returns the number of rows with a weight above 0. */
  public long rows() {
    return rows;
  }

  /**
   * Returns the degrees of freedom that the fit uses: the rank of the columns with any intercept.
   * Coefficients that are held at 0 or at a bound do not count, and a ridge lowers the others'
   * count.
   */
  public double parameters() {
    return parameters;
  }

  /**
   * Returns twice the amount by which the summed loss, without penalties, exceeds a perfect fit's.
   */
  public double deviance() {
    return deviance;
  }

  /** Returns the deviance of an intercept alone, with the same weights and offsets. */
  public double nullDeviance() {
    return nullDeviance;
  }

  /** Returns the log-likelihood, with all its constants. */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** Returns Akaike's criterion: twice the {@link #parameters}, less twice the log-likelihood. */
  public double aic() {
    return 2 * parameters - 2 * logLikelihood;
  }

  /**
   * Returns Pearson's χ² over the residual degrees of freedom. The standard errors of logistic and
   * Poisson fits assume that it is 1.
   */
  public double dispersion() {
    return dispersion;
  }

  /** Returns false under a penalty or a binding constraint, and if the solve stopped short. */
  public boolean hasStandardErrors() {
    return hasStandardErrors;
  }

  /**
   * Returns whether the standard errors are the sandwich form. Huber's and a user's loss have no
   * other.
   */
  public boolean isRobust() {
    return robust;
  }

  /** Returns the intercept, if the problem has one. */
  public Optional<Estimate> intercept() {
    return estimates.stream().limit(intercepts).findFirst();
  }

  /**
   * Returns the coefficients of A's columns. One that dependent columns leave undetermined has no
   * standard error. Intervals and p-values use Student's t where the dispersion is estimated, and
   * else the normal distribution.
   */
  public List<Estimate> coefficients() {
    return List.copyOf(estimates.subList(intercepts, estimates.size()));
  }

  /** Returns what a reader of these figures should know, in sentences. */
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
