package io.github.hessketch.training.internal.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.Device;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.positions.HeavyRows;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.Torch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NativeMemoryTest {
  private static final Path STATUS = Path.of("/proc/self/status");

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noTensorOutlivesItsStep(boolean resident) {
    List<Long> counts = afterEachStep(resident, 20, NativeMemoryTest::liveArrays);
    assertThat(counts).hasSize(20).containsOnly(counts.get(0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void directBuffersDoNotPileUp(boolean resident) {
    List<Long> bytes = afterEachStep(resident, 20, NativeMemoryTest::directBytes);
    assertThat(bytes.get(19) - bytes.get(1)).isLessThan(10_000);
  }

  /** A batch is 1.6 MB, so leaking it would add 400 MB. The pom gives tests a touched heap. */
  @Test
  void theProcessDoesNotGrow() {
    assumeTrue(Files.exists(STATUS), "needs Linux");
    List<Long> bytes = afterEachStep(true, 300, NativeMemoryTest::residentBytes);
    assertThat(bytes.get(299) - bytes.get(49)).isLessThan(60 << 20);
  }

  @Test
  void aResidentStepTransfersNothing() {
    assertThat(descend(true, 40, step -> false, () -> {}))
        .isEqualTo(descend(true, 2, step -> false, () -> {}));
  }

  /**
   * The values come down and their gradient goes up. For each problem of the batch, which is all 5
   * here, SA and two d x d matrices go up, and the gradient by SA comes down.
   */
  @Test
  void aStreamedStepTransfersFourMatricesForEachProblemAndTwoVectors() {
    int more =
        descend(false, 6, step -> false, () -> {}) - descend(false, 2, step -> false, () -> {});
    assertThat(more).isEqualTo((6 - 2) * (4 * 5 + 2));
  }

  /** DJL reads a tensor that is not contiguous as it reads one on a GPU: through a copy. */
  @Test
  void aDownloadLeavesNoCopyBehind() {
    Tensors tensors = new Tensors(Precision.FLOAT64);
    try (NDManager manager = Torch.engine().newBaseManager(Device.cpu())) {
      NDArray transposed = tensors.upload(manager, new double[] {1, 2, 3, 4}, 2, 2).transpose();
      int before = manager.getManagedArrays().size();
      assertThat(tensors.download(transposed)).containsExactly(1, 3, 2, 4);
      assertThat(manager.getManagedArrays()).hasSize(before);
      assertThat(transposed.getManager()).isSameAs(manager);
    }
  }

  /** The mock stands in for a device by throwing what PyTorch's allocator does. */
  @Test
  void aFullDeviceGivesUpItsBasesAndThenSaysWhatToChange() {
    Corpus corpus = corpus();
    try (Bases bases = Fixtures.bases(corpus, 5, Precision.FLOAT64, true)) {
      Supplier<String> needsRoom =
          () -> {
            if (bases.of(corpus.get(0)) != null) {
              throw new EngineException("CUDA out of memory. Tried to allocate 2 MiB");
            }
            return "streamed";
          };
      assertThat(bases.withinMemory(needsRoom)).isEqualTo("streamed");
      assertThat(bases.overflowed()).isTrue();
      assertThatThrownBy(
              () ->
                  bases.withinMemory(
                      () -> {
                        throw new EngineException("CUDA out of memory.");
                      }))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContainingAll("out of memory", "--sketch-rows");
    }
  }

  private static List<Long> afterEachStep(boolean resident, int steps, LongSupplier probe) {
    List<Long> readings = new ArrayList<>();
    descend(resident, steps, step -> true, () -> readings.add(probe.getAsLong()));
    return readings;
  }

  /** Returns the number of transfers. */
  private static int descend(boolean resident, int steps, IntPredicate readsBack, Runnable then) {
    DescentObserver observer =
        new DescentObserver() {
          @Override
          public boolean wants(int step) {
            return readsBack.test(step);
          }

          @Override
          public void caughtUp(int firstNewStep) {
            then.run();
          }
        };
    Corpus corpus = corpus();
    try (Bases bases = Fixtures.bases(corpus, resident ? 5 : 0, Precision.FLOAT64, true)) {
      LearnSketch.run(corpus, descent(steps), bases, null, observer);
      return bases.tensors.transfers();
    }
  }

  private static Corpus corpus() {
    return Fixtures.corpus(
        Fixtures.skewed(5, 4000, 10, 1).stream().map(LocalMatrix::of).toList(), 0);
  }

  private static DescentState descent(int steps) {
    DraftSketch start = HeavyRows.countSketch(4000, 60, new SplittableRandom(1));
    return Fixtures.descent(start, SketchObjective.EMBEDDING, steps);
  }

  private static long liveArrays() {
    try (NDManager any = Torch.engine().newBaseManager(Device.cpu())) {
      return any.getParentManager().getManagedArrays().size();
    }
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
