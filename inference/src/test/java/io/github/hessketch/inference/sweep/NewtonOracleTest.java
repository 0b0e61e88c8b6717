package io.github.hessketch.inference.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.hessketch.inference.sweep.ExactLoss.Formula;
import io.github.hessketch.inference.sweep.Restrictions.Region;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;

/** Checks the oracle itself, from a start of 0, on problems with known answers. */
class NewtonOracleTest {
  private static final double[][] IDENTITY = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

  private static HardProblem problem(Formula formula, double[][] a, double... b) {
    HardProblem problem = new HardProblem(0);
    problem.loss = new ExactLoss(formula, 1);
    problem.a = a;
    problem.b = new double[][] {b};
    problem.restrictions = new Restrictions(a[0].length);
    return problem;
  }

  private static double[][] column(double... entries) {
    return Arrays.stream(entries).mapToObj(entry -> new double[] {entry}).toArray(double[][]::new);
  }

  private static Truth truth(HardProblem problem) {
    return new Truth(
        problem, new Balance(problem), new double[problem.b.length][problem.unknowns()]);
  }

  private static double[] minimiser(HardProblem problem) {
    return Reals.toDoubles(truth(problem).minimisers.get(0).x);
  }

  private static double[] projection(Region region, double radius, double l1, double lower) {
    HardProblem problem = problem(Formula.SQUARED, IDENTITY, 3, -4, 0.5);
    problem.restrictions.region = region;
    problem.restrictions.radius = radius;
    problem.restrictions.l1 = l1;
    Arrays.fill(problem.restrictions.lower, lower);
    return minimiser(problem);
  }

  private static RaySearch rays(HardProblem problem) {
    return new RaySearch(problem, new Balance(problem));
  }

  @Test
  void arithmeticKeepsItsDigits() {
    Real x = Real.of(-37.25, 200);
    assertThat(x.exp().toDouble()).isCloseTo(Math.exp(-37.25), withinPercentage(1e-13));
    assertThat(x.exp().times(x.negate().exp()).minus(Real.ONE).toDouble())
        .isCloseTo(0, within(1e-197));
    assertThat(x.abs().sqrt().squared().plus(x).toDouble()).isCloseTo(0, within(1e-197));
  }

  @Test
  void projectsOntoEachSet() {
    double none = Double.POSITIVE_INFINITY;
    assertThat(projection(Region.EVERYWHERE, none, 1, -none)).containsExactly(2, -3, 0);
    assertThat(projection(Region.BOUNDS, none, 1, 0.25)).containsExactly(2, 0.25, 0.25);
    assertThat(projection(Region.L1_BALL, 2, 0, -none)).containsExactly(0.5, -1.5, 0);
    assertThat(projection(Region.SIMPLEX, 1, 0, 0)).containsExactly(1, 0, 0);
    assertThat(projection(Region.OWN_BALL, Math.sqrt(25.25) / 2, 0, -none))
        .containsExactly(new double[] {1.5, -2, 0.25}, within(1e-15));
  }

  @Test
  void fitsAConstantUnderEachLoss() {
    double[][] ones = column(1, 1, 1, 1);
    assertThat(minimiser(problem(Formula.LOGISTIC, ones, 1, 1, 0.5, 0.5))[0])
        .isCloseTo(Math.log(3), within(1e-15));
    assertThat(minimiser(problem(Formula.POISSON, ones, 0, 0, 1e15, 3e15))[0])
        .isCloseTo(Math.log(1e15), within(1e-14));
    assertThat(minimiser(problem(Formula.GAMMA, ones, 1, 2, 3, 6))[0])
        .isCloseTo(Math.log(3), within(1e-15));
    assertThat(minimiser(problem(Formula.HUBER, ones, 6.5, 7, 7.5, 1e6))).containsExactly(22.0 / 3);
    assertThat(minimiser(problem(Formula.PSEUDO_HUBER, ones, 1, 4, 6, 9))).containsExactly(5);
  }

  @Test
  void seesPastAFillValue() {
    HardProblem problem =
        problem(Formula.LOGISTIC, column(3, 4, 5, 6, 7, 8, 9.96921e36), 1, 1, 0, 1, 0, 0, 0);
    problem.intercept = true;
    assertThat(minimiser(problem)[0]).isCloseTo(-1.214, within(1e-3));
  }

  @Test
  void followsSeparableDataToTheEdgeOfABall() {
    HardProblem problem = problem(Formula.LOGISTIC, new double[][] {{1, 2}, {2, 1}}, 1, 1);
    assertThat(rays(problem).hasRay()).isTrue();
    problem.restrictions.region = Region.L1_BALL;
    problem.restrictions.radius = 100;
    assertThat(rays(problem).hasRay()).isFalse();
    assertThat(minimiser(problem)).containsExactly(50, 50);
  }

  @Test
  void tellsARayFromANearRayAndFromNone() {
    for (double overlap : new double[] {0, 1e-15, 1e-11}) {
      double[][] a = {{1, 1}, {1, 1 + overlap}, {1, 0}, {1, 2}};
      RaySearch rays = rays(problem(Formula.LOGISTIC, a, 1, 0, 0, 1));
      assertThat(rays.hasRay()).isEqualTo(overlap == 0);
      assertThat(rays.hasNearRay()).isEqualTo(overlap < 1e-13);
    }
  }

  @Test
  void declinesWhatHasNoOneAnswer() {
    assertThatThrownBy(() -> truth(problem(Formula.HUBER, column(1, 1), -5, 5)))
        .isInstanceOf(Undecided.class);
    HardProblem grey = problem(Formula.SQUARED, new double[][] {{1, 1}, {1, 1 + 1e-13}}, 0, 1);
    assertThatThrownBy(() -> new Balance(grey).clearRank(grey)).isInstanceOf(Undecided.class);
  }

  @Test
  void measuresTheErrorAndTheExcess() {
    Truth truth = truth(problem(Formula.POISSON, column(1, 1), 1, 1));
    for (double x : new double[] {1e-6, 0.5, -3}) {
      Truth.Miss miss = truth.miss(new double[][] {{x}});
      double excess = 2 * (Math.expm1(x) - x);
      assertThat(miss.error()).isCloseTo(Math.abs(x), withinPercentage(1e-9));
      assertThat(miss.excess()).isBetween(0.99 * excess, excess);
    }
  }

  /** X is optimal in a nuclear ball exactly when it is on the edge and G·X = −radius ‖G‖₂. */
  @Test
  void aPlantedOptimumHasNoDualityGap() {
    for (int seed = 0; seed < 8; seed++) {
      Dice dice = new Dice(seed);
      double[][] a = new double[9][];
      Arrays.setAll(a, i -> Dice.vector(4, j -> dice.gaussian()));
      HardProblem problem = problem(Formula.SQUARED, a);
      problem.b = new double[3][];
      Arrays.setAll(problem.b, c -> Dice.vector(9, i -> dice.gaussian()));
      problem.restrictions.region = Region.NUCLEAR_BALL;
      problem.restrictions.ridge = seed % 2;
      problem.planted = new PlantedOptimum(problem, 2, dice);
      var points = truth(problem).minimisers;
      var x =
          new DMatrixRMaj(points.stream().map(p -> Reals.toDoubles(p.x)).toArray(double[][]::new));
      var g =
          new DMatrixRMaj(
              points.stream().map(p -> Reals.toDoubles(p.gradient)).toArray(double[][]::new));
      double product =
          points.stream().mapToDouble(p -> Reals.dot(p.gradient, p.x).toDouble()).sum();
      double radius = problem.restrictions.radius;
      assertThat(Arrays.stream(SingularOps_DDRM.singularValues(x)).sum())
          .isCloseTo(radius, within(1e-13));
      assertThat(product).isCloseTo(-radius * NormOps_DDRM.inducedP2(g), within(1e-13));
    }
  }
}
