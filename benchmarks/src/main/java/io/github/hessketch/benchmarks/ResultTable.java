package io.github.hessketch.benchmarks;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Prints results as Markdown rows, each timed against the first row of its problem. */
final class ResultTable {
  private final Pattern filter;
  private boolean headed;
  private String problem = "";
  private ToDoubleFunction<double[]> error = x -> Double.NaN;
  private double firstSeconds = Double.NaN;

  ResultTable(String filter) {
    this.filter = Pattern.compile(filter);
  }

  /** Starts a problem, with the measure of an answer's error. */
  void begin(String name, ToDoubleFunction<double[]> errorOf) {
    problem = name;
    error = errorOf;
    firstSeconds = Double.NaN;
  }

  /** Returns whether any row of a problem could be wanted, so that its data is worth making. */
  boolean wantsProblem(String name) {
    var matcher = Pattern.compile("^(?:" + filter.pattern() + ")").matcher(name + " / ");
    return filter.pattern().isEmpty() || matcher.find() || matcher.hitEnd();
  }

  boolean wants(String solver) {
    return filter.matcher(problem + " / " + solver).lookingAt();
  }

  void time(String solver, TimedTask task) {
    if (wants(solver)) {
      add(solver, Harness.time(task, false));
    }
  }

  void timeMicroscopic(String solver, TimedTask task) {
    if (wants(solver)) {
      add(solver, Harness.time(task, true));
    }
  }

  void add(String solver, Harness.Timing timing) {
    if (!headed) {
      headed = true;
      System.out.println(
          "| Problem | Solver | ms | x first | Error | MB allocated | Remark |\n|---|---|---|---|---|---|---|");
    }
    firstSeconds = Double.isNaN(firstSeconds) ? timing.seconds() : firstSeconds;
    double[] x = timing.answer().x;
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.4g | %.2f | %s | %.1f | %s |%n",
        problem,
        solver,
        1e3 * timing.seconds(),
        timing.seconds() / firstSeconds,
        x.length == 0 ? "" : String.format(Locale.ROOT, "%.0e", error.applyAsDouble(x)),
        timing.allocatedBytes() / 1e6,
        timing.answer().remark);
  }

  /**
   * Starts a problem whose error is ‖A(X − X*)‖ / ‖B‖, with X* from a direct solve at tolerance 0.
   */
  void begin(String name, LocalMatrix a, DMatrixRMaj b, Problem stated) {
    DMatrixRMaj best = Solver.builder().direct().tolerance(0).build().solve(stated).coefficients();
    begin(
        name,
        x -> {
          DMatrixRMaj difference =
              CommonOps_DDRM.subtract(DMatrixRMaj.wrap(best.numRows, best.numCols, x), best, null);
          double norm = 0;
          for (int c = 0; c < best.numCols; c++) {
            norm =
                Math.hypot(
                    norm,
                    Vectors.norm(
                        a.multiply(CommonOps_DDRM.extractColumn(difference, c, null).data)));
          }
          return norm / Vectors.norm(b.data);
        });
  }

  /** Times the automatic choice, then the manual ones that it must keep up with. */
  void timeHessketch(Supplier<Problem> stated, int nonzeros, int... rowsPerColumn) {
    TimedTask automatic = TimedTask.of(Solver.builder(), stated);
    // The first task would otherwise pay for compiling what all of them use.
    for (long end = System.nanoTime() + 2_000_000_000L;
        wants("Hessketch") && System.nanoTime() < end; ) {
      automatic.run();
    }
    time("Hessketch", automatic);
    time("manual: direct", TimedTask.of(Solver.builder().direct(), stated));
    for (int s = 1; s <= nonzeros; s++) {
      for (int multiple : rowsPerColumn) {
        RandomSketch sketch =
            (s == 1 ? RandomSketch.countSketch() : RandomSketch.sjlt(s))
                .withRows(SketchSize.perColumn(multiple));
        time(
            "manual: s = " + s + ", m = " + multiple + "d",
            TimedTask.of(Solver.builder().sketch(sketch), stated));
      }
    }
  }

  static String label(String kind, LocalMatrix a, double condition) {
    return label(kind, a.rowCount(), a.columns(), condition);
  }

  static String label(String kind, int rows, int columns, double condition) {
    return String.format(
        Locale.ROOT, "%s %d x %d, 1e%.0f", kind, rows, columns, Math.log10(condition));
  }
}
