package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.TimedTask;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.PenaltyTuner;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;

/** Hessketch's side of {@code benchmarks/peers/race.py}, with its default settings. */
public final class Entrant {
  private Entrant() {}

  /**
   * Takes the file of A, the loss, and the number of folds or 0. It reads b.npy, penalties.npy and
   * any offset.npy, writes a row (intercept, x) for each step or output to fits.npy, and prints the
   * least seconds.
   */
  public static void main(String[] args) {
    LocalMatrix read = read(args[0]);
    LocalMatrix a = read instanceof DenseMatrix ? LocalMatrix.of(read.toEjml()) : read;
    Loss loss = Loss.valueOf(args[1].toUpperCase(Locale.ROOT));
    int folds = Integer.parseInt(args[2]);
    Problem plain = Problem.of(loss, a, read("b.npy").toEjml()).withIntercept();
    Problem base =
        Files.exists(Path.of("offset.npy"))
            ? plain.withOffset(read("offset.npy").column(0))
            : plain;
    double[] ridges = read("penalties.npy").column(0);
    double[] l1 = read("penalties.npy").column(1);
    List<Problem> steps =
        IntStream.range(0, l1.length)
            .mapToObj(k -> base.withRidge(ridges[k]).withL1Penalty(l1[k]))
            .toList();

    List<Solution> path = Solver.create().solvePath(steps);
    List<double[]> fits = new ArrayList<>();
    for (Solution fit : path) {
      TimedTask.Answer.of(fit); // throws unless it has converged
      for (int c = 0; c < fit.intercepts().length; c++) {
        double[] x = CommonOps_DDRM.extractColumn(fit.coefficients(), c, null).data;
        fits.add(
            DoubleStream.concat(DoubleStream.of(fit.intercepts()[c]), DoubleStream.of(x))
                .toArray());
      }
    }
    MatrixFiles.write(Path.of("fits.npy"), LocalMatrix.of(fits.toArray(double[][]::new)));

    TimedTask task =
        folds == 0
            ? () -> TimedTask.Answer.of(Solver.create().solvePath(steps).get(steps.size() - 1))
            : () ->
                TimedTask.Answer.of(
                    PenaltyTuner.builder()
                        .folds(folds)
                        .penalties(l1)
                        .build()
                        .chooseL1Penalty(base.withL1Ratio(l1[0] / (l1[0] + ridges[0])))
                        .solution());
    System.out.println(Turns.time(task).seconds());
  }

  private static LocalMatrix read(String file) {
    return MatrixFiles.read(Path.of(file)).matrix();
  }
}
