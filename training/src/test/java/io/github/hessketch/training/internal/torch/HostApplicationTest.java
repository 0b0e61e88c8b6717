package io.github.hessketch.training.internal.torch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.jni.JniUtils;
import ai.djl.training.GradientCollector;
import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The settings here are stand-ins: the JVM's own keep DJL offline throughout. */
class HostApplicationTest {
  private static final Family FAMILY = Fixtures.family(Fixtures.skewed(6, 40, 3, 1));

  private static SketchTrainer.Builder trainer() {
    return SketchTrainer.builder().method(Method.VALUES).steps(5).device("cpu");
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"false", "true"})
  void djlLoadsOfflineAndTheHostKeepsItsSetting(@Nullable String setting) {
    Properties system = new Properties();
    Optional.ofNullable(setting).ifPresent(value -> system.put("ai.djl.offline", value));
    assertThat(Offline.during(system, () -> system.getProperty("ai.djl.offline")))
        .isEqualTo("true");
    assertThatThrownBy(() -> Offline.during(system, Optional.empty()::orElseThrow))
        .isInstanceOf(RuntimeException.class);
    assertThat(system.getProperty("ai.djl.offline")).isEqualTo(setting);
    assertThat(system.getProperty("OPT_OUT_TRACKING")).isEqualTo("true");
  }

  @Test
  void anEnvironmentThatOverridesUsMayLoadOnlyWhatIsAtHand() {
    Offline.requireNoCall(Map.of(), () -> false);
    Offline.requireNoCall(Map.of("DJL_OFFLINE", "false"), () -> true);
    assertThatThrownBy(() -> Offline.requireNoCall(Map.of("DJL_OFFLINE", "false"), () -> false))
        .hasMessageContaining("DJL_OFFLINE=false");
    assertThatThrownBy(
            () ->
                Offline.requireNoCall(
                    Map.of("DJL_OFFLINE", "0", "OPT_OUT_TRACKING", "false"), () -> true))
        .isInstanceOf(InvalidInputException.class);
  }

  @Test
  void trainingLeavesTheHostsGradientCollectorWorking() {
    double[] alone = trainer().build().train(FAMILY).sketch().values(0);
    try (NDManager manager = Torch.engine().newBaseManager(Device.cpu());
        GradientCollector collector = Torch.engine().newGradientCollector()) {
      NDArray x = manager.create(3.0);
      x.setRequiresGradient(true);
      assertThat(trainer().build().train(FAMILY).sketch().values(0)).isEqualTo(alone);
      collector.backward(x.square());
      assertThat(x.getGradient().getDouble()).isEqualTo(6);
    }
  }

  @Test
  void overlappingTrainingsLeaveOtherThreadsTheirCount() {
    Torch.engine();
    int before = onNewThread(JniUtils::getNumThreads).join();
    List<Integer> seen = Collections.synchronizedList(new ArrayList<>());
    Runnable look = () -> seen.add(onNewThread(JniUtils::getNumThreads).join());
    Supplier<Integer> inner =
        () -> {
          trainer().listener(progress -> look.run()).build().train(FAMILY);
          return JniUtils.getNumThreads();
        };
    trainer()
        .steps(1)
        .listener(
            progress -> progress.loss().ifPresent(loss -> seen.add(onNewThread(inner).join())))
        .build()
        .train(FAMILY);
    look.run();
    assertThat(seen).hasSizeGreaterThan(5).containsOnly(before);
  }

  private static <T> CompletableFuture<T> onNewThread(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, runnable -> new Thread(runnable).start());
  }
}
