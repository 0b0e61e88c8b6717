package io.github.hessketch.benchmarks.real;

import io.github.hessketch.benchmarks.TimedTask;
import io.github.hessketch.benchmarks.Workspace;
import io.github.hessketch.inference.CrossValidation;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.PenaltyTuner;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Hessketch beside NumPy, SciPy and scikit-learn. */
final class PeerDuels {
  private static final Map<String, String> TITLES =
      Map.of(
          "newton-cholesky", "`newton-cholesky`",
          "poisson", "`newton-cholesky`",
          "newton-cg", "`newton-cg`",
          "liblinear", "`liblinear`",
          "lasso", "`Lasso`",
          "lasso-gram", "`Lasso` on the Gram matrix",
          "nnls", "`Lasso`, positive, on the Gram matrix");

  /** Too small to move the solution of NNLS, and enough for the peer's gap to close. */
  private static final double TOKEN_PENALTY = 1e-3;

  private final Workspace workspace;

  PeerDuels(Workspace workspace) {
    this.workspace = workspace;
  }

  /** One of the two penalties is 0. */
  Duel fit(String name, Loss loss, double ridge, double l1, String peer) {
    RealProblem data = RealProblem.named(name, workspace);
    Problem smooth = data.withIntercept(loss).withRidge(ridge);
    Problem problem = l1 > 0 ? smooth.withL1Penalty(l1) : smooth;
    return duel(new Yardstick(data, loss, ridge, l1), problem, peer, ridge + l1);
  }

  Duel nonnegative() {
    RealProblem data = RealProblem.named("active", workspace);
    Problem problem = data.withIntercept(Loss.SQUARED).nonnegative();
    return duel(new Yardstick(data, Loss.SQUARED, 0, 0), problem, "nnls", TOKEN_PENALTY);
  }

  private Duel duel(Yardstick yardstick, Problem problem, String peer, double penalty) {
    Turns.Best ours = Turns.time(TimedTask.of(Solver.builder(), () -> problem));
    Solution solution = Solver.create().solve(problem);
    double[] printed = runPeer(yardstick.data(), peer, penalty);
    double theirs = yardstick.at(printed[1], Arrays.copyOfRange(printed, 2, printed.length));
    double excess = yardstick.at(solution.intercepts()[0], solution.x()) - theirs;
    return new Duel(
        ours, Objects.requireNonNull(TITLES.get(peer)), printed[0], excess / Math.abs(theirs));
  }

  /** Evaluates both sides' coefficients by the same few lines, apart from either solver. */
  private record Yardstick(RealProblem data, Loss loss, double ridge, double l1) {
    double at(double intercept, double[] x) {
      double[] terms = data.a.multiply(x);
      Arrays.setAll(terms, i -> term(terms[i] + intercept, data.b[i]));
      return Arrays.stream(terms).sum()
          + ridge / 2 * Vectors.dot(x, x)
          + l1 * Arrays.stream(x).map(Math::abs).sum();
    }

    private double term(double z, double b) {
      return switch (loss) {
        case LOGISTIC -> Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z))) - b * z;
        case POISSON -> Math.exp(z) - b * z;
        case GAMMA -> z + b * Math.exp(-z);
        case SQUARED -> (z - b) * (z - b) / 2;
      };
    }
  }

  /** The peer gets the penalties that we chose to try. */
  Duel crossValidation() {
    RealProblem data = RealProblem.named("fashion", workspace);
    PenaltyTuner tuner = PenaltyTuner.builder().build();
    Turns.Best ours =
        Turns.time(
            () -> {
              CrossValidation found = tuner.chooseL1Penalty(data.withIntercept(Loss.SQUARED));
              double[] grid = found.penalties();
              return new TimedTask.Answer(
                  grid, found.folds() + " folds, " + grid.length + " penalties");
            });
    double[] printed = runPeer(data, "lasso-cv", ours.answer().x);
    // Its folds differ from ours, so the fits are compared at its choice, which it prints last.
    double chosen = printed[printed.length - 1];
    Solution solution =
        Solver.create().solve(data.withIntercept(Loss.SQUARED).withL1Penalty(chosen));
    Yardstick yardstick = new Yardstick(data, Loss.SQUARED, 0, chosen);
    double theirs = yardstick.at(printed[1], Arrays.copyOfRange(printed, 2, printed.length - 1));
    double excess = yardstick.at(solution.intercepts()[0], solution.x()) - theirs;
    return new Duel(ours, "`LassoCV`", printed[0], excess / theirs);
  }

  Duel gram() {
    RealProblem data = RealProblem.named("fashion", workspace);
    Turns.Best ours =
        Turns.time(TimedTask.of(Solver.builder().direct(), () -> data.withIntercept(Loss.SQUARED)));
    return new Duel(ours, "NumPy's A'A alone", runPeer(data, "gram")[0]);
  }

  /** Whole processes. The peer always reads float64 in C order. */
  Duel cold(String name) {
    RealProblem plain = RealProblem.named("fashion", workspace);
    RealProblem data = RealProblem.named(name, workspace);
    Workspace.run(List.of("./hessketch", "--version")); // builds it
    Object x = workspace.folder.resolve("x.npy");
    List<Turns.Best> times =
        Turns.time(
            List.of(
                process(List.of("./hessketch", "solve", data.aFile, data.bFile, "-o", x)),
                process(workspace.python("dgels_peer.py", List.of(plain.aFile, plain.bFile)))));
    return new Duel(times.get(0), "Python with `dgels`", times.get(1).seconds());
  }

  /** Runs as from a user's shell, without the allocator's setting that {@code run} makes. */
  private static TimedTask process(List<Object> command) {
    return () -> {
      Workspace.run(command, "GLIBC_TUNABLES");
      return new TimedTask.Answer(new double[0], "whole process");
    };
  }

  private double[] runPeer(RealProblem data, String peer, double... penalties) {
    List<Object> arguments = new ArrayList<>(List.of(data.aFile, data.bFile, peer));
    Arrays.stream(penalties).forEach(arguments::add);
    String printed = Workspace.run(workspace.python("real_peers.py", arguments));
    return Arrays.stream(printed.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
