package example;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;

/** Loads a sketch file and solves a least-squares problem with it, as a service would. */
public final class Embedded {
  private static final double[] TRUE_COEFFICIENTS = {2, 0.5, -1};

  private Embedded() {}

  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("usage: java -jar embedded.jar SKETCH_FILE");
      System.exit(2);
    }
    try {
      Solution fit = solve(LearnedSketch.load(Path.of(arguments[0])));
      System.out.println(fit);
      for (int j = 0; j < fit.x().length; j++) {
        System.out.printf(Locale.ROOT, "x[%d] = %.3f%n", j, fit.x()[j]);
      }
      System.exit(fit.status() == Status.CONVERGED ? 0 : 3);
    } catch (InvalidInputException refusal) {
      System.err.println(refusal.getMessage());
      System.exit(2);
    }
  }

  private static Solution solve(LearnedSketch sketch) {
    // Synthetic data stands in for yours. A must have the row count that the sketch was trained on.
    Random random = new Random(0);
    double[][] a = new double[sketch.inputRows()][TRUE_COEFFICIENTS.length];
    double[] b = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      Arrays.setAll(a[i], j -> random.nextGaussian());
      b[i] = 1e-4 * random.nextGaussian();
      for (int j = 0; j < TRUE_COEFFICIENTS.length; j++) {
        b[i] += a[i][j] * TRUE_COEFFICIENTS[j];
      }
    }

    // Build the solver once: it is immutable, and serves any number of threads.
    Solver solver = Solver.builder().sketch(sketch).build();
    return solver.solve(Problem.leastSquares(a, b));
  }
}
