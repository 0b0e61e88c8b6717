package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.model.ModelContents;
import io.github.hessketch.inference.internal.model.ModelFile;
import io.github.hessketch.inference.internal.model.ModelSchema;
import io.github.hessketch.inference.internal.model.RowPredictor;
import io.github.hessketch.inference.internal.statistics.Scores;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.UnknownLevels;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A fit that can be saved, loaded and applied to new rows. It is immutable.
 *
 * <pre>{@code
 * FittedModel.builder(solution).columnNames(names).build().save(Path.of("model.json"));
 * double[] predictions = FittedModel.load(Path.of("model.json")).predict(rows);
 * }</pre>
 *
 * <p>It predicts from a matrix of numbers in the order of its columns, or from a map of names to
 * values. The names, levels and schema tell a reader of tables how to make the matrix. A row that
 * holds NaN gets the prediction NaN.
 */
public final class FittedModel {
  private final ModelContents contents;

  /** Made when it is first needed. Its fields are final, so threads may race to make it. */
  private @Nullable RowPredictor byName;

  private FittedModel(ModelContents contents) {
    this.contents = contents;
  }

  /**
   * Starts a model with a solution's loss and coefficients, and records how its solve ended.
   *
   * @throws InvalidInputException if the solve was stopped before its first iterate
   */
  public static Builder builder(Solution solution) {
    return new Builder(solution);
  }

  /**
   * Reads a model's file.
   *
   * @throws InvalidInputException if it cannot be read, is damaged, or has a newer version
   */
  public static FittedModel load(Path file) {
    return new FittedModel(ModelFile.read(file));
  }

  /**
   * Writes the model as JSON, atomically.
   *
   * @throws InvalidInputException if the file cannot be written, or the loss is one of your own
   */
  public void save(Path file) {
    ModelFile.write(contents, file);
  }

  /** Returns the loss that was fitted. */
  public RowLoss loss() {
    return contents.loss();
  }

  /** Returns X, of shape d x k. */
  public DMatrixRMaj coefficients() {
    return CommonOps_DDRM.transpose(new DMatrixRMaj(contents.slopes()), null);
  }

  /** Returns one intercept for each output, or none. */
  public double[] intercepts() {
    return contents.intercepts().clone();
  }

  /** Returns the map from a row to the features that the coefficients multiply, if there is one. */
  public Optional<FourierFeatures> features() {
    return contents.features();
  }

  /** Returns the number of columns that it predicts from: d, unless it has {@link #features}. */
  public int inputColumns() {
    return contents.inputs();
  }

  /** Returns the name of each of the {@link #inputColumns}, or none. */
  public List<String> columnNames() {
    return contents.schema().columns();
  }

  /** Returns the name of each output, or none. */
  public List<String> targetNames() {
    return contents.schema().targets();
  }

  /** Returns all levels of each categorical column, with any that has no indicator. */
  public Map<String, List<String>> levels() {
    return contents.schema().levels();
  }

  /** Returns a logistic model's negative and positive label, or none. */
  public List<String> labels() {
    return contents.schema().labels();
  }

  /** Returns the offset's column if the model needs offsets; it is "" if they had no column. */
  public Optional<String> offset() {
    return contents.schema().offset();
  }

  /** As {@link #offset}, for the exposures, whose logarithms are added to the offsets. */
  public Optional<String> exposure() {
    return contents.schema().exposure();
  }

  /** Returns how the file of the fit was laid out, if the model knows. */
  public Optional<TableSchema> schema() {
    return contents.schema().table();
  }

  /** Returns how the model was made. */
  public Map<String, String> metadata() {
    return contents.metadata();
  }

  /** Returns each row's expected target, for one output: under the logistic loss, a probability. */
  public double[] predict(LocalMatrix a) {
    requireOneOutput();
    return predictAll(a).data;
  }

  private void requireOneOutput() {
    if (contents.slopes().length > 1) {
      throw new IllegalStateException(
          "the model has " + contents.slopes().length + " outputs; use predictAll()");
    }
  }

  /** As {@link #predict(LocalMatrix)}. */
  public double[] predict(double[][] a) {
    return predict(LocalMatrix.of(a));
  }

  /**
   * Returns the expected target of one row, which maps the names of the table's columns to values.
   * Other keys are ignored. Any number of threads may call it at once.
   *
   * <p>A column of numbers, an offset or an exposure takes a {@link Number} in the units of the
   * fit, a {@link Boolean}, or digits as text with the fit's decimal mark and unit. A categorical
   * column takes anything whose {@code toString} is a level, or is equal to one as a number.
   *
   * @throws InvalidInputException if a value is missing or unfit, or is a level that the fit never
   *     saw; or if the model's columns have no names
   */
  public double predict(Map<String, ?> row) {
    requireOneOutput();
    return predictAll(row, UnknownLevels.ERROR)[0];
  }

  /**
   * As {@link #predict(Map)}, for every output, and with a choice of what unknown levels become.
   */
  public double[] predictAll(Map<String, ?> row, UnknownLevels unknown) {
    RowPredictor predictor = byName;
    if (predictor == null) {
      predictor = new RowPredictor(contents);
      byName = predictor;
    }
    return predictor.predict(row, Objects.requireNonNull(unknown));
  }

  /**
   * Returns the expected targets of all outputs, of shape n x k.
   *
   * @throws InvalidInputException if the model was fitted with offsets or exposures
   */
  public DMatrixRMaj predictAll(LocalMatrix a) {
    Solution.requireNoOffsets(offset().isPresent() || exposure().isPresent());
    return predictAll(a, new double[a.rowCount()]);
  }

  /**
   * As {@link #predictAll(LocalMatrix)}, adding an offset to each row's a'x first. It includes the
   * logarithm of any exposure.
   */
  public DMatrixRMaj predictAll(LocalMatrix a, double[] offsets) {
    DMatrixRMaj means = linearPredictions(a, offsets);
    Arrays.setAll(means.data, i -> loss().mean(means.data[i]));
    return means;
  }

  /**
   * Judges the model on rows whose targets are known, for one output and without weights.
   *
   * @throws InvalidInputException if the model was fitted with offsets or exposures
   */
  public Score score(LocalMatrix a, double[] b) {
    Solution.requireNoOffsets(offset().isPresent() || exposure().isPresent());
    double[] ones = new double[a.rowCount()];
    Arrays.fill(ones, 1);
    return score(a, DMatrixRMaj.wrap(b.length, 1, b), ones, new double[ones.length]);
  }

  /** Judges it with a weight and an offset for each row. A row of weight 0 may hold anything. */
  public Score score(LocalMatrix a, DMatrixRMaj b, double[] weights, double[] offsets) {
    Scores all = new Scores(Loss.smooth(loss()), linearPredictions(a, offsets), b, weights);
    OptionalDouble auc =
        Double.isNaN(all.auc) ? OptionalDouble.empty() : OptionalDouble.of(all.auc);
    return new Score(all.rows, all.meanDeviance, all.rmse, auc, all.meanTarget, all.meanPrediction);
  }

  /**
   * How well a model predicts. The means are weighted, and are over all outputs.
   *
   * @param rows the number of rows with a weight above 0
   * @param meanDeviance twice the mean excess of the loss over that of a perfect prediction
   * @param rmse the root of the mean squared difference between target and expected target
   * @param auc the area under the ROC curve, if the model is logistic and both labels occur
   * @param meanTarget the mean of the targets
   * @param meanPrediction the mean of the expected targets
   */
  public record Score(
      long rows,
      double meanDeviance,
      double rmse,
      OptionalDouble auc,
      double meanTarget,
      double meanPrediction) {}

  private DMatrixRMaj linearPredictions(LocalMatrix a, double[] offsets) {
    double[][] slopes = contents.slopes();
    if (a.columns() != inputColumns()) {
      throw new InvalidInputException(
          "the model has " + inputColumns() + " columns, but A has " + a.columns());
    }
    if (offsets.length != a.rows()) {
      throw new InvalidInputException(
          "A has " + a.rows() + " rows, but there are " + offsets.length + " offsets");
    }
    DMatrixRMaj linear = new DMatrixRMaj(a.rowCount(), slopes.length);
    LocalMatrix rows = features().<LocalMatrix>map(map -> map.view(a)).orElse(a);
    for (int c = 0; c < slopes.length; c++) {
      double intercept = contents.intercepts().length == 0 ? 0 : contents.intercepts()[c];
      double[] products = rows.multiply(slopes[c]);
      for (int i = 0; i < products.length; i++) {
        linear.set(i, c, products[i] + intercept + offsets[i]);
      }
    }
    return linear;
  }

  /** What a model says beside its numbers. All of it is optional. */
  public static final class Builder {
    private final Solution solution;
    private final Map<String, String> metadata = new HashMap<>();
    private List<String> columns = List.of();
    private List<String> targets = List.of();
    private Map<String, List<String>> levels = Map.of();
    private List<String> labels = List.of();
    private Optional<String> offset = Optional.empty();
    private Optional<String> exposure = Optional.empty();
    private Optional<FourierFeatures> features = Optional.empty();
    private Optional<TableSchema> schema = Optional.empty();

    private Builder(Solution solution) {
      if (Double.isNaN(solution.objective())) {
        throw new InvalidInputException(
            "the solve was stopped before its first iterate, so there is no model; give it more time");
      }
      this.solution = solution;
      metadata.put("status", solution.status().name().toLowerCase(Locale.ROOT));
      metadata.put("objective", Double.toString(solution.objective()));
      Optional.ofNullable(FittedModel.class.getPackage().getImplementationVersion())
          .ifPresent(version -> metadata.put("hessketch_version", version));
    }

    /** Gives the map that made the solution's columns, so that the model predicts from raw rows. */
    public Builder features(FourierFeatures map) {
      features = Optional.of(map);
      return this;
    }

    /** Names each coefficient's column or, with {@link #features}, each of their inputs. */
    public Builder columnNames(List<String> names) {
      columns = names;
      return this;
    }

    /** Names each output. */
    public Builder targetNames(List<String> names) {
      targets = names;
      return this;
    }

    /** Gives all levels of each categorical column. */
    public Builder levels(Map<String, List<String>> levels) {
      this.levels = levels;
      return this;
    }

    /** Gives what a logistic model's targets 0 and 1 stand for, or nothing. */
    public Builder labels(List<String> negativeThenPositive) {
      labels = negativeThenPositive;
      return this;
    }

    /** Names the column of the offsets. A fit that had offsets needs them, named or not. */
    public Builder offset(String column) {
      offset = Optional.of(column);
      return this;
    }

    /**
     * Says that the fit's offsets were the logarithms of exposures, plus any {@link #offset}, and
     * names their column. It is "" if they had none.
     */
    public Builder exposure(String column) {
      exposure = Optional.of(column);
      return this;
    }

    /** Says how the file of the fit was laid out, so that new rows are read in the same way. */
    public Builder schema(TableSchema table) {
      schema = Optional.of(table);
      return this;
    }

    /** Adds to the record of how the model was made. */
    public Builder metadata(Map<String, String> entries) {
      metadata.putAll(entries);
      return this;
    }

    /** Checks that the parts fit together, and returns the model. */
    public FittedModel build() {
      boolean unnamed = solution.hasOffsets() && offset.isEmpty() && exposure.isEmpty();
      return new FittedModel(
          new ModelContents(
              solution.loss(),
              Vectors.rowsOf(CommonOps_DDRM.transpose(solution.coefficients(), null)),
              solution.intercepts(),
              features,
              new ModelSchema(
                  columns,
                  targets,
                  levels,
                  labels,
                  unnamed ? Optional.of("") : offset,
                  exposure,
                  schema),
              metadata));
    }
  }
}
