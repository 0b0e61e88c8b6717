package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.TimedTask;
import io.github.hessketch.benchmarks.Workspace;
import io.github.hessketch.data.Family;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.RowScales;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.SolverSession;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What learning costs, and what it saves beside every other way to solve. */
public final class LearningSuite {
  private static final double RIDGE = 1e-3;

  /** The synthetic families have as many problems as the diamonds', and about their shape. */
  private static final int PROBLEMS = 5;

  private static final int ROWS = 50_000;
  private static final int COLUMNS = 1000;

  private LearningSuite() {}

  /** Times 1000 gradient steps of 20 x 370 x 9, with the factoring and validation around them. */
  public static void steps() {
    Family family = Family.panel(Synthetic.loadPanel(370, 420, 1), 9);
    SketchTrainer trainer = SketchTrainer.builder().method(Method.HEAVY_VALUES).build();
    print("heavy+values, 1000 steps of 20 x 370 x 9, engine loaded on %s", trainer.device());
    for (int run = 1; run <= 3; run++) {
      print("run %d: %.2f s", run, trainer.train(family).seconds());
    }
  }

  /** Runs the rows whose names start with a match of the pattern. */
  public static void run(String pattern) {
    Map<String, Runnable> rows = new LinkedHashMap<>();
    try (Workspace workspace = new Workspace()) {
      rows.put("diamonds", () -> race(inMemory(real("search", workspace))));
      rows.put("lasting", () -> race(synthetic(RowScales.HEAVY_TAILED, false)));
      rows.put("changing", () -> race(synthetic(RowScales.HEAVY_TAILED, true)));
      rows.put("uniform", () -> race(synthetic(RowScales.UNIFORM, false)));

      rows.put("drift-cells", () -> drift(real("cell_windows", workspace)));
      rows.put("drift-names", () -> drift(real("name_windows", workspace)));
      rows.keySet().removeIf(name -> !Pattern.compile(pattern).matcher(name).lookingAt());
      rows.forEach(
          (name, row) -> {
            print("%n%s", name);
            try {
              row.run();
            } catch (Workspace.ProcessFailure failure) {
              print("not run: %s", failure.getMessage());
            }
          });
    }
  }

  /** Returns a stack of {@code real_data.py}, whose one b belongs to its last matrix at least. */
  private static Family real(String name, Workspace workspace) {
    Workspace.run(workspace.python("real_data.py", List.of(workspace.folder, name)));
    LocalMatrix b = MatrixFiles.read(workspace.folder.resolve(name + "_b.npy")).matrix();
    return Family.read(workspace.folder.resolve(name + "_a.npy")).withTargets(i -> b.toEjml());
  }

  /** A family's seed fixes its rows' scales, so a seed for each problem makes them change. */
  private static Family synthetic(RowScales scales, boolean changing) {
    IntFunction<Family> source =
        i -> Synthetic.denseFamily(PROBLEMS, ROWS, COLUMNS, scales, changing ? i : 0);
    return inMemory(
        Family.of(PROBLEMS, ROWS, COLUMNS, i -> source.apply(i).matrix(i))
            .withTargets(i -> source.apply(i).targets(i)));
  }

  private static Family inMemory(Family family) {
    return Family.of(
            IntStream.range(0, family.size())
                .mapToObj(i -> LocalMatrix.of(family.matrix(i).toEjml()))
                .toList())
        .withTargets(family::targets);
  }

  private static Family past(Family family) {
    return family.range(0, family.size() - 1);
  }

  private static Problem ridge(Family family, int index) {
    return Problem.leastSquares(family.matrix(index), family.targets(index))
        .withIntercept()
        .withRidge(RIDGE);
  }

  /** Learns from all problems but the last, and from the first alone; solves the last. */
  private static void race(Family family) {
    TrainingResult trained = SketchTrainer.builder().ridge(RIDGE).build().train(past(family));
    print("%s", trained);
    SolverSession session = Solver.create().session();
    session.solve(ridge(family, 0));
    long start = System.nanoTime();
    LearnedSketch saved = session.learnSketch();
    double savingSeconds = (System.nanoTime() - start) / 1e9;

    Map<String, Solver.Builder> ways = new LinkedHashMap<>();
    ways.put("trained", Solver.builder().sketch(trained.sketch()));
    ways.put("saved, m = " + saved.sketchRows(), Solver.builder().sketch(saved));
    ways.putAll(rivals());
    Problem problem = ridge(family, family.size() - 1);
    List<Turns.Best> times =
        Turns.time(ways.values().stream().map(way -> TimedTask.of(way, () -> problem)).toList());
    List<String> names = new ArrayList<>(ways.keySet());
    for (int k = 0; k < names.size(); k++) {
      print("%-28s %.3f s  %s", names.get(k), times.get(k).seconds(), times.get(k).answer().remark);
    }
    double rival =
        times.stream().skip(2).min(Comparator.comparingDouble(Turns.Best::seconds)).get().seconds();
    compare("trained", trained.seconds(), times.get(0).seconds(), rival);
    compare("saved", savingSeconds, times.get(1).seconds(), rival);
  }

  private static Map<String, Solver.Builder> rivals() {
    Map<String, Solver.Builder> ways = new LinkedHashMap<>();
    ways.put("own choice", Solver.builder());
    ways.put("direct", Solver.builder().direct());
    for (int multiple : new int[] {8, 12, 16}) {
      Sketch sjlt = RandomSketch.sjlt(2).withRows(SketchSize.perColumn(multiple));
      ways.put("s = 2, m = " + multiple + "d", Solver.builder().sketch(sjlt));
    }
    RandomSketch plain = RandomSketch.countSketch().withRows(SketchSize.perColumn(8));
    ways.put("s = 1, m = 8d", Solver.builder().sketch(plain));
    ways.put(
        "s = 1, m = 8d, keeping 2d",
        Solver.builder().sketch(plain.withKeptRows(SketchSize.perColumn(2))));
    return ways;
  }

  private static void compare(String name, double cost, double seconds, double rival) {
    print(
        "%s: %.2fx as fast as the fastest other way; its %.2f s are %s",
        name,
        rival / seconds,
        cost,
        seconds < rival
            ? "repaid in " + (long) Math.ceil(cost / (rival - seconds)) + " solves"
            : "never repaid");
  }

  /** Counts iterations with sketches of 24d rows in all. */
  private static void drift(Family family) {
    SketchSize buckets = SketchSize.perColumn(8);
    SketchSize kept = SketchSize.perColumn(16);
    Map<String, Sketch> sketches = new LinkedHashMap<>();
    sketches.put(
        "learned, 8d and 16d kept",
        SketchTrainer.builder()
            .sketchRows(buckets)
            .keptRows(kept)
            .build()
            .train(past(family))
            .sketch());
    sketches.put(
        "s = 1, 8d and 16d kept", RandomSketch.countSketch().withRows(buckets).withKeptRows(kept));
    sketches.put("s = 2, 24d", RandomSketch.sjlt(2).withRows(SketchSize.perColumn(24)));
    int last = family.size() - 1;
    Problem problem = Problem.leastSquares(family.matrix(last), family.targets(last));
    sketches.forEach(
        (name, sketch) ->
            print(
                "%-28s %d iterations",
                name, Solver.builder().sketch(sketch).build().solve(problem).iterations()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, @Nullable Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
