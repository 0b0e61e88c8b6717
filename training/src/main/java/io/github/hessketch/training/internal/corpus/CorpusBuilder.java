package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.training.Method;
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

/**
 * Turns problems into the Hessians A'DA that a round will meet. For the squared loss D = I. For the
 * others, D is the curvature at the point that the solver reaches with the rounds learned so far.
 */
public record CorpusBuilder(TrainingOptions settings, Workload workload) {
  private static final int MOST_REJECTED_STEPS = 50;

  /** Factors every problem of the named part, which starts at index {@code first} of its family. */
  public Corpus of(Family part, String name, int first, List<DraftSketch> earlier) {
    Stage stage = new Stage("factoring " + name + " problems", settings.recording().listener());
    Corpus corpus = new Corpus(workload, clusters());
    for (int i = 0; i < part.size(); i++) {
      try {
        corpus.add(
            loader(part, i, earlier),
            settings.hessians().ridge(),
            settings.wanted().keptRows(part.columns()),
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
        && (method == Method.AUTO ? workload.affordsClustering() : Methods.clusters(method));
  }

  private Supplier<RowSource> loader(Family part, int index, List<DraftSketch> earlier) {
    Supplier<LocalMatrix> matrix =
        () ->
            workload.resident() ? LocalMatrix.of(part.matrix(index).toEjml()) : part.matrix(index);
    if (settings.hessians().loss() == Loss.SQUARED) {
      return () -> matrix.get().source();
    }
    double[] x = iterate(part, index, earlier);
    return () -> {
      LocalMatrix a = matrix.get();
      double[] predictions = a.multiply(x);
      double[] targets = part.targets(index).data;
      double[] curvatures = new double[targets.length];
      Arrays.setAll(
          curvatures, row -> settings.hessians().loss().curvature(predictions[row], targets[row]));
      return weighted(a, curvatures);
    };
  }

  /** Returns x after one accepted Newton step with each earlier round. */
  private double[] iterate(Family part, int index, List<DraftSketch> earlier) {
    Problem problem =
        Problem.of(settings.hessians().loss(), part.matrix(index), part.targets(index))
            .withRidge(settings.hessians().ridge());
    List<double[]> path = new ArrayList<>(List.of(new double[part.columns()]));
    if (earlier.isEmpty()) {
      // The first Hessian is at zero, but the solver is the judge of which targets are valid.
      Solver.builder().maxIterations(1).build().solve(problem);
      return path.get(0);
    }
    Solver.Builder solver =
        Solver.builder()
            .sketch(settings.wanted().assemble(earlier, part.columns()))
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
