package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.TimedTask;
import io.github.hessketch.benchmarks.Workspace;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Least squares beside itself: what an option, the solver's own choice or a plain JVM costs. */
final class OwnDuels {
  private final Workspace workspace;

  OwnDuels(Workspace workspace) {
    this.workspace = workspace;
  }

  Duel intercept() {
    return overhead(Problem::withIntercept);
  }

  Duel weights() {
    double[] weights = new SplittableRandom(1).doubles(fashion().b.length, 0.5, 1.5).toArray();
    return overhead(problem -> problem.withWeights(weights));
  }

  private Duel overhead(UnaryOperator<Problem> option) {
    RealProblem data = fashion();
    Problem plain = Problem.leastSquares(data.a, data.b);
    Problem changed = option.apply(plain);
    List<Turns.Best> times =
        Turns.time(
            List.of(
                TimedTask.of(sketched(1, 12), () -> changed),
                TimedTask.of(sketched(1, 12), () -> plain)));
    Turns.Best without = times.get(1);
    return new Duel(times.get(0), "Without: " + without.answer().remark, without.seconds());
  }

  Duel choice(String name, double ridge) {
    Problem problem =
        RealProblem.named(name, workspace).withIntercept(Loss.SQUARED).withRidge(ridge);
    List<String> titles = new ArrayList<>(List.of("own choice", "direct"));
    List<Solver.Builder> ways =
        new ArrayList<>(List.of(Solver.builder(), Solver.builder().direct()));
    for (int nonzeros : new int[] {1, 2}) {
      for (int rowsPerColumn : new int[] {12, 16}) {
        titles.add("s = " + nonzeros + ", m = " + rowsPerColumn + "d");
        ways.add(sketched(nonzeros, rowsPerColumn));
      }
    }
    List<Turns.Best> times =
        Turns.time(ways.stream().map(way -> TimedTask.of(way, () -> problem)).toList());
    int best =
        IntStream.range(1, ways.size())
            .boxed()
            .min(Comparator.comparingDouble(k -> times.get(k).seconds()))
            .orElseThrow();
    return new Duel(times.get(0), "Best named: " + titles.get(best), times.get(best).seconds());
  }

  /** The library as it is embedded: in a JVM with neither the Vector API nor OpenBLAS. */
  Duel withoutFlags() {
    RealProblem data = fashion();
    String pureJava =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !new File(entry).getName().matches("(openblas|javacpp)-.*"))
            .collect(Collectors.joining(File.pathSeparator));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String[] printed =
        Workspace.run(
                List.of(java, "-cp", pureJava, OwnDuels.class.getName(), data.aFile, data.bFile),
                "GLIBC_TUNABLES")
            .split(" ", 2);
    Turns.Best plain =
        new Turns.Best(
            Double.parseDouble(printed[0]), new TimedTask.Answer(new double[0], printed[1]));
    return new Duel(plain, "With the flags", ownChoice(data).seconds());
  }

  /** Is that other JVM. Takes the files of A and b, and prints the seconds and the way. */
  public static void main(String[] args) {
    Turns.Best best = ownChoice(new RealProblem(Path.of(args[0]), Path.of(args[1])));
    System.out.println(best.seconds() + " " + best.answer().remark);
  }

  private static Turns.Best ownChoice(RealProblem data) {
    return Turns.time(TimedTask.of(Solver.builder(), () -> data.withIntercept(Loss.SQUARED)));
  }

  private RealProblem fashion() {
    return RealProblem.named("fashion", workspace);
  }

  private static Solver.Builder sketched(int nonzeros, int rowsPerColumn) {
    RandomSketch sketch = nonzeros == 1 ? RandomSketch.countSketch() : RandomSketch.sjlt(nonzeros);
    return Solver.builder().sketch(sketch.withRows(SketchSize.perColumn(rowsPerColumn)));
  }
}
