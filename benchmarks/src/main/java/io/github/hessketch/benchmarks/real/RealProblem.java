package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.Workspace;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A problem of {@code real_data.py}: in files for other processes, and on the heap for us. */
final class RealProblem {
  final Path aFile;
  final Path bFile;
  final LocalMatrix a;
  final double[] b;

  RealProblem(Path aFile, Path bFile) {
    this.aFile = aFile;
    this.bFile = bFile;
    LocalMatrix read = MatrixFiles.read(aFile).matrix();
    a = read instanceof DenseMatrix ? LocalMatrix.of(read.toEjml()) : read;
    b = MatrixFiles.read(bFile).matrix().column(0);
  }

  /** Builds the problem's files unless the workspace has them. */
  static RealProblem named(String name, Workspace workspace) {
    Path bFile = workspace.folder.resolve(name + "_b.npy");
    if (!Files.exists(bFile)) {
      Workspace.run(workspace.python("real_data.py", List.of(workspace.folder, name)));
    }
    Path dense = workspace.folder.resolve(name + "_a.npy");
    return new RealProblem(
        Files.exists(dense) ? dense : workspace.folder.resolve(name + "_a.npz"), bFile);
  }

  Problem withIntercept(Loss loss) {
    return Problem.of(loss, a, b).withIntercept();
  }
}
