package io.github.hessketch.cli.internal.option;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The FAMILY argument and the options that say how to read it. */
public final class FamilyOptions {
  @Parameters(
      index = "0",
      paramLabel = "FAMILY",
      description = "A 3-D .npy (N x n x d), a folder of matrices, or a panel with --window.")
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

  @ArgGroup(validate = false, heading = ReadingOptions.HEADING, order = 9)
  ReadingOptions reading = new ReadingOptions();

  public Path path() {
    return Objects.requireNonNull(path);
  }

  public @Nullable Path targets() {
    return targets;
  }

  /** Reads the family. Under the logistic loss, any two numbers as labels become 0 and 1. */
  public Family open(RowLoss loss) {
    Family family = open();
    return loss == Loss.LOGISTIC && family.hasTargets()
        ? FamilyLabels.asZeroAndOne(family)
        : family;
  }

  /** Reads the family. Its {@code notes()} are for the caller to print. */
  public Family open() {
    ReadOptions.Builder builder = reading.builder();
    if (rowKey != null) {
      builder.rowKey(rowKey);
    }
    ReadOptions options = (target == null ? builder : builder.target(target)).build();
    Family family =
        window == null ? Family.read(path(), options) : Family.readPanel(path(), window, options);
    return targets == null ? family : family.withTargets(targets);
  }
}
