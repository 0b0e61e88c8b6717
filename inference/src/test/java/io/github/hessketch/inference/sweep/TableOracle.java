package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.ExactLoss.Formula;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Finds how far an answer is from the optimum of a table, where {@link NewtonOracle} would take
 * minutes. It takes Newton steps from the answer, with predictions and gradients summed in twice
 * the precision and the correction kept apart. The Hessian is in doubles, which affects only the
 * speed.
 */
final class TableOracle {
  /**
   * This share of the diagonal is above the Hessian's rounding, so dependent columns do no harm.
   */
  private static final double DAMPING = 2e-13;

  /** A row is certain below this derivative. It is twice the solver's limit, to avoid ties. */
  private static final double CERTAIN = 2e-11;

  private static final int MOST_STEPS = 40;

  private final HardProblem problem;
  private final Formula formula;
  private final Restrictions terms;
  private final double[][] a;
  private final double[] b;
  private final double[] weights;
  private final double[] offsets;
  private final double totalWeight;

  /** What the penalties multiply each unknown by. */
  private final double[] units;

  private final double[] answer;
  private final double[] correction;

  /** Takes the coefficients, and last any intercept. */
  TableOracle(HardProblem problem, double[] answer) {
    this.problem = problem;
    this.answer = answer;
    formula = problem.loss.formula();
    terms = problem.restrictions;
    int[] kept = problem.weightedRows();
    a =
        Arrays.stream(kept)
            .mapToObj(i -> Dice.vector(answer.length, j -> problem.entry(i, j)))
            .toArray(double[][]::new);
    b = Dice.vector(kept.length, i -> problem.b[0][kept[i]]);
    weights = Dice.vector(kept.length, i -> problem.weight(kept[i]));
    offsets = Dice.vector(kept.length, i -> problem.offsets == null ? 0 : problem.offsets[kept[i]]);
    totalWeight = Arrays.stream(weights).sum();
    units =
        Dice.vector(
            answer.length, j -> j == problem.columns() ? 0 : terms.standardized ? deviation(j) : 1);
    correction = new double[answer.length];
  }

  /** A sum of products in twice the precision, by the error-free transformations. */
  private static final class Sum {
    private double high;
    private double low;

    Sum add(double first, double second) {
      double product = first * second;
      double sum = high + product;
      double part = sum - high;
      low += Math.fma(first, second, -product) + ((high - (sum - part)) + (product - part));
      high = sum;
      return this;
    }

    Sum add(double[] first, double[] second) {
      for (int j = 0; j < first.length; j++) {
        add(first[j], second[j]);
      }
      return this;
    }

    double value() {
      return high + low;
    }
  }

  private double sum(IntToDoubleFunction term) {
    return IntStream.range(0, a.length).mapToDouble(i -> weights[i] * term.applyAsDouble(i)).sum();
  }

  private double deviation(int j) {
    double mean = sum(i -> a[i][j] - a[0][j]) / totalWeight;
    return Math.sqrt(sum(i -> Math.pow(a[i][j] - a[0][j] - mean, 2)) / totalWeight);
  }

  /** Returns each row's residual if that has a meaning, and else its prediction. */
  private double[] predictions() {
    return Dice.vector(
        a.length,
        i ->
            new Sum()
                .add(a[i], answer)
                .add(a[i], correction)
                .add(1, offsets[i])
                .add(problem.loss.inTargetUnits() ? -1 : 0, b[i])
                .value());
  }

  /** Returns a row's loss, derivative and curvature. */
  private double[] expand(double z, double target) {
    double delta = formula == Formula.HUBER ? problem.loss.delta() : Double.POSITIVE_INFINITY;
    return switch (formula) {
      case LOGISTIC -> {
        double margin = target == 1 ? z : -z;
        double wrong = 1 / (1 + Math.exp(margin));
        double value = Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
        yield new double[] {value, target == 1 ? -wrong : wrong, wrong / (1 + Math.exp(-margin))};
      }
      case POISSON -> new double[] {Math.exp(z) - target * z, Math.exp(z) - target, Math.exp(z)};
      case GAMMA ->
          new double[] {
            z + target * Math.exp(-z), 1 - target * Math.exp(-z), target * Math.exp(-z)
          };
      default ->
          Math.abs(z) <= delta
              ? new double[] {z * z / 2, z, 1}
              : new double[] {delta * (Math.abs(z) - delta / 2), Math.copySign(delta, z), 0};
    };
  }

  private double[][] expansions(double[] z) {
    return IntStream.range(0, a.length).mapToObj(i -> expand(z[i], b[i])).toArray(double[][]::new);
  }

  private double objective(double[][] rows) {
    double objective = sum(i -> rows[i][0]);
    for (int j = 0; j < answer.length; j++) {
      double size = units[j] * Math.abs(answer[j] + correction[j]);
      objective += size * (terms.l1 + terms.ridge * size / 2);
    }
    return objective;
  }

  /**
   * How far the answer is from the optimum.
   *
   * @param error the relative error that the tolerance bounds; NaN if Newton's method did not
   *     settle
   * @param excess by how much the objective fell, as a share of its terms
   */
  record Miss(double error, double excess) {}

  /** Takes steps until one is a hundredth of the error that is allowed. */
  Miss miss(double allowed) {
    double[] first = predictions();
    double[][] start = expansions(first);
    double magnitude = objective(start) + sum(i -> Math.abs(start[i][0]) - start[i][0]);
    // Where rows are certain the objective may be next to 0, and one row in doubt is the unit.
    magnitude = problem.loss.inTargetUnits() ? magnitude : Math.max(magnitude, 1);
    double meanCurvature = Math.max(sum(i -> start[i][2]), 1) / totalWeight;
    double[] counts =
        Dice.vector(
            a.length,
            i ->
                problem.loss.escape(b[i]) != 0
                        && Math.abs(start[i][1]) <= CERTAIN * Math.min(1, meanCurvature)
                    ? 0
                    : 1);
    double size =
        Math.sqrt(
            problem.loss.inTargetUnits()
                ? Math.max(sum(i -> b[i] * b[i]), sum(i -> first[i] * first[i]))
                : totalWeight);
    double before = objective(start);
    double least = before;
    double[] z = first;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] last = z;
      double[] move = modelStep(expansions(z));
      double[] from = correction.clone();
      double length = 2;
      double value;
      do {
        double share = length /= 2;
        Arrays.setAll(correction, j -> from[j] + share * move[j]);
        z = predictions();
        value = objective(expansions(z));
      } while (!(value <= least + 1e-13 * magnitude) && length > 1e-20);
      least = Math.min(least, value);
      double[] now = z;
      if (Math.sqrt(sum(i -> counts[i] * Math.pow(now[i] - last[i], 2)))
          <= length * allowed * size / 100) {
        requireMinimiser(counts);
        double distance = Math.sqrt(sum(i -> counts[i] * Math.pow(now[i] - first[i], 2)));
        return new Miss(distance / size, (before - least) / magnitude);
      }
    }
    return new Miss(Double.NaN, (before - least) / magnitude);
  }

  /** A ray would have to leave the uncertain rows alone, so it needs a direction that they lack. */
  private void requireMinimiser(double[] uncertain) {
    if (!terms.coercive()
        && Arrays.stream(uncertain).anyMatch(count -> count == 0)
        && rank(uncertain) < rank(Dice.vector(a.length, i -> 1))) {
      throw new Undecided("only certain rows determine some direction");
    }
  }

  /** Counts the pivots of the Gram matrix, over the columns that are not held at a bound. */
  private int rank(double[] rowWeights) {
    double[][] gram = gram(rowWeights);
    double[] diagonal = Dice.vector(gram.length, j -> gram[j][j]);
    int rank = 0;
    for (int j = 0; j < gram.length; j++) {
      if (gram[j][j] > 1e-10 * diagonal[j] && answer[j] != lower(j)) {
        rank++;
        for (int i = j + 1; i < gram.length; i++) {
          double factor = gram[j][i] / gram[j][j];
          for (int k = i; k < gram.length; k++) {
            gram[i][k] -= factor * gram[j][k];
          }
        }
      }
    }
    return rank;
  }

  private double[][] gram(double[] rowWeights) {
    int d = answer.length;
    double[][] gram = new double[d][d];
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      for (int j = 0; j < d; j++) {
        double factor = rowWeights[i] * row[j];
        double[] sums = gram[j];
        for (int k = factor == 0 ? d : j; k < d; k++) {
          sums[k] += factor * row[k];
        }
      }
    }
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < j; k++) {
        gram[j][k] = gram[k][j];
      }
    }
    return gram;
  }

  private double lower(int j) {
    return j < problem.columns() ? terms.lower[j] : Double.NEGATIVE_INFINITY;
  }

  /** Minimises the damped quadratic model by the primal active-set method. */
  private double[] modelStep(double[][] rows) {
    int d = answer.length;
    double[][] hessian = gram(Dice.vector(a.length, i -> weights[i] * rows[i][2]));
    double[] x = Dice.vector(d, j -> answer[j] + correction[j]);
    Sum[] gradient = new Sum[d];
    Arrays.setAll(gradient, j -> new Sum().add(terms.ridge * units[j] * units[j], x[j]));
    double[] floors = new double[d];
    for (int i = 0; i < a.length; i++) {
      double slope = weights[i] * rows[i][1];
      double rest = Math.fma(weights[i], rows[i][1], -slope);
      for (int j = 0; j < d; j++) {
        gradient[j].add(a[i][j], slope).low += a[i][j] * rest;
        floors[j] += rows[i][2] == 0 ? DAMPING * a[i][j] * a[i][j] : 0;
      }
    }
    for (int j = 0; j < d; j++) {
      hessian[j][j] += terms.ridge * units[j] * units[j];
      hessian[j][j] += DAMPING * (hessian[j][j] + floors[j]) + 1e-100;
    }
    // An unknown with side 0 is held at 0; the others keep their sign if that is a kink or a bound.
    double[] sides = Dice.vector(d, j -> kinked(j) ? Math.signum(x[j]) : 1);
    double[] move = new double[d];
    for (int change = 0; change < 20 * d; change++) {
      IntToDoubleFunction slope =
          j ->
              new Sum()
                  .add(1, gradient[j].high)
                  .add(1, gradient[j].low)
                  .add(hessian[j], move)
                  .add(terms.l1 * units[j], sides[j])
                  .value();
      double[] direction = onFace(hessian, slope, sides);
      double length = 1;
      int blocking = -1;
      for (int j = 0; j < d; j++) {
        if (kinked(j) && sides[j] * direction[j] < 0 && -(x[j] + move[j]) / direction[j] < length) {
          length = Math.max(0, -(x[j] + move[j]) / direction[j]);
          blocking = j;
        }
      }
      for (int j = 0; j < d; j++) {
        move[j] = j == blocking ? -x[j] : move[j] + length * direction[j];
      }
      if (blocking >= 0) {
        sides[blocking] = 0;
      } else if (!release(slope, sides, hessian)) {
        return move;
      }
    }
    throw new Undecided("the active set cycles");
  }

  private boolean kinked(int j) {
    return terms.l1 * units[j] > 0 || lower(j) == 0;
  }

  /** Frees the held unknown whose Lagrange multiplier is most wrong; false if there is none. */
  private boolean release(IntToDoubleFunction slope, double[] sides, double[][] hessian) {
    int worst = -1;
    double most = 0;
    for (int j = 0; j < sides.length; j++) {
      double own = sides[j] == 0 ? slope.applyAsDouble(j) : 0;
      double pull = lower(j) == 0 ? -own : Math.abs(own);
      double violation = (pull - terms.l1 * units[j] * (1 + 1e-14)) / Math.sqrt(hessian[j][j]);
      if (violation > most && violation > 1e-18 * Math.sqrt(totalWeight)) {
        worst = j;
        most = violation;
      }
    }
    if (worst >= 0) {
      sides[worst] = -Math.signum(slope.applyAsDouble(worst));
    }
    return worst >= 0;
  }

  private static double[] onFace(double[][] hessian, IntToDoubleFunction slope, double[] sides) {
    int[] free = IntStream.range(0, sides.length).filter(j -> sides[j] != 0).toArray();
    int k = free.length;
    DMatrixRMaj block = new DMatrixRMaj(k, k);
    Arrays.setAll(block.data, e -> hessian[free[e / k]][free[e % k]]);
    DMatrixRMaj step = DMatrixRMaj.wrap(k, 1, Dice.vector(k, p -> -slope.applyAsDouble(free[p])));
    LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.chol(k);
    if (k > 0 && !cholesky.setA(block)) {
      throw new Undecided("a Hessian is singular at this precision");
    }
    double[] direction = new double[sides.length];
    if (k > 0) {
      cholesky.solve(step.copy(), step);
      IntStream.range(0, k).forEach(p -> direction[free[p]] = step.data[p]);
    }
    return direction;
  }

  /** Returns whether a direction is allowed, lowers some row's loss for ever and raises none. */
  boolean isRay(double[] direction) {
    for (int j = 0; j < direction.length; j++) {
      if ((direction[j] != 0 && terms.coercive() && units[j] > 0) || direction[j] < lower(j)) {
        return false;
      }
    }
    boolean falls = false;
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      double move = new Sum().add(row, direction).value();
      double allowance =
          2e-13
              * IntStream.range(0, row.length)
                  .mapToDouble(j -> Math.abs(row[j] * direction[j]))
                  .sum();
      int escape = problem.loss.escape(b[i]);
      if (escape * move <= 0 && Math.abs(move) > allowance) {
        return false;
      }
      falls |= escape * move > allowance;
    }
    return falls;
  }
}
