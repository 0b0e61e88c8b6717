package io.github.hessketch.cli.internal.option;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The FAMILY argument and the options that say how to read it. */
public final class FamilyOptions {
  @Parameters(
      index = "0",
      paramLabel = "FAMILY",
      description =
          "A 3-D .npy (N x n x d), a folder of matrices, a panel with --window, or a table with --kernel-features.")
  private @Nullable Path path;

  @Option(
      names = "--window",
      paramLabel = "D",
      description = "Read a panel: D consecutive columns are an A, and the next is its b.")
  private @Nullable Integer window;

  @Option(
      names = "--targets",
      paramLabel = "PATH",
      description = "Each problem's b: an N x n (x k) .npy, or a folder. A panel has its own.")
  private @Nullable Path targets;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The column of each matrix that is b.")
  private @Nullable String target;

  @Option(
      names = "--row-key",
      paramLabel = "COLUMN",
      description =
          "The column that names each row, so that tables may have different rows in any order.")
  private @Nullable String rowKey;

  @Option(
      names = "--categorical",
      paramLabel = "LIST",
      description = "With --kernel-features: columns of words or codes, as for solve.")
  private @Nullable String categorical;

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 9)
  ReadingOptions reading = new ReadingOptions();

  @ArgGroup(validate = false, heading = KernelOptions.HEADING, order = 8)
  KernelOptions kernel = new KernelOptions();

  private Map<String, String> provenance = Map.of();

  public Path path() {
    return Objects.requireNonNull(path);
  }

  public @Nullable Path targets() {
    return targets;
  }

  /** Says whether the family is drawn from a table. */
  public boolean isKernel() {
    return kernel.count().isPresent();
  }

  /**
   * Reads the family, or draws it from a table by this seed. Under the logistic loss, any two
   * numbers as labels become 0 and 1. Its {@code notes()} are for the caller to print.
   */
  public Family open(RowLoss loss, long seed) {
    if (isKernel()) {
      return drawn(loss, seed);
    }
    if (categorical != null) {
      throw new InvalidInputException("--categorical does not apply without --kernel-features");
    }
    Family family =
        window == null
            ? Family.read(path(), options())
            : Family.readPanel(path(), window, options());
    family = targets == null ? family : family.withTargets(targets);
    return loss == Loss.LOGISTIC && family.hasTargets()
        ? FamilyLabels.asZeroAndOne(family)
        : family;
  }

  private Family drawn(RowLoss loss, long seed) {
    if (window != null) {
      throw new InvalidInputException(
          "--window does not apply to --kernel-features, which reads one table");
    }
    RegressionData.Builder files = RegressionData.builder(path()).options(options());
    Optional.ofNullable(targets).ifPresent(files::targets);
    Optional.ofNullable(categorical).ifPresent(list -> files.categorical(list, true));
    RegressionData table = (loss == Loss.LOGISTIC ? files.twoLabels() : files).build();
    double[] widths = kernel.widths(table.a().columns());
    double widest = widths[widths.length - 1];
    int features = kernel.count().orElseThrow();
    provenance = Map.of("kernel_features", "" + features, "kernel_width", widths[0] + "," + widest);
    return Family.ofKernel(table, features, widths[0], widest, seed);
  }

  /** Returns what a sketch file should record of a family that was drawn from a table. */
  public Map<String, String> provenance() {
    return provenance;
  }

  private ReadOptions options() {
    ReadOptions.Builder builder = reading.builder();
    if (rowKey != null) {
      builder.rowKey(rowKey);
    }
    return (target == null ? builder : builder.target(target)).build();
  }
}
