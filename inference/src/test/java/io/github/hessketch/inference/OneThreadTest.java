package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.RandomSketch;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A worker that takes any part of a pass allocates its sums, which gives it away. */
class OneThreadTest {
  /** More than a worker allocates as it goes back to rest after an earlier test. */
  private static final long IDLE_BYTES = 2000;

  private static final double[][] A = Examples.gaussian(6000, 150, 1);

  @Test
  void noRouteUsesAWorker() {
    assertThat(bytesOfWorkersDuringSolves(1)).isLessThan(IDLE_BYTES);
  }

  @Test
  void twoThreadsWouldBeSeen() {
    assertThat(bytesOfWorkersDuringSolves(2)).isGreaterThan(100 * IDLE_BYTES);
  }

  private static long bytesOfWorkersDuringSolves(int threads) {
    double[][] dependent = Examples.copy(A);
    Arrays.stream(dependent).forEach(row -> row[1] = row[0]);
    double[] b = Examples.targets(A, 0.5, 2);
    Problem plain = Problem.leastSquares(A, b).withIntercept();
    List<Problem> problems =
        List.of(
            plain.standardized().withL1Penalty(100),
            plain.nonnegative(),
            Problem.leastSquares(dependent, b),
            Problem.leastSquares(LocalMatrix.of(A), Examples.targets(A, 3, 0.5, 2))
                .inNuclearBall(1),
            Problem.logistic(A, Examples.targets(Loss.LOGISTIC, A, 2)).withRidge(1));
    Map<Long, Long> before = bytesByWorker();
    for (Solver.Builder way :
        List.of(
            Solver.builder(), Solver.builder().sketch(RandomSketch.sjlt()).guard(Guard.ESTIMATE))) {
      SolverSession session = way.threads(threads).build().session();
      for (Problem problem : problems) {
        assertThat(session.solve(problem).status()).isEqualTo(Status.CONVERGED);
      }
      assertThat(session.learnSketch().rounds()).isOne();
    }
    return bytesByWorker().entrySet().stream()
        .mapToLong(now -> Math.max(0, now.getValue() - before.getOrDefault(now.getKey(), 0L)))
        .sum();
  }

  private static Map<Long, Long> bytesByWorker() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Map<Long, Long> bytes = new HashMap<>();
    Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
        .filter(thread -> thread != null && thread.getThreadName().equals("hessketch-worker"))
        .map(thread -> thread.getThreadId())
        .forEach(id -> bytes.put(id, threads.getThreadAllocatedBytes(id)));
    return bytes;
  }
}
