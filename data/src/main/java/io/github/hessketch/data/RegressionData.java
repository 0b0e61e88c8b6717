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
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A matrix A with its targets, weights and offset, read from files so that their rows stay aligned.
 */
public final class RegressionData {
  private final LocalMatrix a;
  private final LocalMatrix b;
  private final double @Nullable [] weights;
  private final double @Nullable [] offset;
  private final Optional<String> offsetSource;
  private final Optional<String> exposureSource;
  private final List<String> rowKeys;
  private final int @Nullable [] groups;
  private final int[] rowPlaces;
  private final int rowsBeforeDropping;
  private final boolean vector;
  private final ModelColumns columns;
  private final TableSchema schema;
  private final List<String> targetNames;
  private final List<String> labels;
  private final List<String> notes;

  private RegressionData(ProblemFiles files, ColumnRequest request, boolean dropFirstLevel) {
    FileContents file = files.file(ColumnRole.FEATURES);
    ColumnGroup features = files.features();
    List<String> noted = new ArrayList<>(files.notes());
    if (features.coded().isEmpty()) {
      columns =
          new ModelColumns(features.values().columns(), List.copyOf(features.names()), Map.of());
      a = features.values();
    } else {
      Indicators indicators = new Indicators(file.name(), features, file.schema().decimal(), noted);
      columns = indicators.columns(dropFirstLevel);
      a = indicators.expand(columns, UnknownLevels.ERROR, files.incomplete());
    }
    schema = Levels.schema(file, columns, a.rows() < files.rowsBeforeDropping());
    FileContents targetFile = files.file(ColumnRole.TARGETS);
    ColumnGroup targets = Objects.requireNonNull(files.group(ColumnRole.TARGETS));
    labels = request.twoLabels() ? Levels.twoLabels(targetFile.name(), targets, noted) : List.of();
    b = labels.isEmpty() ? targets.values() : Levels.byLabels(targetFile.name(), targets, labels);
    vector = b.columns() == 1 && (file.targets() != null || targetFile.oneColumnIsVector());
    targetNames = List.copyOf(targets.names());
    weights = files.vector(ColumnRole.WEIGHTS);
    offset = files.offset();
    offsetSource = files.source(ColumnRole.OFFSET);
    exposureSource = files.source(ColumnRole.EXPOSURE);
    ColumnGroup keys = files.group(ColumnRole.KEYS);
    rowKeys = keys == null ? List.of() : keys.words();
    ColumnGroup grouping = files.group(ColumnRole.GROUPS);
    groups = grouping == null ? null : Levels.numbered(file.name(), grouping);
    rowPlaces = files.places();
    rowsBeforeDropping = files.rowsBeforeDropping();
    noted.addAll(Levels.doubts(file.name(), columns.levels()));
    if (!labels.isEmpty()
        && !(labels.get(1).equals("1") && Set.of("0", "-1").contains(labels.get(0)))) {
      noted.add(
          "the positive label is "
              + Messages.quote(labels.get(1))
              + ", and the negative "
              + Messages.quote(labels.get(0)));
    }
    notes = List.copyOf(noted);
  }

  /** Reads a matrix, and its targets from a file of their own. */
  public static RegressionData read(Path a, Path b) {
    return builder(a).targets(b).build();
  }

  /** Reads one file whose targets are its {@link ReadOptions.Builder#target} or LIBSVM labels. */
  public static RegressionData read(Path a, ReadOptions options) {
    return builder(a).options(options).build();
  }

  /** Starts from the matrix's file, for any mix of targets, weights and options. */
  public static Builder builder(Path a) {
    return new Builder(Objects.requireNonNull(a));
  }

  /** Returns A. A large .npy file stays mapped, and must not change while this is in use. */
  public LocalMatrix a() {
    return a;
  }

  /** Returns a copy of the targets, with one column for each right-hand side. */
  public DMatrixRMaj b() {
    return b.toEjml();
  }

  /** Says whether the targets are a vector. An n x 1 array in a .npy file is a matrix. */
  public boolean isVector() {
    return vector;
  }

  /** Returns a copy of the weights, if a file or a column was given for them. */
  public Optional<double[]> weights() {
    return weights == null ? Optional.empty() : Optional.of(weights.clone());
  }

  /** Returns each row's offset plus the logarithm of its exposure, if either was given. */
  public Optional<double[]> offset() {
    return offset == null ? Optional.empty() : Optional.of(offset.clone());
  }

  /** Returns the name of the offset's column, if it is a named one of A's table. */
  public Optional<String> offsetColumn() {
    return offsetSource.filter(name -> !name.isEmpty());
  }

  /**
   * Returns where the offsets came from, if any were given: the name of their column, or "" if they
   * had none in A's table.
   */
  public Optional<String> offsetSource() {
    return offsetSource;
  }

  /** As {@link #offsetSource}, for the exposures. */
  public Optional<String> exposureSource() {
    return exposureSource;
  }

  /** Returns each row's {@link ReadOptions.Builder#rowKey}, or none. */
  public List<String> rowKeys() {
    return rowKeys;
  }

  /**
   * Returns each row's group, if there is a {@link Builder#groupColumn}. Groups are numbered from 0
   * in the order in which they first occur.
   */
  public Optional<int[]> groups() {
    return groups == null ? Optional.empty() : Optional.of(groups.clone());
  }

  /** Returns the place, from 0, that each row had before the incomplete ones were dropped. */
  public int[] rowPlaces() {
    return rowPlaces.clone();
  }

  /** Returns the number of rows with those that were dropped for a missing value. */
  public int rowsBeforeDropping() {
    return rowsBeforeDropping;
  }

  /** Returns the names of A's columns, or none. An indicator is called {@code column=level}. */
  public List<String> columnNames() {
    return columns.names();
  }

  /** Returns all levels of each {@link Builder#categorical} column, in order. */
  public Map<String, List<String>> levels() {
    return columns.levels();
  }

  /**
   * Returns how A's file was laid out, for a model to keep and {@link PredictionData} to follow.
   */
  public TableSchema schema() {
    return schema;
  }

  /** Returns what 0 and 1 stand for in the targets under {@link Builder#twoLabels}, or nothing. */
  public List<String> labels() {
    return labels;
  }

  /** Returns the names of the targets' columns, or none. */
  public List<String> targetNames() {
    return targetNames;
  }

  /** Returns what the readers left out or assumed, to be shown to the user. */
  public List<String> notes() {
    return notes;
  }

  /** Names the files of one problem. */
  public static final class Builder {
    private final Path a;
    private final Map<ColumnRole, Path> files = new EnumMap<>(ColumnRole.class);
    private @Nullable String weightsColumn;
    private @Nullable String offsetColumn;
    private @Nullable String exposureColumn;
    private @Nullable String groupColumn;
    private @Nullable String categorical;
    private boolean dropFirstLevel;
    private boolean twoLabels;
    private ReadOptions options = ReadOptions.defaults();

    private Builder(Path a) {
      this.a = a;
    }

    /** Names the file of targets. Without one, they are in the matrix's file. */
    public Builder targets(Path file) {
      files.put(ColumnRole.TARGETS, Objects.requireNonNull(file));
      return this;
    }

    /** Names a file with one weight for each row. */
    public Builder weights(Path file) {
      files.put(ColumnRole.WEIGHTS, Objects.requireNonNull(file));
      return this;
    }

    /** Takes the column with this name or number out of the matrix as its weights. */
    public Builder weightsColumn(String column) {
      weightsColumn = ColumnRequest.checked("--weights", column);
      return this;
    }

    /** Names a file with one offset for each row. */
    public Builder offset(Path file) {
      files.put(ColumnRole.OFFSET, Objects.requireNonNull(file));
      return this;
    }

    /** Takes the column with this name or number out of the matrix as its offset. */
    public Builder offsetColumn(String column) {
      offsetColumn = ColumnRequest.checked("--offset", column);
      return this;
    }

    /** Names a file with one exposure for each row. Its logarithm is added to the offset. */
    public Builder exposure(Path file) {
      files.put(ColumnRole.EXPOSURE, Objects.requireNonNull(file));
      return this;
    }

    /** Takes the column with this name or number out of the matrix as its exposures. */
    public Builder exposureColumn(String column) {
      exposureColumn = ColumnRequest.checked("--exposure", column);
      return this;
    }

    /** Takes the column with this name or number out of the matrix as the rows' groups. */
    public Builder groupColumn(String column) {
      groupColumn = ColumnRequest.checked("--fold-column", column);
      return this;
    }

    /**
     * Replaces columns of words or codes by an indicator column for each level. A is sparse if
     * there are many.
     *
     * @param columns written as for {@link ReadOptions.Builder#columns}
     * @param dropFirstLevel whether each column's first level has no indicator, as under an
     *     intercept
     */
    public Builder categorical(String columns, boolean dropFirstLevel) {
      categorical = ColumnRequest.checked("--categorical", columns);
      this.dropFirstLevel = dropFirstLevel;
      return this;
    }

    /**
     * Reads a target of two words or two numbers as 0 and 1, for the logistic loss. The positive
     * label is the greater, or the later in the alphabet. Proportions stay as they are.
     */
    public Builder twoLabels() {
      twoLabels = true;
      return this;
    }

    /**
     * Sets how to read the matrix. The delimiter, decimal mark, encoding, header, index and
     * treatment of missing values hold for the other files too.
     */
    public Builder options(ReadOptions options) {
      this.options = Objects.requireNonNull(options);
      return this;
    }

    /** Reads the files. */
    public RegressionData build() {
      ColumnRequest request =
          new ColumnRequest(
                  options.settings.request().lists(),
                  categorical,
                  twoLabels,
                  weightsColumn != null || files.containsKey(ColumnRole.WEIGHTS),
                  null)
              .with(ColumnRole.WEIGHTS, weightsColumn)
              .with(ColumnRole.OFFSET, offsetColumn)
              .with(ColumnRole.EXPOSURE, exposureColumn)
              .with(ColumnRole.GROUPS, groupColumn);
      ReadSettings settings = options.settings.with(request);
      ProblemFiles.check(a, files, settings);
      FileContents matrix = Formats.read(a, settings);
      if (files.containsKey(ColumnRole.TARGETS)) {
        matrix = matrix.withoutLabels(settings);
      } else if (matrix.targets() == null) {
        throw new InvalidInputException(
            matrix.name()
                + " has no targets; give a file of them, or name their column with --target");
      }
      return new RegressionData(new ProblemFiles(matrix, files, settings), request, dropFirstLevel);
    }
  }
}
