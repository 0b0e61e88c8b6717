package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.loss.Expansion;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.inference.internal.loss.UserLoss;
import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.internal.Allowance;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/**
 * Turns problems into the Hessians A'DA that a round will meet. For the squared loss D = I. For the
 * others, D is the curvature at the point that the solver reaches with the rounds learned so far,
 * or at the solution if one round is to serve all the way.
 *
 * @param earlier the rounds learned so far
 */
public record CorpusBuilder(
    TrainingOptions settings, Workload workload, int keptRows, List<DraftSketch> earlier) {
  /** A solution this near has the same heavy rows. */
  private static final double ROUGH_TOLERANCE = 1e-3;

  private static final int MOST_REJECTED_STEPS = 50;

  /**
   * Factors the problems of the named part, which starts at index {@code first} of its family. If
   * time runs out, it skips to the latest one.
   */
  public Corpus of(Family part, String name, int first, Allowance time) {
    Stage stage = new Stage("factoring " + name + " problems", settings.recording().listener());
    Corpus corpus = new Corpus(workload, clusters());
    for (int i = 0; i < part.size(); i++) {
      if (time.over() && !corpus.isEmpty() && i < part.size() - 1) {
        continue;
      }
      try {
        corpus.add(
            loader(part, i),
            settings.hessians().ridge(),
            keptRows,
            Seeds.random(settings.seed(), -1 - first - i));
      } catch (InvalidInputException e) {
        throw new InvalidInputException("problem " + (first + i + 1) + ": " + e.getMessage(), e);
      }
      stage.report(i + 1, part.size());
    }
    return corpus;
  }

  private boolean clusters() {
    Method method = settings.learning().method();
    return settings.wanted().init() == null
        && (method == Method.AUTO
            ? workload.affordsClustering()
            : Methods.positions(method) == Methods.Positions.CLUSTERED);
  }

  private Supplier<RowSource> loader(Family part, int index) {
    Supplier<LocalMatrix> matrix =
        () -> workload.inHeap() ? LocalMatrix.of(part.matrix(index).toEjml()) : part.matrix(index);
    if (settings.hessians().quadratic()) {
      return () -> matrix.get().source();
    }
    double[] x = iterate(part, index);
    return () -> {
      LocalMatrix a = matrix.get();
      double[] predictions = a.multiply(x);
      double[] targets = part.targets(index).data;
      double[] curvatures = new double[targets.length];
      SmoothLoss checked = new UserLoss(settings.hessians().loss());
      Expansion expansion = new Expansion();
      for (int row = 0; row < targets.length; row++) {
        checked.expand(predictions[row], targets[row], expansion);
        curvatures[row] = RowCurvatures.modelled(expansion, predictions[row], targets[row]);
      }
      return weighted(a, curvatures);
    };
  }

  /** Returns the solution, or of several rounds x after one accepted step with each earlier one. */
  private double[] iterate(Family part, int index) {
    DMatrixRMaj targets = part.targets(index);
    if (targets.numCols != 1) {
      throw new InvalidInputException(
          "this loss takes one column of targets, not " + targets.numCols);
    }
    Problem problem =
        Problem.of(settings.hessians().loss(), part.matrix(index), targets.data)
            .withRidge(settings.hessians().ridge());
    List<double[]> path = new ArrayList<>(List.of(new double[part.columns()]));
    if (settings.wanted().rounds() == 1) {
      Solution solution = Solver.builder().tolerance(ROUGH_TOLERANCE).build().solve(problem);
      return solution.status() == Status.CONVERGED ? solution.x() : path.get(0);
    }
    if (earlier.isEmpty()) {
      // The first Hessian is at zero, but the solver is the judge of which targets are valid.
      Solver.builder().maxIterations(1).build().solve(problem);
      return path.get(0);
    }
    Solver.Builder solver =
        Solver.builder()
            .sketch(DraftSketch.toSketch(earlier, keptRows))
            .guard(Guard.OFF)
            .listener(
                iterate -> {
                  if (!Arrays.equals(iterate.x(), path.get(path.size() - 1))) {
                    path.add(iterate.x());
                  }
                });
    // A step that the line search rejects counts as an iteration, but stays in its round.
    for (int spare = 0; spare <= MOST_REJECTED_STEPS; spare = 4 * spare + 2) {
      path.subList(1, path.size()).clear();
      Solution solution = solver.maxIterations(earlier.size() + spare).build().solve(problem);
      if (path.size() > earlier.size() || solution.status() != Status.ITERATION_LIMIT) {
        break;
      }
    }
    return path.get(Math.min(earlier.size(), path.size() - 1));
  }

  public static RowSource weighted(LocalMatrix a, double[] weights) {
    return ((LocalSource) a.source()).withWeights(weights);
  }
}
