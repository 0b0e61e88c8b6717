package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files and columns that make up the rows of {@code solve}'s problem. */
public final class DataOptions {
  /** As a logarithm this stands for 7e10, which is more than the people on Earth. */
  private static final double LARGE_OFFSET = 25;

  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "The n x d matrix: .npy, sparse .npz, Matrix Market, LIBSVM or a table.")
  private @Nullable Path matrix;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description = "The vector b or an n x k matrix, unless A's file holds it.")
  private @Nullable Path targets;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "Take b from A's file: a column's name or number, or a list of them.")
  private @Nullable String target;

  @Option(
      names = "--categorical",
      paramLabel = "LIST",
      description = "Columns of words or codes, which become one indicator for each level.")
  private @Nullable String categorical;

  @Option(
      names = "--intercept",
      description = "Fit an intercept, which is never penalised and is not part of x.")
  private boolean intercept;

  @Option(names = "--weights", paramLabel = "FILE|COLUMN", description = "One weight for each row.")
  private @Nullable String weights;

  @Option(
      names = "--offset",
      paramLabel = "FILE|COLUMN",
      description = "A number to add to each row's linear prediction.")
  private @Nullable String offset;

  @Option(
      names = "--exposure",
      paramLabel = "FILE|COLUMN",
      description = "Each row's exposure, such as years insured. Its logarithm is an offset.")
  private @Nullable String exposure;

  @Option(
      names = "--row-key",
      paramLabel = "COLUMN",
      description = "The column that names each row, for a sketch that was trained with keys.")
  private @Nullable String rowKey;

  /** Returns the files that will be read. */
  public List<Path> files() {
    return Stream.of(
            matrix,
            targets,
            FileOrColumn.file(weights),
            FileOrColumn.file(offset),
            FileOrColumn.file(exposure))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Reads them; under the logistic loss, any two labels become 0 and 1. */
  public RegressionData read(ReadingOptions reading, RowLoss loss, Optional<String> foldColumn) {
    ReadOptions.Builder options = reading.builder();
    Optional.ofNullable(target).ifPresent(options::target);
    Optional.ofNullable(rowKey).ifPresent(options::rowKey);
    RegressionData.Builder files = RegressionData.builder(Objects.requireNonNull(matrix));
    Optional.ofNullable(targets).ifPresent(files::targets);
    Optional.ofNullable(categorical).ifPresent(list -> files.categorical(list, intercept));
    foldColumn.ifPresent(files::groupColumn);
    FileOrColumn.give(weights, files::weights, files::weightsColumn);
    FileOrColumn.give(offset, files::offset, files::offsetColumn);
    FileOrColumn.give(exposure, files::exposure, files::exposureColumn);
    if (loss.equals(Loss.LOGISTIC)) {
      files.twoLabels();
    }
    return files.options(options.build()).build();
  }

  /** Returns A's file. */
  public Path matrixFile() {
    return Objects.requireNonNull(matrix);
  }

  /** Objects to an exposure that was given as an offset, or that the loss cannot use as one. */
  public void checkOffsets(RegressionData data, RowLoss loss, Subcommand command) {
    boolean logLink = LossKind.of(loss).filter(LossKind::hasLogLink).isPresent();
    if (exposure != null && !logLink) {
      command.warn(
          "--exposure adds its logarithm to each prediction, which scales the mean only under the"
              + " poisson, gamma and tweedie losses");
    }
    if (offset == null || !logLink) {
      return;
    }
    DoubleSummaryStatistics range = Arrays.stream(data.offset().orElseThrow()).summaryStatistics();
    String doubt =
        "--offset runs from "
            + NumberText.brief(range.getMin())
            + " to "
            + NumberText.brief(range.getMax())
            + ", but this loss multiplies the mean by exp(offset). If these are exposures, give them"
            + " as --exposure, which takes their logarithm";
    double spread = range.getMax() - range.getMin();
    if (Double.isFinite(spread) && range.getMin() >= 0) {
      if (Math.exp(spread) == Double.POSITIVE_INFINITY) {
        throw new InvalidInputException(doubt);
      }
      if (range.getMax() > LARGE_OFFSET && spread > 0) {
        command.warn(doubt);
      }
    }
  }

  /** Returns the problem on those rows, before any penalty or constraint. */
  public Problem problem(RegressionData data, RowLoss loss) {
    return problem(data, data.a(), loss);
  }

  /** The same with a matrix in place of the columns that were read, such as their features. */
  public Problem problem(RegressionData data, LocalMatrix a, RowLoss loss) {
    DMatrixRMaj b = data.b();
    Optional<double[]> offset = data.offset();
    data.weights()
        .ifPresent(
            weights -> {
              ignoreIdleRows(b.data, weights);
              offset.ifPresent(values -> ignoreIdleRows(values, weights));
            });
    Problem plain = identified(Problem.of(loss, a, b), data);
    Problem weighted = data.weights().map(plain::withWeights).orElse(plain);
    Problem shifted = offset.map(weighted::withOffset).orElse(weighted);
    return intercept ? shifted.withIntercept() : shifted;
  }

  /** A row of weight 0 may hold what the loss would refuse, so it copies a row that counts. */
  private static void ignoreIdleRows(double[] rowMajor, double[] weights) {
    int width = rowMajor.length / weights.length;
    int counts =
        IntStream.range(0, weights.length).filter(i -> weights[i] > 0).findFirst().orElse(0);
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] == 0) {
        System.arraycopy(rowMajor, counts * width, rowMajor, i * width, width);
      }
    }
  }

  /**
   * Tells a learned sketch which rows these are: by key, or by their places before any were
   * dropped.
   */
  private Problem identified(Problem problem, RegressionData data) {
    boolean dropped = data.a().rows() < data.rowsBeforeDropping();
    if (rowKey == null) {
      return dropped
          ? problem.withRowKeys(RowKeys.ofPlaces(data.rowPlaces(), data.rowsBeforeDropping()))
          : problem;
    }
    try {
      return problem.withRowKeys(RowKeys.of(data.rowKeys()));
    } catch (InvalidInputException e) {
      String place = dropped ? ", counting the rows that were not dropped" : "";
      throw new InvalidInputException(matrix + place + ": " + e.getMessage(), e);
    }
  }
}
