package io.github.hessketch.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.kernel.PreciseSum;
import io.github.hessketch.linalg.internal.pass.ColumnShifts;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.SquaredLossPass;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

/** Rows with an implicit column of ones, against a matrix that has one. */
class InterceptRowsTest {
  @Property(tries = 60, seed = "1")
  void actAsTheMatrixWithOnes(@ForAll long seed, @ForAll boolean thin, @ForAll boolean shifted) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(300);
    int d = 1 + random.nextInt(40);
    DMatrixRMaj a = RandomMatrices_DDRM.rectangle(n, d, -1, 1, random);
    Arrays.setAll(a.data, e -> thin && e % d > 0 && random.nextInt(20) > 0 ? 0 : a.data[e]);
    double[] shifts = new double[d];
    shifts[0] = shifted ? 0.25 : 0;
    DMatrixRMaj full = new DMatrixRMaj(n, d + 1);
    CommonOps_DDRM.insert(a, full, 0, 1);
    for (int i = 0; i < n; i++) {
      full.set(i, 0, 1);
      full.add(i, 1, -shifts[0]);
    }
    double[] b = random.doubles(n).toArray();
    double[] weights = random.doubles(n).toArray();
    double[] x = random.doubles(d + 1, -1, 1).toArray();
    RowSource expected = LocalSource.of(full).withTargets(b, 1).withWeights(weights);
    SquaredLossPass pass = new SquaredLossPass(new double[][] {x}, true);
    double[] descent = expected.run(pass, 1).descent[0];
    double[] gram = Arrays.copyOf(GramPass.of(expected, 1).data, (d + 1) * (d + 2));
    double[][] fullRows = full.get2DData();
    for (LocalMatrix matrix : PassesTest.storedEveryWay(a)) {
      LocalSource source = ((LocalSource) matrix.source()).withTargets(b, 1).withWeights(weights);
      RowSource rows = source.withOnes(shifts);
      assertArrayEquals(descent, rows.run(pass, 1).descent[0], 1e-11);
      assertArrayEquals(gram, Arrays.copyOf(GramPass.of(rows, 1).data, gram.length), 1e-11);
      source.forEachTile(
          tile -> {
            tile.prependOnes(shifts);
            checkRows(tile, fullRows, x);
          });
    }
  }

  private static void checkRows(Tile tile, double[][] full, double[] x) {
    TileRows rows = tile.rows();
    int width = x.length;
    double[] products = new double[tile.count()];
    rows.multiply(x, products);
    int[] offsets = new int[tile.count()];
    Arrays.setAll(offsets, i -> i * width);
    double[] scattered = new double[tile.count() * width];
    rows.scatter(products, scattered, offsets);
    PreciseSum dot = new PreciseSum();
    for (int i = 0; i < tile.count(); i++) {
      double[] row = full[(int) tile.row(i)];
      double[] sums = new double[4];
      double[] multiple = new double[width];
      for (int j = 0; j < width; j++) {
        sums[0] += row[j] * x[j];
        sums[1] += row[j] * x[j];
        sums[2] += Math.abs(row[j] * x[j]);
        sums[3] += row[j] * row[j];
        multiple[j] = products[i] * row[j];
      }
      rows.preciseDot(i, x, dot);
      double[] found = {products[i], dot.value(), rows.absoluteProduct(i, x), rows.squaredNorm(i)};
      assertArrayEquals(sums, found, 1e-13);
      double[][] copies = new double[4][width];
      rows.copyRow(i, products[i], copies[0], 0);
      rows.combine(i, i + 1, products, copies[1], 0);
      rows.preciseAxpy(i, products[i], 0, copies[2], new double[width]);
      for (int p = rows.start(i); p < rows.end(i); p++) {
        copies[3][rows.column(i, p)] = products[i] * rows.values(i)[p];
      }
      for (double[] copy : copies) {
        assertArrayEquals(multiple, copy, 1e-14);
      }
      assertArrayEquals(
          multiple, Arrays.copyOfRange(scattered, offsets[i], offsets[i] + width), 1e-14);
    }
  }

  @Test
  void onlyColumnsThatStayNarrowAreShifted() {
    int n = 400_000;
    DMatrixRMaj a = new DMatrixRMaj(n, 6);
    double[] weights = new double[n];
    for (int i = 0; i < n; i++) {
      double[] row = {
        2000 + i % 21,
        -3,
        i < n / 2 ? 1 : 5,
        i == n - 1 ? 0 : 7,
        i < 99 ? 1 : 8,
        Double.POSITIVE_INFINITY
      };
      System.arraycopy(row, 0, a.data, 6 * i, 6);
      weights[i] = i < 99 ? 0 : 1;
    }
    for (LocalMatrix matrix : PassesTest.storedEveryWay(a)) {
      assertThat(ColumnShifts.of(((LocalSource) matrix.source()).withWeights(weights), 2))
          .containsExactly(2010, -3, 0, 0, 8, 0);
    }
  }

  @Test
  void wideColumnsAreHardlyRead() {
    AtomicLong seen = new AtomicLong();
    RowSource rows =
        LocalSource.of(RandomMatrices_DDRM.rectangle(100_000, 30, -1, 1, new Random(1)))
            .map(30, 0, tile -> seen.addAndGet(tile.count()));
    assertThat(ColumnShifts.of(rows, 2)).containsOnly(0);
    assertThat(seen.get()).isLessThan(200);
  }
}
