package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.RowMarks;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A matrix's file, and those that hold its targets, weights or offset, with their rows side by
 * side.
 */
public final class ProblemFiles {
  private final Map<ColumnRole, FileContents> files = new LinkedHashMap<>();
  private final FileContents matrix;
  private final Alignment alignment;
  private final boolean twoLabels;

  /** The rows of weight 0. */
  private final BitSet idle = new BitSet();

  /**
   * Reads the files. Under {@code --missing drop} the incomplete rows are left out or, for a model
   * to predict, stay in place with a NaN.
   *
   * @param matrix the matrix's file, already read
   * @param companions the other files, by the role that they fill
   */
  public ProblemFiles(FileContents matrix, Map<ColumnRole, Path> companions, ReadSettings options) {
    this.matrix = matrix;
    twoLabels = options.request().twoLabels();
    files.put(ColumnRole.FEATURES, matrix);
    for (Map.Entry<ColumnRole, Path> companion : companions.entrySet()) {
      files.put(companion.getKey(), companion(companion.getKey(), companion.getValue(), options));
    }
    alignment = new Alignment(List.copyOf(files.values()), options);
    double[] weights = vector(ColumnRole.WEIGHTS);
    for (int i = 0; weights != null && i < weights.length; i++) {
      idle.set(i, weights[i] == 0);
    }
    files.values().forEach(this::refuseFaultsThatCount);
  }

  private void refuseFaultsThatCount(FileContents file) {
    Map<Integer, Supplier<InvalidInputException>> faults = file.marks().excused();
    int[] rows = faults.isEmpty() ? new int[0] : alignment.sources(file);
    for (int i = 0; i < rows.length; i++) {
      Supplier<InvalidInputException> fault =
          idle.get(i) || incomplete().get(i) ? null : faults.get(rows[i]);
      if (fault != null) {
        throw fault.get();
      }
    }
  }

  /** Refuses, before anything is read, files that cannot go together. */
  public static void check(Path a, Map<ColumnRole, Path> companions, ReadSettings options) {
    int piped = InputFile.isStandardInput(a) ? 1 : 0;
    for (Map.Entry<ColumnRole, Path> companion : companions.entrySet()) {
      ColumnRole role = companion.getKey();
      if (options.request().lists().containsKey(role)) {
        throw new InvalidInputException(
            role.option()
                + " comes from "
                + companion.getValue()
                + " or from a column, not from both");
      }
      piped += InputFile.isStandardInput(companion.getValue()) ? 1 : 0;
    }
    if (piped > 1) {
      throw new InvalidInputException("standard input can stand for only one of the files");
    }
  }

  private FileContents companion(ColumnRole role, Path path, ReadSettings options) {
    FileContents file = Formats.read(path, options.forCompanion(role));
    if (file.targets() != null) {
      throw new InvalidInputException(
          file.name() + ": a LIBSVM file holds a whole problem, not its targets or weights");
    }
    int rows = matrix.matrix().rowCount();
    if (file.matrix().rowCount() == 1 && rows > 1 && file.matrix().columns() == rows) {
      // A vector written along one line.
      ColumnGroup column = new ColumnGroup(Matrices.transpose(file.matrix()));
      return new FileContents(
          file.name(),
          Map.of(ColumnRole.FEATURES, column),
          true,
          RowMarks.none(),
          file.notes(),
          file.schema());
    }
    if (role != ColumnRole.TARGETS && file.matrix().columns() != 1) {
      throw new InvalidInputException(
          file.name() + ": " + role.option() + " takes one column, not " + file.matrix().columns());
    }
    return file;
  }

  /** The file that a role's columns come from. */
  public FileContents file(ColumnRole role) {
    return files.getOrDefault(role, matrix);
  }

  /** A role's columns, if it has any. */
  public @Nullable ColumnGroup group(ColumnRole role) {
    FileContents file = file(role);
    ColumnGroup group = files.containsKey(role) ? file.features() : file.groups().get(role);
    if (group == null) {
      return null;
    }
    LocalMatrix kept = alignment.keep(file, group.values());
    boolean mend =
        role.isIdleWithoutWeight() && !(idle.isEmpty() && file.marks().excused().isEmpty());
    return group.withValues(mend ? mended(kept, twoLabels && role == ColumnRole.TARGETS) : kept);
  }

  /**
   * A row of weight 0 may hold anything. What is no finite number, or is a third label, becomes the
   * value of the first row that counts.
   */
  private LocalMatrix mended(LocalMatrix values, boolean labels) {
    DMatrixRMaj copy = values.toEjml();
    int[] counting =
        IntStream.range(0, copy.numRows)
            .filter(i -> !idle.get(i) && !incomplete().get(i))
            .toArray();
    List<Double> two =
        labels
            ? Arrays.stream(counting).mapToObj(i -> copy.get(i, 0)).distinct().limit(3).toList()
            : List.of();
    for (int i = 0; i < copy.numRows; i++) {
      for (int c = 0; c < copy.numCols; c++) {
        double value = copy.get(i, c);
        if (incomplete().get(i) && Double.isInfinite(value)) {
          copy.set(i, c, Double.NaN);
        } else if (idle.get(i)
            && (!Double.isFinite(value) || (two.size() == 2 && !two.contains(value)))) {
          copy.set(i, c, counting.length == 0 ? 0 : copy.get(counting[0], c));
        }
      }
    }
    return LocalMatrix.of(copy);
  }

  /** The rows that stay in their places although they have a missing value. */
  public BitSet incomplete() {
    return alignment.incomplete();
  }

  public ColumnGroup features() {
    return Objects.requireNonNull(group(ColumnRole.FEATURES));
  }

  /** The one column of the weights or the offset, if there is one. */
  public double @Nullable [] vector(ColumnRole role) {
    ColumnGroup group = group(role);
    return group == null ? null : group.values().column(0);
  }

  /**
   * The offsets plus the logarithms of the exposures, if there are either. A row of weight 0 does
   * not count, so it may have any exposure.
   */
  public double @Nullable [] offset() {
    double[] offset = vector(ColumnRole.OFFSET);
    double[] exposure = vector(ColumnRole.EXPOSURE);
    if (exposure == null) {
      return offset;
    }
    for (int i = 0; i < exposure.length; i++) {
      boolean counts = !idle.get(i);
      if (counts
          && !(exposure[i] > 0 && exposure[i] < Double.POSITIVE_INFINITY)
          && !incomplete().get(i)) {
        throw new InvalidInputException(
            file(ColumnRole.EXPOSURE).name()
                + ", row "
                + (places()[i] + 1)
                + " of the data: the exposure is "
                + exposure[i]
                + ", but it must be positive, since its logarithm is the row's offset; correct or delete the row");
      }
      exposure[i] =
          counts || exposure[i] > 0
              ? (exposure[i] > 0 ? Math.log(exposure[i]) : Double.NaN)
                  + (offset == null ? 0 : offset[i])
              : 0;
    }
    return exposure;
  }

  /**
   * The name of a role's one column, if it has one, or "" if that is not in the matrix's header.
   */
  public Optional<String> source(ColumnRole role) {
    return files.containsKey(role)
        ? Optional.of("")
        : Optional.ofNullable(matrix.groups().get(role))
            .map(group -> group.names().isEmpty() ? "" : group.name(0));
  }

  /** The place that each row had before any was dropped. */
  public int[] places() {
    return alignment.places();
  }

  public int rowsBeforeDropping() {
    return alignment.total();
  }

  public List<String> notes() {
    return alignment.notes();
  }
}
