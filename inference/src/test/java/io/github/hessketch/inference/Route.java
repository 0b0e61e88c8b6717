package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** One path through the solver: a way to get the Hessian, and a way to store A. */
record Route(Hessian hessian, Layout layout) {
  enum Hessian {
    AUTOMATIC,
    DIRECT,
    COUNTSKETCH,
    SJLT,
    GAUSSIAN,
    LEVERAGE,
    LEARNED,
    ESTIMATED
  }

  enum Layout {
    DENSE,
    SPARSE,
    STREAMED
  }

  static List<Route> all() {
    return Arrays.stream(Hessian.values())
        .flatMap(
            hessian -> Arrays.stream(Layout.values()).map(layout -> new Route(hessian, layout)))
        .toList();
  }

  Solver.Builder solver(double[][] a) {
    SketchSize size = SketchSize.perColumn(8);
    Solver.Builder builder = Solver.builder();
    return switch (hessian) {
      case AUTOMATIC -> builder;
      case DIRECT -> builder.direct();
      case COUNTSKETCH -> builder.sketch(RandomSketch.countSketch().withRows(size));
      case SJLT -> builder.sketch(RandomSketch.sjlt());
      case GAUSSIAN -> builder.sketch(RandomSketch.gaussian().withRows(size));
      case LEVERAGE -> builder.sketch(RandomSketch.leverage().withRows(size));
      case LEARNED -> builder.sketch(Examples.learned(8 * a[0].length, a.length, 1));
      case ESTIMATED ->
          builder.sketch(Examples.learned(8 * a[0].length, a.length, 2)).guard(Guard.ESTIMATE);
    };
  }

  /** Returns the sketches that may finish on this route if nothing goes wrong. */
  List<String> names() {
    return switch (hessian) {
      case AUTOMATIC -> List.of("none", "sjlt");
      case DIRECT -> List.of("none");
      case ESTIMATED -> List.of("learned", "countsketch");
      default -> List.of(hessian.name().toLowerCase(Locale.ROOT));
    };
  }

  LocalMatrix matrix(double[][] a) {
    int d = a[0].length;
    return switch (layout) {
      case DENSE -> LocalMatrix.of(a);
      case SPARSE -> sparse(a);
      case STREAMED ->
          DenseMatrix.backedBy(
              a.length,
              d,
              (first, count, into) -> {
                for (int i = 0; i < count; i++) {
                  System.arraycopy(a[first + i], 0, into, i * d, d);
                }
              });
    };
  }

  private static LocalMatrix sparse(double[][] a) {
    SparseMatrix.Builder builder = SparseMatrix.builder();
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a[i].length; j++) {
        if (a[i][j] != 0) {
          builder.add(i, j, a[i][j]);
        }
      }
    }
    return builder.build(a.length, a[0].length);
  }

  /** Solves, and checks that it converged and left the inputs alone. */
  Solution solve(double[][] a, double[] b, double tolerance, UnaryOperator<Problem> model) {
    double[][] aBefore = Examples.copy(a);
    double[] bBefore = b.clone();
    Solution solution =
        solver(a)
            .tolerance(tolerance)
            .build()
            .solve(model.apply(Problem.leastSquares(matrix(a), b)));
    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.CONVERGED);
    if (solution.warnings().stream().noneMatch(warning -> warning.contains("falling back"))) {
      assertThat(solution.sketch()).as("the sketch that finished").isIn(names());
    }
    assertThat(Arrays.deepEquals(a, aBefore) && Arrays.equals(b, bBefore))
        .as("inputs unchanged")
        .isTrue();
    return solution;
  }

  Solution solve(double[][] a, double[] b) {
    return solve(a, b, 1e-10, problem -> problem);
  }
}
