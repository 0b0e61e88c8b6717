package io.github.hessketch.training.evaluation.internal.paper;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.PaperData;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.evaluation.PaperExperiment;
import io.github.hessketch.training.evaluation.internal.Baselines;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * What the paper states for one data set.
 *
 * @param iterations the k of the rate
 * @param baseline what the paper's ratios divide by; for Tunnel it does not say which random sketch
 */
public record PaperSetup(
    DataSet data,
    Ball ball,
    int iterations,
    Sketches sketches,
    String baseline,
    List<Claim> claims) {
  static final int BATCH_SIZE = 20;
  static final int STEPS = 1000;
  static final int TRIALS = 5;
  static final int TRIALS_WITH_LEARNED_VALUES = 3;
  static final double HEAVY_SHARE = 0.3;
  static final double TEST_SHARE = 0.2;
  static final List<RandomSketch> RANDOM_SKETCHES =
      List.of(
          RandomSketch.gaussian(),
          RandomSketch.countSketch(),
          RandomSketch.sjlt(Baselines.SJLT_NONZEROS));

  /** How the published files are read, and the rows and problems that the paper takes from them. */
  public record DataSet(
      Function<Path, Family> reader, int rows, int trainingProblems, int testProblems) {}

  /** The constraint: a ball in the nuclear norm or in the l1 norm. */
  record Ball(boolean nuclear, int radius) {
    String task() {
      return nuclear ? "nuclear norm" : "LASSO";
    }

    Problem constrain(Problem problem) {
      return nuclear ? problem.inNuclearBall(radius) : problem.inL1Ball(radius);
    }
  }

  /** The sketches' sizes as multiples of d, their methods, and SGD's rate if it is stated. */
  record Sketches(List<Integer> multiples, List<Method> methods, OptionalDouble learningRate) {}

  /** A method's rate as a share of the baseline's, as the paper reports it at m = multiple · d. */
  record Claim(int multiple, Method method, double ratio) {}

  private static final PaperSetup ELECTRIC =
      new PaperSetup(
          new DataSet(PaperData::electric, 370, 320, 80),
          new Ball(false, 15),
          7,
          new Sketches(
              List.of(6, 8, 10),
              List.of(Method.VALUES, Method.HEAVY, Method.HEAVY_VALUES),
              OptionalDouble.of(0.1)),
          "sjlt",
          List.of(
              new Claim(6, Method.HEAVY_VALUES, 0.211), new Claim(10, Method.HEAVY_VALUES, 0.154)));

  private static final PaperSetup GHG =
      new PaperSetup(
          new DataSet(PaperData::ghg, 327, 400, 100),
          new Ball(false, 30),
          10,
          new Sketches(
              List.of(6, 8, 10),
              List.of(Method.VALUES, Method.HEAVY_BY_NORM),
              OptionalDouble.of(10)),
          "countsketch",
          List.of(
              new Claim(6, Method.VALUES, 0.56),
              new Claim(6, Method.HEAVY_BY_NORM, 0.869),
              new Claim(10, Method.VALUES, 0.637),
              new Claim(10, Method.HEAVY_BY_NORM, 0.821)));

  private static final PaperSetup TUNNEL =
      new PaperSetup(
          new DataSet(PaperData::tunnel, 13530, 144, 36),
          new Ball(true, 10),
          6,
          new Sketches(List.of(7, 10), List.of(Method.VALUES), OptionalDouble.empty()),
          "countsketch",
          List.of(new Claim(7, Method.VALUES, 0.48), new Claim(10, Method.VALUES, 0.29)));

  public static PaperSetup of(PaperExperiment experiment) {
    return switch (experiment) {
      case ELECTRIC -> ELECTRIC;
      case GHG -> GHG;
      case TUNNEL -> TUNNEL;
    };
  }

  OptionalDouble claim(Method method, int sketchRows, int columns) {
    return claims.stream()
        .filter(claim -> claim.method() == method && claim.multiple() * columns == sketchRows)
        .mapToDouble(Claim::ratio)
        .findFirst();
  }
}
