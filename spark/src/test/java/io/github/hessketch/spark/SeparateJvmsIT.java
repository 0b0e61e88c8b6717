package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job's jar on JVMs of their own. The limits on time only stop a hang. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class SeparateJvmsIT {
  private static final Table TABLE = new Table(4000, 20, 1e6, Table.Layout.DENSE);

  @TempDir Path folder;

  /** Kryo is on because it is common on clusters, and it cannot write all that Java can. */
  private static SparkSession driver() {
    SparkConf conf =
        LocalSpark.loopback(BareCluster.MASTER)
            .setJars(new String[] {SparkJvms.JOB_JAR})
            .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    return SparkSession.builder().config(conf).getOrCreate();
  }

  private static List<Process> startExecutors(SparkJvms jvms, SparkSession spark) throws Exception {
    SparkContext driver = spark.sparkContext();
    String port = driver.getConf().get("spark.driver.port");
    List<Process> executors = new ArrayList<>();
    for (int id = 0; id < 2; id++) {
      String options =
          "--driver-url spark://CoarseGrainedScheduler@127.0.0.1:%s --executor-id %d --app-id %s"
              + " --hostname 127.0.0.1 --bind-address 127.0.0.1 --cores 1";
      executors.add(
          jvms.start(
              "executor" + id,
              "org.apache.spark.executor.CoarseGrainedExecutorBackend",
              options.formatted(port, id, driver.applicationId()).split(" ")));
    }
    awaitTasksOnAll(executors, jvms, spark);
    return executors;
  }

  /** An executor registers before it takes tasks, and until then the other would get them all. */
  private static void awaitTasksOnAll(List<Process> executors, SparkJvms jvms, SparkSession spark)
      throws Exception {
    Set<String> working = ConcurrentHashMap.newKeySet();
    SparkContext driver = spark.sparkContext();
    driver.addSparkListener(
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd end) {
            working.add(end.taskInfo().executorId());
          }
        });
    while (working.size() < executors.size()) {
      for (int id = 0; id < executors.size(); id++) {
        assertThat(executors.get(id).isAlive()).as(jvms.read("executor" + id + ".err")).isTrue();
      }
      // The driver counts too. With no executor a job would wait for ever.
      if (driver.getExecutorMemoryStatus().size() > executors.size()) {
        assertThat(spark.range(0, 2, 1, 2).collectAsList()).hasSize(2);
      }
      Thread.sleep(100);
    }
  }

  /** Returns the executors that hold cached blocks. */
  private static List<String> holders(SparkContext driver) {
    return Stream.of(driver.env().blockManager().master().getStorageStatus())
        .filter(status -> status.rddBlocks().nonEmpty())
        .map(status -> status.blockManagerId().executorId())
        .toList();
  }

  @Test
  void killingAnExecutorInMidSolveGivesTheSameAnswer() throws Exception {
    SparkSession spark = driver();
    try (SparkJvms jvms = new SparkJvms(folder)) {
      SparkContext driver = spark.sparkContext();
      Process victim = startExecutors(jvms, spark).get(0);
      assertThat(driver.getExecutorMemoryStatus().keys().mkString(" ").split(" "))
          .allMatch(address -> address.startsWith("127.0.0.1:"));
      assertThat(driver.uiWebUrl().isEmpty()).isTrue();

      Dataset<Row> data = Table.dataset(spark, TABLE.rows(), 8);
      SparkMatrix matrix = SparkMatrix.builder(data).labels("label").rowIndex("row", 4000).build();
      assertThat(matrix.kernels()).isEqualTo(Kernels.get().name());
      Problem problem = Problem.of(Loss.SQUARED, matrix).withIntercept();
      Solver.Builder options = Solver.builder().sketch(TABLE.sketch(600));
      Solution undisturbed = options.build().solve(problem);
      assertThat(holders(driver)).containsExactlyInAnyOrder("0", "1");

      options.listener(
          iterate -> {
            if (iterate.iteration() == 3) {
              victim.destroyForcibly();
            }
          });
      Solution disturbed = options.build().solve(problem);

      assertThat(victim.isAlive()).isFalse();
      assertThat(holders(driver)).containsExactly("1");
      assertThat(disturbed.status()).isEqualTo(Status.CONVERGED);
      assertThat(disturbed.iterations()).isGreaterThan(6);
      assertThat(disturbed.x()).containsExactly(undisturbed.x());
      Solution local =
          Solver.create().solve(Problem.leastSquares(TABLE.a, TABLE.labels).withIntercept());
      assertThat(TABLE.distance(disturbed.x(), local.x())).isLessThan(3e-10);
    } finally {
      spark.stop();
    }
  }

  @Test
  void theJobRunsUnderSparkSubmit() throws Exception {
    String rows = folder.resolve("rows").toString();
    try (SparkSession spark = LocalSpark.session()) {
      Table.dataset(spark, TABLE.rows(), 2).write().parquet(rows);
    }
    try (SparkJvms jvms = new SparkJvms(folder)) {
      // The class that bin/spark-submit starts.
      Process job =
          jvms.start("job", "org.apache.spark.deploy.SparkSubmit", SparkJvms.JOB_JAR, rows);
      assertThat(job.waitFor()).as(jvms.read("job.err")).isZero();
      JsonObject json = JsonParser.parseString(jvms.read("job.out")).getAsJsonObject();
      double[] x = new Gson().fromJson(json.get("x"), double[].class);
      Solution local = Solver.create().solve(Problem.leastSquares(TABLE.a, TABLE.labels));
      assertThat(TABLE.distance(x, local.x())).isLessThan(3e-10);
    }
  }
}
