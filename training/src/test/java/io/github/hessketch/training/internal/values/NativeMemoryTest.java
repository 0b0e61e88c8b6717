package io.github.hessketch.training.internal.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.training.Trainer;
import ai.djl.training.listener.TrainingListenerAdapter;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.positions.HeavyRows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NativeMemoryTest {
  private static final Path STATUS = Path.of("/proc/self/status");

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noTensorOutlivesItsStep(boolean resident) {
    List<Long> counts =
        afterEachStep(resident, 20, t -> t.getModel().getNDManager().getManagedArrays().size());
    assertThat(counts).hasSize(20).containsOnly(counts.get(0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void directBuffersDoNotPileUp(boolean resident) {
    List<Long> bytes = afterEachStep(resident, 20, trainer -> directBytes());
    assertThat(bytes.get(19) - bytes.get(1)).isLessThan(10_000);
  }

  /** A batch is 1.6 MB, so leaking it would add 400 MB. The pom gives tests a touched heap. */
  @Test
  void theProcessDoesNotGrow() {
    assumeTrue(Files.exists(STATUS), "needs Linux");
    List<Long> bytes = afterEachStep(true, 300, trainer -> residentBytes());
    assertThat(bytes.get(299) - bytes.get(49)).isLessThan(60 << 20);
  }

  private static List<Long> afterEachStep(
      boolean resident, int steps, ToLongFunction<Trainer> probe) {
    Corpus corpus =
        Fixtures.corpus(
            Fixtures.skewed(5, 4000, 10, 1).stream().map(LocalMatrix::of).toList(), 0, resident);
    DraftSketch start = HeavyRows.countSketch(4000, 60, new SplittableRandom(1));
    List<Long> readings = new ArrayList<>();
    TrainingListenerAdapter listener =
        new TrainingListenerAdapter() {
          @Override
          public void onTrainingBatch(Trainer trainer, BatchData batch) {
            readings.add(probe.applyAsLong(trainer));
          }
        };
    DescentState descent = Fixtures.descent(start, Method.VALUES, Optimizer.ADAM, steps);
    LearnSketch.run(corpus, descent, "cpu", Precision.FLOAT64, List.of(listener));
    return readings;
  }

  private static long directBytes() {
    return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
        .mapToLong(BufferPoolMXBean::getMemoryUsed)
        .sum();
  }

  private static long residentBytes() {
    try {
      return Files.readAllLines(STATUS).stream()
          .filter(line -> line.startsWith("VmRSS"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
