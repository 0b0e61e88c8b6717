package io.github.hessketch.data;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.ColumnRequest;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.read.Formats;
import io.github.hessketch.data.internal.read.Indicators;
import io.github.hessketch.data.internal.read.Levels;
import io.github.hessketch.data.internal.read.ProblemFiles;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.UnknownLevels;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * New rows for a fitted model, with the model's columns in the model's order.
 *
 * <p>Columns are matched by name, and the others are not read. If the file or the model has no
 * names, they are matched by position. Under {@link ReadOptions.Builder#dropMissing} an incomplete
 * or empty row stays in its place and holds a NaN, so that predictions line up with the file. With
 * a {@link Builder#schema}, an empty one always does.
 */
public final class PredictionData {
  private final LocalMatrix a;
  private final double @Nullable [] offset;
  private final double @Nullable [] weights;
  private final @Nullable LocalMatrix b;
  private final List<String> notes;

  private PredictionData(Builder builder) {
    boolean ownTargets =
        builder.targetColumns != null && !builder.files.containsKey(ColumnRole.TARGETS);
    ModelColumns model = builder.model(ownTargets);
    ReadSettings given = builder.options.settings;
    ColumnRequest request =
        new ColumnRequest(
            given.request().lists(),
            null,
            !builder.labels.isEmpty(),
            builder.names(ColumnRole.WEIGHTS),
            model);
    for (Map.Entry<ColumnRole, String> column : builder.columns.entrySet()) {
      request = request.with(column.getKey(), column.getValue());
    }
    ReadSettings options = given.with(request);
    ProblemFiles.check(builder.a, builder.files, options);
    FileContents file = Formats.read(builder.a, options);
    if (!ownTargets) {
      file = file.withoutLabels(options);
    } else if (file.targets() == null) {
      throw new InvalidInputException(
          file.name() + " has no targets; give a file of them, or name their column with --target");
    }
    ProblemFiles files = new ProblemFiles(file, builder.files, options);
    ColumnGroup found = files.features();
    ColumnGroup features = new ColumnGroup(found.values(), model.sources(), found.coded());
    List<String> noted = new ArrayList<>(files.notes());
    String decimal =
        model.schema() == null || !file.schema().decimal().isEmpty()
            ? file.schema().decimal()
            : model.schema().decimal();
    a =
        model.levels().isEmpty()
            ? features.values()
            : new Indicators(file.name(), features, decimal, noted)
                .expand(model, builder.unknown, files.incomplete());
    // A table's cells were checked as they were read, and a binary file's entries were not.
    if (model.schema() != null
        && !options.dropMissing()
        && !file.schema().format().equals("table")) {
      var unused = ColumnRanges.of(file.matrix().source(), options.style().threads());
    }
    offset = files.offset();
    weights = files.vector(ColumnRole.WEIGHTS);
    ColumnGroup targets = files.group(ColumnRole.TARGETS);
    b =
        targets == null
            ? null
            : builder.labels.isEmpty()
                ? targets.values()
                : Levels.byLabels(files.file(ColumnRole.TARGETS).name(), targets, builder.labels);
    notes = List.copyOf(noted);
  }

  /** Starts from the file of new rows, and the number of the model's coefficients for each. */
  public static Builder builder(Path a, int columns) {
    return new Builder(Objects.requireNonNull(a), columns);
  }

  /** Returns the rows. A large .npy file stays mapped, and must not change while this is in use. */
  public LocalMatrix a() {
    return a;
  }

  /** Returns a copy of the targets, with one column for each output, if they were asked for. */
  public Optional<DMatrixRMaj> b() {
    return Optional.ofNullable(b).map(LocalMatrix::toEjml);
  }

  /** Returns a copy of the weights, if a file or a column was given for them. */
  public Optional<double[]> weights() {
    return weights == null ? Optional.empty() : Optional.of(weights.clone());
  }

  /** Returns each row's offset plus the logarithm of its exposure, if either was given. */
  public Optional<double[]> offset() {
    return offset == null ? Optional.empty() : Optional.of(offset.clone());
  }

  /** Returns what the readers left out or assumed, to be shown to the user. */
  public List<String> notes() {
    return notes;
  }

  /** Says what the model needs of the file. */
  public static final class Builder {
    private final Path a;
    private final Map<ColumnRole, Path> files = new EnumMap<>(ColumnRole.class);
    private ModelColumns model;
    private final Map<ColumnRole, String> columns = new EnumMap<>(ColumnRole.class);
    private @Nullable List<String> targetColumns;
    private List<String> labels = List.of();
    private @Nullable TableSchema schema;
    private UnknownLevels unknown = UnknownLevels.ERROR;
    private ReadOptions options = ReadOptions.defaults();

    private Builder(Path a, int columns) {
      if (columns < 1) {
        throw new InvalidInputException("a model has at least one column, not " + columns);
      }
      this.a = a;
      model = new ModelColumns(columns, List.of(), Map.of());
    }

    /**
     * Gives the {@link RegressionData#columnNames} and {@link RegressionData#levels} that the model
     * was fitted with. {@link #unknownLevels} says what becomes of any other level.
     */
    public Builder names(List<String> columnNames, Map<String, List<String>> levels) {
      if (columnNames.size() != model.count() && !(columnNames.isEmpty() && levels.isEmpty())) {
        throw new InvalidInputException(
            Messages.count(columnNames.size(), "name")
                + " for "
                + Messages.count(model.count(), "column"));
      }
      Map<String, List<String>> copy = new LinkedHashMap<>();
      levels.forEach((column, all) -> copy.put(column, List.copyOf(all)));
      ModelColumns named = new ModelColumns(model.count(), List.copyOf(columnNames), copy);
      if (named.sources().stream().filter(copy::containsKey).count() != copy.size()) {
        throw new InvalidInputException(
            "a column of the model cannot hold both numbers and levels");
      }
      model = named;
      return this;
    }

    /**
     * Gives the {@link RegressionData#schema} of the fit. The file is then read by it, every line
     * below its header gives one row, and what contradicts the schema is an error.
     */
    public Builder schema(TableSchema fitted) {
      schema = Objects.requireNonNull(fitted);
      return this;
    }

    /** Says what a level becomes that the fit never saw. By default it is an error. */
    public Builder unknownLevels(UnknownLevels policy) {
      unknown = Objects.requireNonNull(policy);
      return this;
    }

    private boolean names(ColumnRole role) {
      return files.containsKey(role)
          || columns.containsKey(role)
          || options.settings.request().lists().containsKey(role);
    }

    private ModelColumns model(boolean ownTargets) {
      List<String> targets = ownTargets ? Objects.requireNonNull(targetColumns) : List.of();
      Set<ColumnRole> placed = EnumSet.noneOf(ColumnRole.class);
      if (schema != null) {
        int predictors = schema.predictors().size();
        if (!schema.columns().isEmpty() && predictors != model.sourceCount()) {
          throw new InvalidInputException(
              "the model's schema has "
                  + Messages.count(predictors, "predictor")
                  + ", but its coefficients need "
                  + model.sourceCount());
        }
        for (ColumnRole role :
            List.of(ColumnRole.TARGETS, ColumnRole.OFFSET, ColumnRole.EXPOSURE)) {
          boolean nameless =
              schema.columns().stream()
                  .anyMatch(column -> column.kind() == role.kind() && column.name().isEmpty());
          if (nameless && !names(role) && (ownTargets || role != ColumnRole.TARGETS)) {
            placed.add(role);
          }
        }
      }
      return new ModelColumns(
          model.count(), model.names(), model.levels(), schema, targets, placed);
    }

    /** Names a file with one offset for each row. */
    public Builder offset(Path file) {
      files.put(ColumnRole.OFFSET, Objects.requireNonNull(file));
      return this;
    }

    /** Takes the offset from the column with this name or number. */
    public Builder offsetColumn(String column) {
      return column(ColumnRole.OFFSET, column);
    }

    /** Names a file with one exposure for each row. Its logarithm is added to the offset. */
    public Builder exposure(Path file) {
      files.put(ColumnRole.EXPOSURE, Objects.requireNonNull(file));
      return this;
    }

    /** Takes the exposures from the column with this name or number. */
    public Builder exposureColumn(String column) {
      return column(ColumnRole.EXPOSURE, column);
    }

    /** Names a file with one weight for each row. */
    public Builder weights(Path file) {
      files.put(ColumnRole.WEIGHTS, Objects.requireNonNull(file));
      return this;
    }

    /** Takes the weights from the column with this name or number. */
    public Builder weightsColumn(String column) {
      return column(ColumnRole.WEIGHTS, column);
    }

    private Builder column(ColumnRole role, String column) {
      columns.put(role, ColumnRequest.checked(role.option(), column));
      return this;
    }

    /** Names a file of the rows' targets, by which to judge the model. */
    public Builder targets(Path file) {
      files.put(ColumnRole.TARGETS, Objects.requireNonNull(file));
      return this;
    }

    /**
     * Takes the targets from the rows' own file: from the columns with the model's {@link
     * RegressionData#targetNames} or, if it has none, from where the fit found them. {@link
     * ReadOptions.Builder#target} names other columns.
     */
    public Builder targetColumns(List<String> names) {
      targetColumns = List.copyOf(names);
      return this;
    }

    /** Gives the {@link RegressionData#labels} of the fit, so that the targets become 0 and 1. */
    public Builder labels(List<String> negativeThenPositive) {
      if (!negativeThenPositive.isEmpty() && negativeThenPositive.size() != 2) {
        throw new InvalidInputException(
            "a model has two labels or none, not " + negativeThenPositive.size());
      }
      labels = List.copyOf(negativeThenPositive);
      return this;
    }

    /** Sets how to read the files, as {@link RegressionData.Builder#options} does. */
    public Builder options(ReadOptions options) {
      this.options = Objects.requireNonNull(options);
      return this;
    }

    /** Reads the files. */
    public PredictionData build() {
      return new PredictionData(this);
    }
  }
}
