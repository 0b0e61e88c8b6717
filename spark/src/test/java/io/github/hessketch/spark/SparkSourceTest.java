package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.models.RandomSketch;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;

/** How passes run: what moves, and what happens when something goes wrong. */
class SparkSourceTest {
  private static final Table TABLE = Table.small();

  /** Tasks in local mode share these with the test. */
  private static final AtomicInteger STARTED = new AtomicInteger();

  private static final AtomicInteger EPOCH = new AtomicInteger();
  private static final CountDownLatch RUNNING = new CountDownLatch(1);
  private static final CountDownLatch KILLED = new CountDownLatch(1);

  /** Counts rows in the first entry of a sum of some size. */
  private static class Counting implements Pass<double[]> {
    private static final long serialVersionUID = 1L;

    private final int size;

    Counting(int size) {
      this.size = size;
    }

    @Override
    public double[] start() {
      STARTED.addAndGet(TaskContext.get() == null ? 0 : 1);
      return new double[size];
    }

    @Override
    public void add(Tile tile, double[] sum) {
      sum[0] += tile.count();
    }

    @Override
    public double[] merge(double[] first, double[] second) {
      first[0] += second[0];
      return first;
    }
  }

  private static final class Refusing extends Counting {
    private static final long serialVersionUID = 1L;

    Refusing() {
      super(1);
    }

    @Override
    public void add(Tile tile, double[] sum) {
      throw new InvalidInputException("no good");
    }
  }

  private static final class Endless extends Counting {
    private static final long serialVersionUID = 1L;

    Endless() {
      super(1);
    }

    @Override
    public void add(Tile tile, double[] sum) {
      RUNNING.countDown();
      while (!TaskContext.get().isInterrupted()) {
        Thread.onSpinWait();
      }
      KILLED.countDown();
    }
  }

  @Test
  void eachCoreMakesOneSumHoweverManyPartitionsThereAre() {
    try (SparkMatrix matrix = SparkMatrix.builder(TABLE.inOrder(12)).build()) {
      STARTED.set(0);
      assertThat(matrix.source().run(new Counting(1), 1)).containsExactly(400);
      assertThat(STARTED).hasValue(2);
    }
  }

  @Test
  void sumsThatTogetherPassTheDriversLimitAreMergedOnTheExecutors() {
    SparkConf live = LocalSpark.session().sparkContext().conf();
    live.set("spark.default.parallelism", "40").set("spark.driver.maxResultSize", "300k");
    try (SparkMatrix matrix = SparkMatrix.builder(TABLE.inOrder(40)).build()) {
      STARTED.set(0);
      assertThat(matrix.source().run(new Counting(25_000), 1)[0]).isEqualTo(400);
      assertThat(STARTED).hasValue(40);
    } finally {
      live.remove("spark.default.parallelism").remove("spark.driver.maxResultSize");
    }
  }

  @Test
  void aWholeFitSendsTheDriverFarLessThanOneNumberForEachRow() {
    Table tall = new Table(20_000, 4, 10, Table.Layout.DENSE);
    SparkConf live = LocalSpark.session().sparkContext().conf();
    live.set("spark.driver.maxResultSize", "40k");
    try (SparkMatrix matrix =
        SparkMatrix.builder(tall.inOrder(2)).labels("label").rowIndex("row", 20_000).build()) {
      Solver solver = Solver.builder().sketch(tall.sketch(200)).build();
      assertThat(solver.solve(Problem.of(Loss.SQUARED, matrix)).status())
          .isEqualTo(Status.CONVERGED);
    } finally {
      live.remove("spark.driver.maxResultSize");
    }
  }

  @Test
  void badInputOnAnExecutorArrivesAsItself() {
    try (SparkMatrix matrix = SparkMatrix.builder(TABLE.inOrder(2)).build()) {
      assertThatThrownBy(() -> matrix.source().run(new Refusing(), 1))
          .isInstanceOf(InvalidInputException.class)
          .hasMessage("no good");
    }
  }

  @Test
  void anInterruptCancelsTheRunningJobAndKeepsTheFlag() throws Exception {
    try (SparkMatrix matrix = SparkMatrix.builder(TABLE.inOrder(1)).build()) {
      FutureTask<Boolean> flag =
          new FutureTask<>(
              () -> {
                assertThatThrownBy(() -> matrix.source().run(new Endless(), 1))
                    .isInstanceOf(CancellationException.class);
                return Thread.currentThread().isInterrupted();
              });
      Thread caller = new Thread(flag);
      caller.start();
      assertThat(RUNNING.await(2, TimeUnit.MINUTES)).isTrue();
      caller.interrupt();
      assertThat(flag.get(2, TimeUnit.MINUTES)).isTrue();
      assertThat(KILLED.await(2, TimeUnit.MINUTES)).isTrue();
      assertThat(matrix.source().run(new Counting(1), 1)).containsExactly(400);
    }
  }

  @Test
  void anInterruptedSolveSaysSoAndStillFreesTheCache() {
    int cached = LocalSpark.cachedRdds();
    Solver solver =
        Solver.builder()
            .sketch(RandomSketch.countSketch())
            .listener(iterate -> Thread.currentThread().interrupt())
            .build();
    try (SparkMatrix matrix = SparkMatrix.builder(TABLE.inOrder(2)).labels("label").build()) {
      assertThat(solver.solve(Problem.of(Loss.SQUARED, matrix)).status())
          .isEqualTo(Status.INTERRUPTED);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(LocalSpark.cachedRdds()).isEqualTo(cached);
  }

  @Test
  void aClosedMatrixRefusesPasses() {
    SparkMatrix matrix = SparkMatrix.builder(TABLE.inOrder(2)).build();
    matrix.close();
    assertThatThrownBy(() -> matrix.source().run(new Counting(1), 1))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void rowsThatChangeWhenComputedAgainAreRefusedButAnotherRoundingIsNot() {
    Dataset<Row> data = TABLE.inOrder(2);
    Dataset<Row> changing =
        LocalSpark.session()
            .createDataFrame(data.javaRDD().map(SparkSourceTest::drift), Table.SCHEMA);
    try (SparkMatrix matrix =
        SparkMatrix.builder(changing).labels("label").storageLevel(StorageLevel.NONE()).build()) {
      EPOCH.set(1);
      assertThat(matrix.source().run(new Counting(1), 1)).containsExactly(400);
      EPOCH.set(2);
      assertThatThrownBy(() -> matrix.source().run(new Counting(1), 1))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("gave other rows");
    }
  }

  private static Row drift(Row row) {
    double[] labels = {1, Math.nextDown(1.0), row.getLong(5) == 7 ? 2 : 1};
    return RowFactory.create(row.get(0), labels[EPOCH.get()], 0, 0.0, 1.0, row.get(5));
  }
}
