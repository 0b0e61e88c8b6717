package io.github.hessketch.benchmarks;

import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** scikit-learn's Gram-based LASSO solvers, timed inside Python from the matrix in memory. */
final class ScikitLearn {
  private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

  private ScikitLearn() {}

  /** They take a penalty, so they get the multiplier at which our solution is theirs. */
  static void time(Table table, LocalMatrix a, double[] b, Solution ours) {
    RowSource rows = ((LocalSource) a.source()).withTargets(b, 1);
    double penalty = Vectors.largest(PassSuite.gradient(rows, ours.x(), 1));
    double objective = ours.objective() + penalty * ConstrainedSuite.l1Norm(ours);
    try (InputStream script =
        Objects.requireNonNull(ScikitLearn.class.getResourceAsStream("lasso_peer.py"))) {
      Path folder = Files.createTempDirectory("hessketch");
      try {
        Files.copy(script, folder.resolve("peer.py"));
        MatrixFiles.write(folder.resolve("a.npy"), a);
        MatrixFiles.write(folder.resolve("b.npy"), b);
        for (String method : List.of("lars", "descent")) {
          table.add("scikit-learn " + method, run(folder, method, penalty, objective));
        }
      } finally {
        for (String name : List.of("peer.py", "a.npy", "b.npy", "x.npy", "")) {
          Files.deleteIfExists(folder.resolve(name));
        }
      }
    } catch (IOException e) {
      System.err.println(
          "scikit-learn did not run; set PYTHON to a Python that has it: " + e.getMessage());
    }
  }

  private static Harness.Timing run(Path folder, String method, double penalty, double objective)
      throws IOException {
    Process python =
        new ProcessBuilder(
                PYTHON,
                folder.resolve("peer.py").toString(),
                folder.toString(),
                method,
                String.valueOf(penalty),
                String.valueOf(objective))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String seconds = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (seconds.isBlank()) {
      throw new IOException("it printed no time");
    }
    double[] x = MatrixFiles.read(folder.resolve("x.npy")).matrix().toEjml().data;
    return new Harness.Timing(Double.parseDouble(seconds), new Contender.Answer(x, "one run"), 0);
  }
}
