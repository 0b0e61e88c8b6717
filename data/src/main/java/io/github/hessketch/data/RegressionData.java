package io.github.hessketch.data;

import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.read.Alignment;
import io.github.hessketch.data.internal.read.Formats;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A matrix A with its targets and weights, read from files so that their rows stay aligned. */
public final class RegressionData {
  private final LocalMatrix a;
  private final LocalMatrix b;
  private final @Nullable LocalMatrix weights;
  private final boolean vector;
  private final List<String> columnNames;
  private final List<String> targetNames;
  private final List<String> notes;

  private RegressionData(
      Alignment alignment,
      FileContents matrix,
      @Nullable FileContents targets,
      @Nullable FileContents weighting) {
    a = alignment.keep(matrix, matrix.matrix());
    b =
        targets == null
            ? alignment.keep(matrix, Objects.requireNonNull(matrix.targets()))
            : alignment.keep(targets, targets.matrix());
    weights = weighting == null ? null : alignment.keep(weighting, weighting.matrix());
    vector = b.columns() == 1 && (targets == null || targets.oneColumnIsVector());
    columnNames = List.copyOf(matrix.names());
    targetNames = List.copyOf(targets == null ? matrix.targetNames() : targets.names());
    notes = alignment.notes();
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

  private static RegressionData read(
      Path a, @Nullable Path b, @Nullable Path weights, ReadSettings options) {
    if (b != null && options.target() != null) {
      throw new InvalidInputException(
          "the targets come from " + b + " or from --target, not from both");
    }
    FileContents matrix = Formats.read(a, options);
    if (b == null && matrix.targets() == null) {
      throw new InvalidInputException(
          a + " has no targets; give a file of them, or name their column with --target");
    }
    if (b != null && matrix.targets() != null) {
      matrix = matrix.withoutLabels(a);
    }
    List<Path> paths = new ArrayList<>(List.of(a));
    List<FileContents> files = new ArrayList<>(List.of(matrix));
    FileContents targets = b == null ? null : companion(b, options, paths, files);
    FileContents weighting = weights == null ? null : companion(weights, options, paths, files);
    if (weighting != null && weighting.matrix().columns() != 1) {
      throw new InvalidInputException(
          weights + ": weights are one column, not " + weighting.matrix().columns());
    }
    return new RegressionData(
        new Alignment(paths, files, options.dropMissing()), matrix, targets, weighting);
  }

  private static FileContents companion(
      Path path, ReadSettings options, List<Path> paths, List<FileContents> files) {
    FileContents file = Formats.read(path, options.forCompanions());
    if (file.targets() != null) {
      throw new InvalidInputException(
          path + ": a LIBSVM file holds a whole problem, not its targets or weights");
    }
    LocalMatrix matrix = file.matrix();
    int rows = files.get(0).matrix().rowCount();
    if (matrix.rowCount() == 1 && rows > 1 && matrix.columns() == rows) {
      // A vector written along one line.
      file =
          new FileContents(
              Matrices.transpose(matrix),
              List.of(),
              null,
              List.of(),
              true,
              new BitSet(),
              file.notes());
    }
    paths.add(path);
    files.add(file);
    return file;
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

  /** Returns a copy of the weights, if a file of them was given. */
  public Optional<double[]> weights() {
    return weights == null ? Optional.empty() : Optional.of(weights.column(0));
  }

  /** Returns the names of A's columns, or none. */
  public List<String> columnNames() {
    return columnNames;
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
    private @Nullable Path b;
    private @Nullable Path weights;
    private ReadOptions options = ReadOptions.defaults();

    private Builder(Path a) {
      this.a = a;
    }

    /** Names the file of targets. Without one, they are in the matrix's file. */
    public Builder targets(Path file) {
      b = Objects.requireNonNull(file);
      return this;
    }

    /** Names a file with one weight for each row. */
    public Builder weights(Path file) {
      weights = Objects.requireNonNull(file);
      return this;
    }

    /**
     * Sets how to read the matrix. The delimiter, decimal mark, encoding, header and treatment of
     * missing values hold for the other files too.
     */
    public Builder options(ReadOptions options) {
      this.options = Objects.requireNonNull(options);
      return this;
    }

    /** Reads the files. */
    public RegressionData build() {
      return read(a, b, weights, options.settings);
    }
  }
}
