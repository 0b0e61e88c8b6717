package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.RowScales;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.models.internal.Embedding;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What training costs, and whether it saves seconds, on seeded synthetic families. */
final class LearningSuite {
  private static final int PAST = 10;
  private static final int UNSEEN = 3;
  private static final int REPEATS = 3;
  private static final int FINALISTS = 3;

  private LearningSuite() {}

  /** Times 1000 gradient steps of 20 x 370 x 9, with the factoring and validation around them. */
  static void steps() {
    Family family = Family.panel(Synthetic.loadPanel(370, 420, 1), 9);
    SketchTrainer trainer = SketchTrainer.builder().method(Method.HEAVY_VALUES).build();
    print("heavy+values, 1000 steps of 20 x 370 x 9, engine loaded on %s", trainer.device());
    for (int run = 1; run <= REPEATS; run++) {
      print("run %d: %.2f s", run, trainer.train(family).seconds());
    }
  }

  /** Trains with auto on problems of 100,000 x 500, and races the sketch on later ones. */
  static void run(RowScales scales) {
    Family family = Synthetic.denseFamily(PAST + 1 + UNSEEN, 100_000, 500, scales, 1);
    TrainingResult result = train(family.range(0, PAST));
    print("%s, row scales %s%n%s", family, scales, result);
    race(family.range(PAST, family.size()), result);
  }

  /** Goes through a 4 GB file, so that generating the matrices is not timed. */
  private static TrainingResult train(Family past) {
    try {
      Path stack = Files.createTempFile("hessketch-family", ".npy");
      stack.toFile().deleteOnExit();
      MatrixFiles.write(stack, past);
      return SketchTrainer.builder().build().train(Family.read(stack));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first problem picks the fastest random sketches; the others are timed. */
  private static void race(Family problems, TrainingResult learned) {
    UnseenProblem previous = new UnseenProblem(problems, 0);
    Map<String, Solver> solvers = new LinkedHashMap<>();
    solvers.put("learned", Solver.builder().sketch(learned.sketch()).build());
    solvers.put("direct", Solver.builder().direct().build());
    solvers.values().forEach(previous::time); // warms the JVM
    List<String> finalists = addFastestRandom(previous, solvers);
    Map<String, List<TimedSolve>> timings = new LinkedHashMap<>();
    for (int i = 1; i < problems.size(); i++) {
      Solver reusing =
          Solver.builder().sketch(previous.factor()).guard(Guard.OFF).maxIterations(30).build();
      solvers.put("previous R", reusing);
      UnseenProblem current = new UnseenProblem(problems, i);
      for (int repeat = 0; repeat < REPEATS; repeat++) {
        solvers.forEach(
            (name, solver) ->
                timings.computeIfAbsent(name, key -> new ArrayList<>()).add(current.time(solver)));
      }
      previous = current;
    }
    Map<String, Double> seconds = new LinkedHashMap<>();
    timings.forEach((name, all) -> seconds.put(name, report(name, all)));
    double random = finalists.stream().mapToDouble(seconds::get).min().orElseThrow();
    compare(learned, seconds, "the best random sketch", random);
    compare(learned, seconds, "direct", Objects.requireNonNull(seconds.get("direct")));
  }

  private static List<String> addFastestRandom(
      UnseenProblem instance, Map<String, Solver> solvers) {
    Map<String, RandomSketch> kinds = new LinkedHashMap<>();
    kinds.put("countsketch", RandomSketch.countSketch());
    List.of(2, 4, 8)
        .forEach(nonzeros -> kinds.put("sjlt " + nonzeros, RandomSketch.sjlt(nonzeros)));
    kinds.put("leverage", RandomSketch.leverage());
    record Entrant(String name, Solver solver, TimedSolve timing) {}
    List<Entrant> entries = new ArrayList<>();
    kinds.forEach(
        (kind, sketch) -> {
          for (int multiple : List.of(6, 12, 24, 48, 96)) {
            Solver solver =
                Solver.builder().sketch(sketch.withRows(SketchSize.perColumn(multiple))).build();
            Entrant entry =
                new Entrant(kind + ", m = " + multiple + "d", solver, instance.time(solver));
            report("  trying " + entry.name(), List.of(entry.timing()));
            // One that fell back has timed another method.
            if (entry.timing().solution().warnings().isEmpty()) {
              entries.add(entry);
            }
          }
        });
    entries.sort(Comparator.comparingDouble(entry -> entry.timing().seconds()));
    List<Entrant> fastest = entries.subList(0, FINALISTS);
    fastest.forEach(entry -> solvers.put(entry.name(), entry.solver()));
    return fastest.stream().map(Entrant::name).toList();
  }

  /** Prints the median run with the largest error of all, and returns its time. */
  private static double report(String name, List<TimedSolve> timings) {
    List<TimedSolve> sorted =
        timings.stream().sorted(Comparator.comparingDouble(TimedSolve::seconds)).toList();
    TimedSolve median = sorted.get(sorted.size() / 2);
    print(
        "%-32s %6.3f s  %3d passes  error %.0e  sketch %s%s",
        name,
        median.seconds(),
        median.solution().passes(),
        timings.stream().mapToDouble(TimedSolve::error).max().orElseThrow(),
        median.solution().sketch(),
        median.solution().status() == Status.CONVERGED ? "" : ", " + median.solution().status());
    return median.seconds();
  }

  private static void compare(
      TrainingResult learned, Map<String, Double> seconds, String rival, double rivalSeconds) {
    double ours = Objects.requireNonNull(seconds.get("learned"));
    double training = learned.seconds();
    print(
        "against %s: %.2fx as fast; %.0f s of training is repaid %s",
        rival,
        rivalSeconds / ours,
        training,
        ours < rivalSeconds
            ? "in " + Math.round(training / (rivalSeconds - ours)) + " solves"
            : "never");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  private record TimedSolve(double seconds, Solution solution, double error) {}

  /** A problem in memory, with its solution to the last digit. */
  private static final class UnseenProblem {
    private final LocalMatrix a;
    private final double[] b;
    private final double[] best;

    UnseenProblem(Family family, int index) {
      a = family.matrix(index);
      b = family.targets(index).data;
      best = Solver.builder().direct().tolerance(0).build().solve(Problem.leastSquares(a, b)).x();
    }

    TimedSolve time(Solver solver) {
      long start = System.nanoTime();
      Solution solution = solver.solve(Problem.leastSquares(a, b));
      double seconds = (System.nanoTime() - start) / 1e9;
      double[] difference = solution.x().clone();
      Vectors.axpy(-1, best, difference);
      return new TimedSolve(
          seconds, solution, Vectors.norm(a.multiply(difference)) / Vectors.norm(b));
    }

    /** The next problem gets this exact factor for nothing. */
    Sketch factor() {
      DMatrixRMaj gram = GramPass.of(a.source(), Threads.available());
      return new FixedFactor(Objects.requireNonNull(Factorisations.forWork(1e9).cholesky(gram)));
    }
  }

  /** A stand-in for a sketch that gives the same R, whatever the matrix, and reads nothing. */
  private record FixedFactor(DMatrixRMaj r) implements Sketch, Embedding {
    @Override
    public double stretch() {
      return 2;
    }

    @Override
    public String name() {
      return "previous R";
    }

    @Override
    public Embedding embedding(long rows, int columns, int round) {
      return this;
    }

    @Override
    public int rows() {
      return r.numRows;
    }

    @Override
    public DMatrixRMaj apply(RowSource source, int threads) {
      return CommonOps_DDRM.concatColumnsMulti(r, new DMatrixRMaj(r.numRows, source.outputs()));
    }

    @Override
    public int passes() {
      return 0;
    }

    @Override
    public int workPerEntry() {
      return 0;
    }
  }
}
