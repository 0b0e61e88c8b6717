package io.github.hessketch.inference;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Reference computations that share nothing with the solver. */
final class Oracles {
  private static final MathContext DIGITS = new MathContext(120);

  private Oracles() {}

  static double[] times(double[][] a, double[] x) {
    double[] product = new double[a.length];
    Arrays.setAll(product, i -> dot(a[i], x));
    return product;
  }

  static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] * b[j]).sum();
  }

  static double[] minus(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] - b[j]).toArray();
  }

  static double norm(double[] x) {
    return NormOps_DDRM.normF(DMatrixRMaj.wrap(x.length, 1, x));
  }

  static double l1(double[] x) {
    return Arrays.stream(x).map(Math::abs).sum();
  }

  /** ‖A(x − best)‖ / ‖b‖. */
  static double fitError(double[][] a, double[] b, double[] x, double[] best) {
    return norm(times(a, minus(x, best))) / norm(b);
  }

  /** The minimum-norm solution, from EJML's SVD. */
  static double[] shortest(double[][] a, double[] b) {
    var svd = DecompositionFactory_DDRM.svd(true, true, true);
    svd.decompose(new DMatrixRMaj(a));
    double[] values = Arrays.copyOf(svd.getSingularValues(), svd.numberOfSingularValues());
    double cutoff = 1e-13 * Arrays.stream(values).max().orElseThrow();
    DMatrixRMaj y = CommonOps_DDRM.mult(svd.getU(null, true), new DMatrixRMaj(b), null);
    Arrays.setAll(y.data, i -> values[i] > cutoff ? y.data[i] / values[i] : 0);
    DMatrixRMaj x = CommonOps_DDRM.mult(svd.getV(null, false), y, null);
    return x.data;
  }

  /** The correctly rounded solution of a full-rank problem, from normal equations in 120 digits. */
  static double[] exact(double[][] a, double[] b) {
    int d = a[0].length;
    BigDecimal[][] system = new BigDecimal[d][d + 1];
    Arrays.stream(system).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
    for (int i = 0; i < a.length; i++) {
      BigDecimal[] row =
          DoubleStream.concat(Arrays.stream(a[i]), DoubleStream.of(b[i]))
              .mapToObj(BigDecimal::new)
              .toArray(BigDecimal[]::new);
      for (int j = 0; j < d; j++) {
        for (int k = 0; k <= d; k++) {
          system[j][k] = system[j][k].add(row[j].multiply(row[k]), DIGITS);
        }
      }
    }
    for (int pivot = 0; pivot < d; pivot++) {
      for (int j = 0; j < d; j++) {
        BigDecimal factor = system[j][pivot].divide(system[pivot][pivot], DIGITS);
        for (int k = pivot; k <= d && j != pivot; k++) {
          system[j][k] = system[j][k].subtract(factor.multiply(system[pivot][k]), DIGITS);
        }
      }
    }
    return IntStream.range(0, d)
        .mapToDouble(j -> system[j][d].divide(system[j][j], DIGITS).doubleValue())
        .toArray();
  }

  /** The negative gradient of the weighted loss. */
  static double[] descent(Loss loss, double[][] a, double[] b, double[] weights, double[] x) {
    double[] descent = new double[x.length];
    for (int i = 0; i < a.length; i++) {
      double p = dot(a[i], x);
      double residual =
          switch (loss) {
            case SQUARED -> b[i] - p;
            case LOGISTIC -> b[i] / (1 + Math.exp(b[i] * p));
            case POISSON -> b[i] - Math.exp(p);
            case GAMMA -> b[i] * Math.exp(-p) - 1;
          };
      for (int j = 0; j < x.length; j++) {
        descent[j] += weights[i] * residual * a[i][j];
      }
    }
    return descent;
  }

  static double loss(Loss loss, double[][] a, double[] b, double[] weights, double[] x) {
    double total = 0;
    for (int i = 0; i < a.length; i++) {
      double p = dot(a[i], x);
      total +=
          weights[i]
              * switch (loss) {
                case SQUARED -> (b[i] - p) * (b[i] - p) / 2;
                case LOGISTIC -> Math.log1p(Math.exp(-b[i] * p));
                case POISSON -> Math.exp(p) - b[i] * p;
                case GAMMA -> p + b[i] * Math.exp(-p);
              };
    }
    return total;
  }

  static double[] ones(int n) {
    return DoubleStream.generate(() -> 1).limit(n).toArray();
  }
}
