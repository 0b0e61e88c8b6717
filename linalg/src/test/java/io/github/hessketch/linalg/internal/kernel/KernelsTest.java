package io.github.hessketch.linalg.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.internal.DenseRows;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The vector kernels against their scalar twins, on lengths around every multiple of the lanes. */
class KernelsTest {
  private static final Kernels VECTOR = Kernels.get();
  private static final Kernels SCALAR = ScalarKernels.INSTANCE;

  private static double[] numbers(long seed, int count) {
    return new Random(seed).doubles(count, -1, 1).toArray();
  }

  /** Runs both kernels, which return what they wrote. */
  private static void assertAlike(Function<Kernels, double[]> computation) {
    assertThat(computation.apply(VECTOR)).containsExactly(computation.apply(SCALAR), within(1e-11));
  }

  @Test
  void theTestsRunOnTheVectorKernels() {
    assertThat(VECTOR.name()).isEqualTo("vector");
    assertThat(VECTOR.lanes()).isLessThanOrEqualTo(Integer.getInteger("most.lanes", 8));
  }

  @Property(tries = 300, seed = "1")
  void ranges(
      @ForAll long seed,
      @ForAll @IntRange(max = 70) int length,
      @ForAll @IntRange(max = 9) int offset) {
    double[] a = numbers(seed, 90);
    assertAlike(kernels -> new double[] {kernels.dot(a, offset, a, 11, length)});
    assertAlike(kernels -> new double[] {kernels.absoluteDot(a, offset, a, 11, length)});
    assertAlike(
        kernels -> {
          double[] y = numbers(~seed, 90);
          kernels.axpy(0.3, a, offset, y, 5, length);
          return y;
        });
  }

  @Property(tries = 100, seed = "9")
  void wavesHaveTheSameBitsOnBothKernelsAndAreCosines(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 9) int rows,
      @ForAll @IntRange(max = 4) int inputs,
      @ForAll @IntRange(min = 1, max = 27) int count) {
    Waves waves = new Waves(numbers(seed, count), numbers(~seed, inputs * count), 0.5);
    double[] z = numbers(seed + 1, rows * inputs);
    double[] vector = new double[rows * count + 6];
    double[] scalar = vector.clone();
    VECTOR.evaluate(waves, z, rows, vector, 3);
    SCALAR.evaluate(waves, z, rows, scalar, 3);
    assertThat(vector).containsExactly(scalar);
    for (int at = 0; at < rows * count; at++) {
      double turns = waves.phases[at % count];
      for (int k = 0; k < inputs; k++) {
        turns += z[at / count * inputs + k] * waves.frequencies[k * count + at % count];
      }
      assertThat(vector[3 + at]).isCloseTo(0.5 * Math.cos(2 * Math.PI * turns), within(3e-15));
    }
  }

  @Test
  void wavesOfManyInputsHaveTheSameBitsToo() {
    Waves waves = new Waves(numbers(1, 77), numbers(2, 900 * 77), 1);
    double[] vector = new double[6 * 77];
    double[] scalar = vector.clone();
    VECTOR.evaluate(waves, numbers(3, 6 * 900), 6, vector, 0);
    SCALAR.evaluate(waves, numbers(3, 6 * 900), 6, scalar, 0);
    assertThat(vector).containsExactly(scalar);
  }

  @Property(tries = 300, seed = "2")
  void rows(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 23) int count,
      @ForAll @IntRange(min = 1, max = 41) int d,
      @ForAll boolean weighted) {
    double[][] arrays = new double[count][];
    Arrays.fill(arrays, numbers(seed, count * d));
    RowPointers rows =
        new RowPointers(arrays, IntStream.range(0, count).map(i -> i * d).toArray(), count, d);
    int first = (int) (seed & 1);
    double[] x = numbers(seed + 1, first + d);
    double[] perRow = numbers(seed + 2, count);
    assertAlike(
        kernels -> {
          double[] products = new double[count];
          kernels.multiply(rows, x, first, products);
          return products;
        });
    assertAlike(
        kernels -> {
          double[] y = numbers(seed + 3, d + 4);
          kernels.combine(rows, count / 3, count, perRow, y, 2);
          return y;
        });
    assertAlike(
        kernels -> {
          double[] y = numbers(seed + 3, 3 * (d + 1));
          int[] offsets = new Random(seed).ints(count, 0, 3).map(row -> row * (d + 1)).toArray();
          kernels.scatter(rows, perRow, y, offsets, first);
          return y;
        });
    assertAlike(
        kernels -> {
          double[] weights = weighted ? numbers(seed + 4, count) : null;
          double[][] targets = {perRow, numbers(seed + 5, count)};
          Residuals residuals = new Residuals(targets, weights, new double[count]);
          double[][] descent = {numbers(seed + 3, first + d), new double[first + d]};
          kernels.descend(
              rows, residuals, new double[][] {x, numbers(seed + 6, first + d)}, descent, first);
          return Stream.of(residuals.squares, descent[0], descent[1])
              .flatMapToDouble(Arrays::stream)
              .toArray();
        });
  }

  /** Through the rows' own method, which leaves out those of weight 0. */
  @Property(tries = 150, seed = "5")
  void descentsOfManyOutputsAreTheirSums(@ForAll long seed) {
    Random random = new Random(seed);
    int count = 1 + random.nextInt(70);
    int d = 1 + random.nextInt(random.nextInt(8) == 0 ? 2500 : 100);
    int k = 1 + random.nextInt(14);
    double[] a = numbers(seed, count * d);
    double[] weights = random.ints(count, 0, 1 + random.nextInt(4)).asDoubleStream().toArray();
    double[][] x = new double[k][];
    double[][] targets = new double[k][];
    Arrays.setAll(x, c -> numbers(random.nextLong(), d));
    Arrays.setAll(targets, c -> numbers(random.nextLong(), count));
    DenseRows rows = new DenseRows(count, d);
    rows.count = count;
    rows.pointAt(a);
    Residuals residuals = new Residuals(targets, weights, new double[count]);
    double[][] descent = new double[k][d];
    rows.descend(residuals, x, descent);
    double[][] products = new double[k][count];
    rows.multiplyEach(x, products);
    for (int c = 0; c < k; c++) {
      double squares = 0;
      for (int i = 0; i < count; i++) {
        double residual = targets[c][i] - SCALAR.dot(a, i * d, x[c], 0, d);
        assertThat(products[c][i]).isCloseTo(targets[c][i] - residual, within(1e-11));
        squares += weights[i] * residual * residual;
        SCALAR.axpy(-weights[i] * residual, a, i * d, descent[c], 0, d);
      }
      assertThat(Vectors.largest(descent[c])).isLessThan(1e-10);
      assertThat(residuals.squares[c]).isCloseTo(squares, within(1e-12 * (1 + squares)));
    }
  }

  @Property(tries = 200, seed = "3")
  void panelsMultiplyWithinTheirRange(@ForAll long seed, @ForAll boolean upper) {
    Random random = new Random(seed);
    int depth = 1 + random.nextInt(9);
    int d = 1 + random.nextInt(random.nextInt(8) == 0 ? 400 : 60);
    int height = upper ? d : 1 + random.nextInt(60);
    int from = random.nextInt(height);
    int to = from + random.nextInt(height - from + 1);
    int first = random.nextInt(d);
    double[] a = numbers(seed, depth * height);
    double[] b = numbers(seed + 1, depth * d);
    double[][] expected = new double[height][d];
    for (int i = from; i < to; i++) {
      for (int j = upper ? Math.max(i, first) : first; j < d; j++) {
        for (int r = 0; r < depth; r++) {
          expected[i][j] += a[r * height + i] * 2 * b[r * d + j];
        }
      }
    }
    List<BiFunction<Integer, Integer, RowPanel>> kinds =
        List.of(VECTOR::panel, SCALAR::panel, VECTOR::singlePanel);
    for (int kind = 0; kind < kinds.size(); kind++) {
      int capacity = depth + random.nextInt(300);
      RowPanel left = kinds.get(kind).apply(capacity, height);
      RowPanel right = kinds.get(kind).apply(capacity, d);
      for (int r = 0; r < depth; r++) {
        right.put(r, first, 2, b, r * d + first, d - first);
        for (int i = 0; i < height; i++) {
          left.set(r, i, a[r * height + i]);
        }
      }
      double[][] c = new double[height][d];
      right.addProduct(left, depth, c, from, to, first, upper);
      for (int i = 0; i < height; i++) {
        assertThat(Vectors.largest(Vectors.plus(c[i], -1, expected[i])))
            .isLessThan(kind == 2 ? 1e-5 : 1e-13);
      }
    }
  }

  @Property(tries = 100, seed = "4")
  void preciseKernelsKeepTwiceTheDigits(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 41) int d) {
    double[] a = numbers(seed, d + 3);
    double[] x = numbers(seed + 1, d);
    for (Kernels kernels : List.of(VECTOR, SCALAR)) {
      PreciseSum dot = new PreciseSum();
      kernels.preciseDot(a, 3, x, 0, d, dot);
      double[] high = x.clone();
      double[] low = new double[d];
      kernels.preciseAxpy(0.7, 1e-18, a, 3, high, low, 0, d);
      BigDecimal exact = BigDecimal.ZERO;
      double squares = 0;
      for (int j = 0; j < d; j++) {
        exact = exact.add(sum(a[j + 3], 0).multiply(sum(x[j], 0)));
        squares += Math.pow(a[j + 3] * x[j], 2);
        BigDecimal entry = sum(0.7, 1e-18).multiply(sum(a[j + 3], 0)).add(sum(x[j], 0));
        assertThat(entry.subtract(sum(high[j], low[j])).doubleValue()).isCloseTo(0, within(1e-30));
      }
      assertThat(exact.subtract(sum(dot.high(), dot.low())).doubleValue())
          .isCloseTo(0, within(1e-29));
      assertThat(dot.squares()).isCloseTo(squares, within(1e-13));
    }
  }

  private static BigDecimal sum(double high, double low) {
    return new BigDecimal(high).add(new BigDecimal(low));
  }
}
