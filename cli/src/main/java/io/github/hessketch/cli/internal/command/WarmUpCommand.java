package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.models.LearnedSketch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import picocli.CommandLine.Command;

/** Runs a few small solves, while the launcher records their classes for class-data sharing. */
@Command(name = "warm-up", hidden = true)
final class WarmUpCommand extends Subcommand {
  private static final int ROWS = 200;

  /** Just enough for a memory map, several threads and a blocked factorisation. */
  private static final int LARGE_ROWS = 17_000;

  private static final int LARGE_COLUMNS = 64;

  @Override
  protected int run() throws IOException {
    Path folder = Files.createTempDirectory("hessketch");
    try {
      rehearse(folder);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          // Windows keeps a mapped file until the JVM ends.
          var unused = file.toFile().delete();
        }
      }
      var unused = folder.toFile().delete();
    }
    // OpenBLAS unpacks itself on its first use; better now than inside somebody's solve.
    var unused = Factorisations.forWork(Double.MAX_VALUE).triangle(CommonOps_DDRM.identity(2));
    return ExitCode.SUCCESS;
  }

  private void rehearse(Path folder) {
    DenseMatrix matrix = Synthetic.dense(ROWS, 3, 10, 0);
    Path a = folder.resolve("a.npy");
    Path b = folder.resolve("b.npy");
    Path table = folder.resolve("a.csv");
    Path sketch = folder.resolve("sketch.safetensors");
    MatrixFiles.write(a, matrix);
    MatrixFiles.write(b, Synthetic.logisticLabels(matrix, 0));
    MatrixFiles.write(table, matrix);
    int[] positions = IntStream.range(0, ROWS).map(row -> row % 50).toArray();
    double[] values = IntStream.range(0, ROWS).mapToDouble(row -> 1).toArray();
    LearnedSketch.of(50, new int[][] {positions}, new double[][] {values}).save(sketch);

    DenseMatrix large = Synthetic.dense(LARGE_ROWS, LARGE_COLUMNS, 10, 0);
    Path largeA = folder.resolve("large-a.npy");
    Path largeB = folder.resolve("large-b.npy");
    MatrixFiles.write(largeA, large);
    MatrixFiles.write(largeB, Synthetic.logisticLabels(large, 0));

    solve(largeA, largeB, "-o", folder.resolve("x.npy"));
    solve(largeA, largeB, "--intercept", "--sketch", "countsketch");
    solve(a, b, "--json", "-o", folder.resolve("x.npy"));
    solve(a, b, "--sketch", sketch, "--l1-radius", 0.1);
    solve(a, b, "--sketch", "sjlt", "--sketch-rows", "9d");
    solve(a, b, "--loss", "logistic", "--ridge", 1);
    solve(table, "--target", 1, "--intercept", "-o", folder.resolve("x.csv"));
  }

  private void solve(Object... words) {
    Stream<String> args =
        Stream.concat(Stream.of("solve"), Arrays.stream(words).map(String::valueOf));
    if (Commands.run(args.toArray(String[]::new), out(), err()) != ExitCode.SUCCESS) {
      throw new IllegalStateException("the warm-up failed on " + List.of(words));
    }
  }
}
