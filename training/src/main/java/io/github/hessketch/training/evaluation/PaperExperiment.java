package io.github.hessketch.training.evaluation;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.PaperData;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.evaluation.internal.Baselines;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The data sets of Li, Lin and Woodruff's "Learning-Augmented Sketches for Hessians", each with the
 * settings and the results that the paper states. A {@link Reproducer} runs them.
 */
public enum PaperExperiment {
  /** LASSO and fast regression on electricity loads: UCI's file, or any panel. */
  ELECTRIC(320, 80, 7, 15),
  /** LASSO on greenhouse gas concentrations: a folder with a file for each site. */
  GHG(400, 100, 10, 30),
  /** Nuclear-norm regression on gas sensors in a wind tunnel: a folder with a file per trial. */
  TUNNEL(144, 36, 6, 10);

  static final int BATCH_SIZE = 20;
  static final int STEPS = 1000;
  static final int TRIALS = 5;
  static final int TRIALS_WITH_LEARNED_VALUES = 3;
  static final double HEAVY_SHARE = 0.3;
  static final double TEST_SHARE = 0.2;

  /** A method's rate as a share of the baseline's, as the paper reports it at m = multiple · d. */
  private record Claim(int multiple, Method method, double ratio) {}

  final int trainingProblems;
  final int testProblems;
  final int iterations;
  final int radius;

  PaperExperiment(int trainingProblems, int testProblems, int iterations, int radius) {
    this.trainingProblems = trainingProblems;
    this.testProblems = testProblems;
    this.iterations = iterations;
    this.radius = radius;
  }

  static List<RandomSketch> randomSketches() {
    return List.of(
        RandomSketch.gaussian(),
        RandomSketch.countSketch(),
        RandomSketch.sjlt(Baselines.SJLT_NONZEROS));
  }

  Family read(Path path) {
    return switch (this) {
      case ELECTRIC -> PaperData.electric(path);
      case GHG -> PaperData.ghg(path);
      case TUNNEL -> PaperData.tunnel(path);
    };
  }

  /** The rows of each matrix in the published data. */
  int rows() {
    return switch (this) {
      case ELECTRIC -> 370;
      case GHG -> 327;
      case TUNNEL -> 13530;
    };
  }

  String task() {
    return this == TUNNEL ? "nuclear norm" : "LASSO";
  }

  Problem constrain(Problem problem) {
    return this == TUNNEL ? problem.inNuclearBall(radius) : problem.inL1Ball(radius);
  }

  List<SketchSize> sizes() {
    IntStream multiples = this == TUNNEL ? IntStream.of(7, 10) : IntStream.of(6, 8, 10);
    return multiples.mapToObj(SketchSize::perColumn).toList();
  }

  List<Method> methods() {
    return switch (this) {
      case ELECTRIC -> List.of(Method.VALUES, Method.HEAVY, Method.HEAVY_VALUES);
      case GHG -> List.of(Method.VALUES, Method.HEAVY_BY_NORM);
      case TUNNEL -> List.of(Method.VALUES);
    };
  }

  /** The paper gives none for Tunnel. */
  OptionalDouble learningRate() {
    return switch (this) {
      case ELECTRIC -> OptionalDouble.of(0.1);
      case GHG -> OptionalDouble.of(10);
      case TUNNEL -> OptionalDouble.empty();
    };
  }

  /** What the paper's ratios divide by. For Tunnel it does not say which random sketch. */
  String baseline() {
    return this == ELECTRIC ? "sjlt" : "countsketch";
  }

  OptionalDouble claim(Method method, int sketchRows, int columns) {
    List<Claim> claims =
        switch (this) {
          case ELECTRIC ->
              List.of(
                  new Claim(6, Method.HEAVY_VALUES, 0.211),
                  new Claim(10, Method.HEAVY_VALUES, 0.154));
          case GHG ->
              List.of(
                  new Claim(6, Method.VALUES, 0.56),
                  new Claim(6, Method.HEAVY_BY_NORM, 0.869),
                  new Claim(10, Method.VALUES, 0.637),
                  new Claim(10, Method.HEAVY_BY_NORM, 0.821));
          case TUNNEL ->
              List.of(new Claim(7, Method.VALUES, 0.48), new Claim(10, Method.VALUES, 0.29));
        };
    return claims.stream()
        .filter(claim -> claim.method() == method && claim.multiple() * columns == sketchRows)
        .mapToDouble(Claim::ratio)
        .findFirst();
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
