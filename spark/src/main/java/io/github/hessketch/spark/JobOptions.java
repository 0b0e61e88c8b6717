package io.github.hessketch.spark;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.spark.internal.input.BoundsText;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The job's options that are params of the estimators. One that is not given keeps its default. */
final class JobOptions {
  @Option(names = "--weights", paramLabel = "COLUMN", description = "Row weights.")
  private @Nullable String weights;

  @Option(names = "--offset", paramLabel = "COLUMN", description = "Added to each prediction.")
  private @Nullable String offset;

  @Option(names = "--intercept", description = "Fit an intercept.")
  private boolean intercept;

  @Option(names = "--ridge", paramLabel = "L", description = "Add L/2 |x|^2 to the summed loss.")
  private @Nullable Double ridge;

  @Option(names = "--l1-penalty", paramLabel = "L", description = "Add L |x|_1 to the summed loss.")
  private @Nullable Double l1Penalty;

  @Option(names = "--l1-ratio", paramLabel = "R", description = "Make the ridge L(1 - R)/R.")
  private @Nullable Double l1Ratio;

  @Option(
      names = "--penalty-factors",
      paramLabel = "FILE",
      description = "A text file of d factors on the penalties; 0 leaves a feature unpenalised.")
  private @Nullable String penaltyFactors;

  @Option(names = "--l1-radius", paramLabel = "R", description = "Require |x|_1 <= R.")
  private @Nullable Double l1Radius;

  @Option(names = "--nuclear-radius", paramLabel = "R", description = "Require |x|_2 <= R.")
  private @Nullable Double nuclearRadius;

  @Option(names = "--nonnegative", description = "Require x >= 0.")
  private boolean nonnegative;

  @Option(
      names = "--lower",
      paramLabel = "X",
      description = "The least coefficient: one number, or a text file of d numbers.")
  private @Nullable String lower;

  @Option(names = "--upper", paramLabel = "X", description = "The greatest, likewise.")
  private @Nullable String upper;

  @Option(names = "--simplex", description = "Require x >= 0 and sum(x) = 1.")
  private boolean simplex;

  @Option(
      names = "--convex-set",
      paramLabel = "CLASS",
      description = "Require x in this ConvexSet.")
  private @Nullable String convexSet;

  @Option(
      names = "--standardize",
      description = "Apply penalties and radii to standardised features.")
  private boolean standardize;

  @Option(
      names = "--sketch",
      paramLabel = "SKETCH",
      description = "A sketch file, or countsketch, sjlt, gaussian, leverage or none.")
  private String sketch = "auto";

  @Option(names = "--sketch-rows", paramLabel = "M", description = "As in 4000 or 6d.")
  private @Nullable String sketchRows;

  @Option(
      names = "--keep-rows",
      paramLabel = "H",
      description = "Keep the H longest rows exactly: 500 or 16d.")
  private @Nullable String keepRows;

  @Option(
      names = "--row-index",
      paramLabel = "COLUMN",
      description = "Each row's index in the sketch file, from 0.")
  private @Nullable String rowIndex;

  @Option(
      names = "--row-key",
      paramLabel = "COLUMN",
      description = "Names each row, for a sketch file that was trained with keys.")
  private @Nullable String rowKey;

  @Option(names = "--allow-missing-rows", description = "Let rows of the sketch file be absent.")
  private boolean allowMissingRows;

  @Option(names = "--tolerance", paramLabel = "T", description = "Default: 1e-10.")
  private @Nullable Double tolerance;

  @Option(names = "--max-iterations", paramLabel = "N", description = "Default: 1000.")
  private @Nullable Integer maxIterations;

  @Option(names = "--seed", paramLabel = "S", description = "Default: 0.")
  private @Nullable Long seed;

  boolean fitsIntercept() {
    return intercept;
  }

  /** Sets the estimator's params. A failure to converge goes to its summary, and is not thrown. */
  <E extends SolverSetters<E>> E configure(E estimator) {
    estimator.setAllowUnconverged(true).setFitIntercept(intercept).setNonnegative(nonnegative);
    estimator.setSimplex(simplex).setStandardize(standardize);
    if (!SketchChoice.NAMES.contains(sketch)) {
      estimator.setSketchFile(sketch).setAllowMissingRows(allowMissingRows);
    } else if (rowKey != null || rowIndex != null || allowMissingRows) {
      throw new InvalidInputException(
          "--row-key, --row-index and --allow-missing-rows need --sketch FILE");
    } else {
      estimator.setSketch(sketch);
    }
    set("--weights", weights, estimator::setWeightCol);
    set("--offset", offset, estimator::setOffsetCol);
    if (lower != null) {
      estimator.setLowerBounds(BoundsText.read("--lower", lower));
    }
    if (upper != null) {
      estimator.setUpperBounds(BoundsText.read("--upper", upper));
    }
    if (penaltyFactors != null) {
      estimator.setPenaltyFactors(BoundsText.read("--penalty-factors", penaltyFactors));
    }
    set("--convex-set", convexSet, estimator::setConvexSet);
    set("--keep-rows", keepRows, estimator::setKeepRows);
    set("--ridge", ridge, estimator::setRidge);
    set("--l1-penalty", l1Penalty, estimator::setL1Penalty);
    set("--l1-ratio", l1Ratio, estimator::setL1Ratio);
    set("--l1-radius", l1Radius, estimator::setL1Radius);
    set("--nuclear-radius", nuclearRadius, estimator::setNuclearRadius);
    set("--sketch-rows", sketchRows, estimator::setSketchRows);
    set("--row-index", rowIndex, estimator::setRowIndexCol);
    set("--row-key", rowKey, estimator::setRowKeyCol);
    set("--tolerance", tolerance, estimator::setTol);
    set("--max-iterations", maxIterations, estimator::setMaxIter);
    set("--seed", seed, estimator::setSeed);
    return estimator;
  }

  static <T> void set(String option, @Nullable T value, Consumer<T> setter) {
    try {
      if (value != null) {
        setter.accept(value);
      }
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(option + " cannot be " + value, e);
    }
  }
}
