package io.github.hessketch.benchmarks;

import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.List;

/** scikit-learn's Gram-based LASSO solvers, timed inside Python from the matrix in memory. */
final class ScikitLearn {
  private ScikitLearn() {}

  /** They take a penalty, so they get the multiplier at which our solution is theirs. */
  static void time(ResultTable table, LocalMatrix a, double[] b, Solution ours) {
    RowSource rows = ((LocalSource) a.source()).withTargets(b, 1);
    double penalty = Vectors.largest(PassSuite.gradient(rows, ours.x(), 1));
    double objective = ours.objective() + penalty * ConstrainedSuite.l1Norm(ours);
    try (Workspace workspace = new Workspace()) {
      MatrixFiles.write(workspace.folder.resolve("a.npy"), a);
      MatrixFiles.write(workspace.folder.resolve("b.npy"), b);
      for (String method : List.of("lars", "descent")) {
        List<Object> arguments = List.of(workspace.folder, method, penalty, objective);
        String seconds = Workspace.run(workspace.python("lasso_peer.py", arguments));
        double[] x = MatrixFiles.read(workspace.folder.resolve("x.npy")).matrix().column(0);
        table.add(
            "scikit-learn " + method,
            new Harness.Timing(Double.parseDouble(seconds), new TimedTask.Answer(x, "one run"), 0));
      }
    } catch (Workspace.ProcessFailure e) {
      System.err.println(
          "scikit-learn did not run; set PYTHON to a Python that has it: " + e.getMessage());
    }
  }
}
