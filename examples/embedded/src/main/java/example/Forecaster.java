package example;

import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.FittedModel;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.models.LearnedSketch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/** The core of a service: one thread refits on each day's table, and any number predict. */
public final class Forecaster {
  private static final ReadOptions TABLES =
      ReadOptions.builder().target("sales").rowKey("shop").dropMissing(true).build();

  private static final Duration TIME_LIMIT = Duration.ofMinutes(1);

  private final Path sketchFile;

  /** A model is immutable, so replacing it is all that a refit has to do for the readers. */
  private volatile FittedModel model;

  public Forecaster(Path sketchFile) {
    this.sketchFile = sketchFile;
  }

  /** Fits a table. The last model goes on serving unless the new fit has converged. */
  public Solution refit(Path table) {
    // Training replaces the file atomically, so reading it for each refit picks up a new sketch.
    Solver solver =
        Solver.builder().sketch(LearnedSketch.load(sketchFile)).timeLimit(TIME_LIMIT).build();
    RegressionData data = RegressionData.read(table, TABLES);
    Solution fit =
        solver.solve(
            Problem.leastSquares(data.a(), data.b()).withRowKeys(RowKeys.of(data.rowKeys())));
    if (fit.status() == Status.CONVERGED) {
      model = FittedModel.builder(fit).columnNames(data.columnNames()).schema(data.schema()).build();
    }
    return fit;
  }

  /** Predicts a shop's sales from its values, by column name. */
  public double predict(Map<String, ?> shop) {
    FittedModel current = model;
    if (current == null) {
      throw new IllegalStateException("no fit has converged yet");
    }
    return current.predict(shop);
  }
}
