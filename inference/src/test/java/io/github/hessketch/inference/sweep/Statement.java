package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.sweep.ExactLoss.Formula;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** States a generated problem through the solver's public API. */
final class Statement {
  enum Holder {
    DENSE,
    SPARSE,
    STREAMED
  }

  private Statement() {}

  /** Returns the problem without its penalties and constraints. */
  static Problem data(HardProblem source, Holder holder) {
    Problem problem = withLoss(source, matrix(source.a, holder));
    problem = source.weights == null ? problem : problem.withWeights(source.weights);
    problem = source.offsets == null ? problem : problem.withOffset(source.offsets);
    return source.intercept ? problem.withIntercept() : problem;
  }

  /** Adds the penalties and constraints, with the penalties and radii multiplied by a factor. */
  static Problem restricted(Problem data, Restrictions terms, double factor) {
    Problem problem = terms.ridge > 0 ? data.withRidge(factor * terms.ridge) : data;
    problem = terms.l1 > 0 ? problem.withL1Penalty(factor * terms.l1) : problem;
    problem = terms.standardized ? problem.standardized() : problem;
    problem = terms.hasFactors() ? problem.withPenaltyFactors(terms.factors) : problem;
    double radius = factor * terms.radius;
    return switch (terms.region) {
      case EVERYWHERE -> problem;
      case NONNEGATIVE -> problem.nonnegative();
      case L1_BALL -> problem.inL1Ball(radius);
      case NONNEGATIVE_L1_BALL -> problem.nonnegative().inL1Ball(radius);
      case NUCLEAR_BALL -> problem.inNuclearBall(radius);
      case BOUNDS -> problem.withBounds(terms.lower, terms.upper);
      case SIMPLEX -> problem.onSimplex();
      case OWN_BALL -> problem.inSet(OwnParts.ball(radius));
      case OWN_BOX -> problem.inSet(OwnParts.box(terms.lower, terms.upper));
    };
  }

  private static Problem withLoss(HardProblem source, LocalMatrix a) {
    if (source.b.length > 1) {
      DMatrixRMaj b = new DMatrixRMaj(source.rows(), source.b.length);
      Arrays.setAll(b.data, entry -> source.b[entry % b.numCols][entry / b.numCols]);
      return Problem.leastSquares(a, b);
    }
    double[] b = source.b[0];
    Formula formula = source.loss.formula();
    if (formula == Formula.LOGISTIC
        && source.rows() % 2 == 0
        && Arrays.stream(b).allMatch(y -> y == 0 || y == 1)) {
      return Problem.logistic(a, Arrays.stream(b).map(y -> 2 * y - 1).toArray());
    }
    return switch (formula) {
      case HUBER -> Problem.of(RowLoss.huber(source.loss.delta()), a, b);
      case TWEEDIE -> Problem.of(RowLoss.tweedie(source.loss.delta()), a, b);
      case PSEUDO_HUBER -> Problem.of(OwnParts.pseudoHuber(source.loss.delta()), a, b);
      default -> Problem.of(Loss.valueOf(formula.name()), a, b);
    };
  }

  static LocalMatrix matrix(double[][] a, Holder holder) {
    int d = a[0].length;
    return switch (holder) {
      case DENSE -> LocalMatrix.of(a);
      case SPARSE -> {
        SparseMatrix.Builder builder = SparseMatrix.builder();
        for (int entry = 0; entry < a.length * d; entry++) {
          if (a[entry / d][entry % d] != 0) {
            builder.add(entry / d, entry % d, a[entry / d][entry % d]);
          }
        }
        yield builder.build(a.length, d);
      }
      case STREAMED ->
          DenseMatrix.backedBy(
              a.length,
              d,
              (first, count, into) -> {
                for (int i = 0; i < count; i++) {
                  System.arraycopy(a[first + i], 0, into, i * d, d);
                }
              });
    };
  }
}
