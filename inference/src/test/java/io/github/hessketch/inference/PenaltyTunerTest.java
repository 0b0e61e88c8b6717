package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.hessketch.inference.internal.validation.Folds;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The oracle is coordinate descent on each fold's rows, which shares no code with the solver. */
class PenaltyTunerTest {
  private static final int D = 4;
  private static final int FOLDS = 3;

  /** Synthetic rows whose columns have unlike spreads. */
  private static final class Table {
    final double[][] a;
    final double[] b;
    final double[] weights;
    final double[] offsets;

    Table(RowLoss loss, int n) {
      Random random = new Random(n);
      a = new double[n][D];
      b = new double[n];
      weights = random.doubles(n).map(u -> u < 0.1 ? 0 : 2 * u).toArray();
      offsets = random.doubles(n, -0.3, 0.3).toArray();
      for (int i = 0; i < n; i++) {
        Arrays.setAll(a[i], j -> (j + 1) * (0.3 + random.nextGaussian()));
        double mean = loss.mean(0.5 + 0.6 * a[i][0] - 0.2 * a[i][1] + offsets[i]);
        b[i] =
            loss == Loss.LOGISTIC
                ? (random.nextDouble() < mean ? 1 : 0)
                : mean * (0.2 + 1.6 * random.nextDouble());
      }
    }

    Problem problem(RowLoss loss) {
      return Problem.of(loss, LocalMatrix.of(a), b).withWeights(weights).withOffset(offsets);
    }

    double deviation(int j) {
      double total = Arrays.stream(weights).sum();
      double mean =
          IntStream.range(0, b.length).mapToDouble(i -> weights[i] * a[i][j]).sum() / total;
      return Math.sqrt(
          IntStream.range(0, b.length)
                  .mapToDouble(i -> weights[i] * Math.pow(a[i][j] - mean, 2))
                  .sum()
              / total);
    }
  }

  /** The terms of a problem; x ≤ upper. */
  private record Terms(
      boolean intercept, boolean standardized, double l1, double ridge, double upper) {}

  /** Returns the predictions, for all rows, of the fit with these weights. */
  private static double[] descend(Table table, RowLoss loss, Terms terms, double[] weights) {
    double share = Arrays.stream(weights).sum() / Arrays.stream(table.weights).sum();
    double[] z = table.offsets.clone();
    double[] x = new double[D + 1];
    for (int sweep = 0; sweep < 200; sweep++) {
      for (int j = 0; j < (terms.intercept ? D + 1 : D); j++) {
        double unit = j == D ? 0 : terms.standardized ? table.deviation(j) : 1;
        double slope = share * terms.ridge * unit * unit * x[j];
        double curvature = share * terms.ridge * unit * unit;
        for (int i = 0; i < z.length; i++) {
          double entry = j == D ? 1 : table.a[i][j];
          slope += weights[i] * loss.derivative(z[i], table.b[i]) * entry;
          curvature += weights[i] * Math.max(1, loss.curvature(z[i], table.b[i])) * entry * entry;
        }
        double free = x[j] - slope / curvature;
        double shrunk = Math.max(0, Math.abs(free) - share * terms.l1 * unit / curvature);
        double next = j == D ? free : Math.min(terms.upper, Math.copySign(shrunk, free));
        for (int i = 0; i < z.length; i++) {
          z[i] += (next - x[j]) * (j == D ? 1 : table.a[i][j]);
        }
        x[j] = next;
      }
    }
    return z;
  }

  private static double heldOutLoss(Table table, RowLoss loss, Terms terms) {
    return heldOutLoss(table, loss, terms, new Folds.Dealt(FOLDS, 0));
  }

  private static double heldOutLoss(Table table, RowLoss loss, Terms terms, Folds folds) {
    double sum = 0;
    double held = 0;
    for (int fold = 0; fold < folds.tested(); fold++) {
      double[] weights = table.weights.clone();
      for (int i = 0; i < weights.length; i++) {
        weights[i] = folds.of(i) == fold ? 0 : weights[i];
      }
      double[] z = descend(table, loss, terms, weights);
      for (int i = 0; i < z.length; i++) {
        sum += (table.weights[i] - weights[i]) * loss.value(z[i], table.b[i]);
        held += table.weights[i] - weights[i];
      }
    }
    return sum / held;
  }

  /** Under the squared loss, 90 rows are reduced and 18 are not. */
  @ParameterizedTest
  @CsvSource({
    "SQUARED, 90, true, true, false",
    "SQUARED, 90, false, true, false",
    "SQUARED, 90, true, false, true",
    "SQUARED, 18, true, true, false",
    "HUBER, 90, true, false, false",
    "LOGISTIC, 90, true, true, false",
    "POISSON, 90, true, false, true",
    "GAMMA, 90, false, true, true"
  })
  void theCurveIsThatOfSeparateFits(
      String name, int n, boolean intercept, boolean standardized, boolean ridge) {
    RowLoss loss = name.equals("HUBER") ? RowLoss.huber(0.5) : Loss.valueOf(name);
    Table table = new Table(loss, n);
    Problem problem = table.problem(loss).withBounds(Double.NEGATIVE_INFINITY, 0.4);
    problem = intercept ? problem.withIntercept() : problem;
    problem = standardized ? problem.standardized() : problem;
    PenaltyTuner tuner = PenaltyTuner.builder().folds(FOLDS).penalties(1, 30, 5).build();
    CrossValidation search =
        ridge
            ? tuner.chooseRidge(problem.withL1Penalty(2))
            : tuner.chooseL1Penalty(problem.withRidge(2));

    assertThat(search.penalties()).containsExactly(30, 5, 1);
    for (int step = 0; step < 3; step++) {
      double penalty = search.penalties()[step];
      Terms terms =
          new Terms(intercept, standardized, ridge ? 2 : penalty, ridge ? penalty : 2, 0.4);
      assertThat(search.losses()[step])
          .isCloseTo(heldOutLoss(table, loss, terms), withinPercentage(1e-3));
      if (penalty == search.penalty()) {
        assertThat(search.losses()[step])
            .isEqualTo(Arrays.stream(search.losses()).min().orElseThrow());
        double[] z = descend(table, loss, terms, table.weights);
        double[] fitted =
            FittedModel.builder(search.solution())
                .build()
                .predictAll(LocalMatrix.of(table.a), table.offsets)
                .data;
        assertThat(fitted)
            .containsExactly(Arrays.stream(z).map(loss::mean).toArray(), within(1e-5));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void theAutomaticPathStartsWhereXLeavesZero(Loss loss) {
    Problem problem = new Table(loss, 90).problem(loss).withIntercept().standardized();
    CrossValidation search = PenaltyTuner.builder().folds(2).build().chooseL1Penalty(problem);
    double top = search.penalties()[0];
    assertThat(Solver.create().solve(problem.withL1Penalty(1.001 * top)).x()).containsOnly(0);
    assertThat(Solver.create().solve(problem.withL1Penalty(0.999 * top)).x())
        .isNotEqualTo(new double[D]);
    assertThat(search.penalties()[99]).isCloseTo(1e-4 * top, withinPercentage(1e-6));
    assertThat(search.solution().x()[0]).isBetween(0.2, 1.2);
  }

  /** Shifts and twins make the Gram matrix useless; neither changes what an l1 penalty can fit. */
  @ParameterizedTest
  @CsvSource({"1e9, false", "0, true", "1e9, true"})
  void shiftedAndRepeatedColumnsLeaveTheCurveAlone(double shift, boolean twin) {
    Table table = new Table(Loss.SQUARED, 200);
    double[][] hard = new double[200][twin ? D + 2 : D];
    for (int i = 0; i < 200; i++) {
      double[] row = table.a[i];
      Arrays.setAll(hard[i], j -> j > D ? 0.1 : row[j % D] + shift);
    }
    double[] shifted = Arrays.stream(table.b).map(target -> target + shift).toArray();
    PenaltyTuner tuner = PenaltyTuner.builder().penalties(20, 1, 0).build();
    assertThat(tuner.chooseL1Penalty(Problem.leastSquares(hard, shifted).withIntercept()).losses())
        .containsExactly(
            tuner.chooseL1Penalty(Problem.leastSquares(table.a, table.b).withIntercept()).losses(),
            within(1e-6));
  }

  @Test
  void outputsAddTheirLosses() {
    Table table = new Table(Loss.SQUARED, 90);
    DMatrixRMaj both = new DMatrixRMaj(90, 2);
    for (int i = 0; i < 90; i++) {
      both.set(i, 0, table.b[i]);
      both.set(i, 1, 3 * table.b[i]);
    }
    PenaltyTuner tuner = PenaltyTuner.builder().build();
    CrossValidation one = tuner.chooseRidge(Problem.leastSquares(table.a, table.b).withIntercept());
    CrossValidation two = tuner.chooseRidge(Problem.leastSquares(table.a, both).withIntercept());
    assertThat(two.losses())
        .containsExactly(
            Arrays.stream(one.losses()).map(loss -> 10 * loss).toArray(), within(1e-6));
    assertThat(two.coefficientPath().get(99, 1)).isCloseTo(3 * 0.6, within(0.4));
  }

  @Test
  void leastSquaresReadsAFewTimesWhateverThePathsLength() {
    Table table = new Table(Loss.SQUARED, 2000);
    AtomicLong read = new AtomicLong();
    LocalMatrix counted =
        DenseMatrix.backedBy(
            2000,
            D,
            (first, count, into) -> {
              read.addAndGet(count);
              for (int i = 0; i < count; i++) {
                System.arraycopy(table.a[first + i], 0, into, i * D, D);
              }
            });
    PenaltyTuner.builder()
        .build()
        .chooseL1Penalty(Problem.leastSquares(counted, table.b).withIntercept());
    assertThat(read.get() / 2000).isLessThan(25);
  }

  @Test
  void theSeedAloneDecidesTheBits() {
    Problem problem = new Table(Loss.SQUARED, 90).problem(Loss.SQUARED).withIntercept();
    List<Double> shares = new ArrayList<>();
    List<CrossValidation> runs = new ArrayList<>();
    for (int[] run : new int[][] {{1, 7}, {3, 7}, {3, 8}}) {
      Solver solver = Solver.builder().threads(run[0]).seed(run[1]).build();
      shares.clear();
      runs.add(
          PenaltyTuner.builder()
              .solver(solver)
              .listener(shares::add)
              .build()
              .chooseL1Penalty(problem));
      assertThat(shares).isSorted().startsWith(0.0).endsWith(1.0);
    }
    assertThat(runs.get(1).losses())
        .isEqualTo(runs.get(0).losses())
        .isNotEqualTo(runs.get(2).losses());
    assertThat(runs.get(1).coefficientPath().data).isEqualTo(runs.get(0).coefficientPath().data);
  }

  @Test
  void foldsAreEvenAndDoNotFollowAPeriodOfTheRows() {
    Folds folds = new Folds.Dealt(7, 0);
    int[] sizes = new int[7];
    IntStream.range(0, 703).forEach(row -> sizes[folds.of(row)]++);
    assertThat(IntStream.of(sizes).boxed()).allMatch(size -> size == 100 || size == 101);
    assertThat(IntStream.range(0, 100).map(week -> folds.of(7L * week)).distinct()).hasSize(7);
  }

  @ParameterizedTest
  @EnumSource(names = {"SQUARED", "POISSON"})
  void aHoldoutAndGroupsGiveTheCurvesOfSeparateFits(Loss loss) {
    Table table = new Table(loss, 90);
    Problem problem = table.problem(loss).withIntercept();
    Terms terms = new Terms(true, false, 0, 5, Double.POSITIVE_INFINITY);
    CrossValidation split =
        PenaltyTuner.builder().holdout(0.3).penalties(5).build().chooseRidge(problem);
    Folds holdout = Folds.Holdout.of(0.3, 90, 0);
    assertThat(split.folds()).isEqualTo(1);
    assertThat(split.loss())
        .isCloseTo(heldOutLoss(table, loss, terms, holdout), withinPercentage(1e-3));

    double[] weights = table.weights.clone();
    Arrays.setAll(weights, i -> holdout.of(i) == 0 ? 0 : weights[i]);
    double[] z = descend(table, loss, terms, weights);
    Arrays.setAll(weights, i -> table.weights[i] - weights[i]);
    double total = Arrays.stream(weights).sum();
    double[] b = table.b;
    Arrays.setAll(
        z,
        i ->
            loss.value(z[i], b[i])
                - loss.value(loss == Loss.SQUARED ? b[i] : Math.log(b[i]), b[i]));
    double mean = IntStream.range(0, 90).mapToDouble(i -> weights[i] * z[i]).sum() / total;
    double squares =
        IntStream.range(0, 90).mapToDouble(i -> Math.pow(weights[i] * (z[i] - mean), 2)).sum();
    assertThat(split.standardErrors()[0])
        .isCloseTo(Math.sqrt(squares) / total, withinPercentage(1e-2));

    int[] years = IntStream.range(0, 90).map(i -> 2001 + i / 25).toArray();
    Folds byYear =
        new Folds.Grouped(
            4, 4, Arrays.stream(years).map(year -> year - 2001).toArray(), new int[] {0, 1, 2, 3});
    assertThat(
            PenaltyTuner.builder().groups(years).penalties(5).build().chooseRidge(problem).loss())
        .isCloseTo(heldOutLoss(table, loss, terms, byYear), withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0.2, 1003, 201", "0.37, 100, 37", "0.9, 55, 50", "1e-9, 9, 1", "0.999, 9, 8"})
  void aHoldoutHasItsShareOfTheRows(double share, int n, int held) {
    Folds folds = Folds.Holdout.of(share, n, 3);
    assertThat(IntStream.range(0, n).filter(row -> folds.of(row) == 0)).hasSize(held);
  }

  @Test
  void manyGroupsStayWholeInEvenFolds() {
    int[] groups = IntStream.range(0, 1000).map(row -> (int) Math.sqrt(row)).toArray();
    Folds dealt = Folds.Grouped.into(5, groups, 0);
    Folds split = Folds.Grouped.holdout(0.2, groups, 0);
    int[] sizes = new int[5];
    for (int row = 0; row < 1000; row++) {
      sizes[dealt.of(row)]++;
      assertThat(dealt.of(row)).isEqualTo(dealt.of((long) groups[row] * groups[row]));
      assertThat(split.of(row)).isEqualTo(split.of((long) groups[row] * groups[row]));
    }
    assertThat(IntStream.of(sizes).boxed()).allMatch(size -> Math.abs(size - 200) < 5);
    assertThat(IntStream.range(0, 1000).filter(row -> split.of(row) == 0)).hasSizeBetween(200, 260);
  }

  @Test
  void oneStandardErrorTakesTheStrongestPenaltyWithinIt() {
    Problem problem = new Table(Loss.SQUARED, 90).problem(Loss.SQUARED).withIntercept();
    CrossValidation search =
        PenaltyTuner.builder().oneStandardError().build().chooseL1Penalty(problem);
    double[] losses = search.losses();
    double least = Arrays.stream(losses).min().orElseThrow();
    int best = Arrays.stream(losses).boxed().toList().indexOf(least);
    int chosen = Arrays.stream(search.penalties()).boxed().toList().indexOf(search.penalty());
    double limit = least + search.standardErrors()[best];
    assertThat(chosen).isLessThan(best);
    assertThat(search.loss()).isEqualTo(losses[chosen]).isLessThanOrEqualTo(limit);
    assertThat(Arrays.stream(losses, 0, chosen).boxed()).allMatch(loss -> loss > limit);
  }

  /** The signal is a small difference of two columns, or is dwarfed by a column of ones. */
  @ParameterizedTest
  @CsvSource({
    "SQUARED, 60, true, true, false",
    "SQUARED, 9000, false, true, false",
    "SQUARED, 60, true, false, false",
    "POISSON, 60, true, true, false",
    "SQUARED, 60, false, true, true",
    "SQUARED, 60, false, false, true"
  })
  void anAutomaticGridReachesAHiddenSignal(
      Loss loss, int n, boolean ridge, boolean standardized, boolean ones) {
    Random random = new Random(1);
    double[][] a = new double[n][];
    double[] b = new double[n];
    for (int i = 0; i < n; i++) {
      double signal = random.nextDouble();
      double start = 1.7e9 + 2e7 * random.nextDouble();
      double noise = random.nextGaussian();
      a[i] =
          ones
              ? new double[] {1, signal, noise}
              : new double[] {start, start + 100 * signal, noise};
      b[i] = (ones ? 1e6 : 0) + loss.mean(2 + 3 * signal) + 0.1 * random.nextGaussian();
    }
    Problem plain = Problem.of(loss, LocalMatrix.of(a), b);
    plain = ones ? plain : plain.withIntercept();
    Problem problem = standardized ? plain.standardized() : plain;
    PenaltyTuner tuner = PenaltyTuner.builder().folds(3).build();
    CrossValidation search = ridge ? tuner.chooseRidge(problem) : tuner.chooseL1Penalty(problem);
    double[] x = search.solution().x();
    assertThat(x[1] * (ones ? 1 : 100)).isCloseTo(3, within(0.2));
  }

  @Test
  void doubtsAndCostsAreStated() {
    Table table = new Table(Loss.SQUARED, 32);
    Problem problem = Problem.leastSquares(table.a, table.b).withIntercept();
    PenaltyTuner tuner = PenaltyTuner.builder().build();
    double[] counts = IntStream.range(0, 32).mapToDouble(i -> i * i % 50).toArray();
    assertThat(tuner.chooseRidge(problem.withWeights(counts)).warnings())
        .anyMatch(warning -> warning.contains("look like counts"));
    assertThat(tuner.chooseRidge(problem.withWeights(table.weights)).warnings()).isEmpty();

    Table tall = new Table(Loss.SQUARED, 2000);
    Problem large = Problem.leastSquares(tall.a, tall.b);
    refused(() -> PenaltyTuner.builder().folds(2000).build().chooseRidge(large), "200000 fits");
    PenaltyTuner warned =
        PenaltyTuner.builder()
            .folds(1000)
            .notes(
                note -> {
                  throw new CancellationException(note);
                })
            .build();
    assertThatThrownBy(() -> warned.chooseRidge(large)).hasMessageContaining("100000 fits");
  }

  @Test
  void aFoldThatCannotConvergeIsReported() {
    Table table = new Table(Loss.LOGISTIC, 18);
    double[] lone = new double[18];
    lone[4] = 1;
    CrossValidation search =
        PenaltyTuner.builder()
            .penalties(3, 1)
            .build()
            .chooseRidge(Problem.logistic(table.a, lone).withIntercept());
    assertThat(search.warnings())
        .anyMatch(
            warning -> warning.contains("2 of the folds' solves") && warning.contains("separable"));
    assertThat(search.solution().status()).isEqualTo(Status.CONVERGED);
  }

  @Test
  void anInterruptEndsTheSearch() {
    Problem problem = new Table(Loss.SQUARED, 18).problem(Loss.SQUARED);
    PenaltyTuner tuner =
        PenaltyTuner.builder().listener(share -> Thread.currentThread().interrupt()).build();
    assertThatThrownBy(() -> tuner.chooseRidge(problem)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void badInputIsRefused() {
    Table table = new Table(Loss.SQUARED, 90);
    Problem problem = Problem.leastSquares(table.a, table.b);
    PenaltyTuner tuner = PenaltyTuner.builder().build();
    refused(() -> PenaltyTuner.builder().folds(1), "at least 2");
    refused(() -> PenaltyTuner.builder().folds(91).build().chooseRidge(problem), "A has 90");
    refused(() -> PenaltyTuner.builder().penalties(1, -1).build().chooseRidge(problem), "negative");
    refused(() -> tuner.chooseL1Penalty(problem.inL1Ball(1)), "cannot be combined");
    double[] lone = new double[90];
    lone[0] = 1;
    refused(() -> tuner.chooseRidge(problem.withWeights(lone)), "too few rows");
    table.a[6][2] = Double.NaN;
    refused(() -> tuner.chooseRidge(problem), "row 7");
  }

  private static void refused(Runnable call, String words) {
    assertThatThrownBy(call::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(words);
  }
}
