package io.github.hessketch.training.internal.torch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DeviceTest {
  private static final boolean HAS_GPU = Torch.engine().getGpuCount() > 0;

  @ParameterizedTest
  @CsvSource({"HEAVY_VALUES, false", "PLACED_VALUES, false", "PLACED_VALUES, true"})
  void theGpuLearnsWhatTheCpuDoes(Method method, boolean streamed) {
    if (!HAS_GPU) {
      System.out.println("SKIPPED: no GPU, so " + method + " was not compared with the CPU");
    }
    assumeTrue(HAS_GPU, "no GPU");
    List<DMatrixRMaj> thin = Fixtures.matrices(10, 900, 3, row -> row % 20 == 0 ? 1 : 0, 1);
    Family family =
        streamed ? Family.of(thin.stream().map(Fixtures::sparse).toList()) : Fixtures.family(thin);
    SketchTrainer.Builder builder = SketchTrainer.builder().method(method).steps(20);
    TrainingResult gpu = builder.device("gpu").build().train(family);
    TrainingResult cpu = builder.device("cpu").build().train(family);
    assertThat(gpu.device()).isEqualTo("gpu:0");
    assertThat(gpu.sketch().values(0)).containsExactly(cpu.sketch().values(0), within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "HEAVY"})
  void aMissingGpuIsAnErrorThatSaysWhatToDo(Method method) {
    assumeTrue(!HAS_GPU, "there is a GPU");
    assertThatThrownBy(() -> SketchTrainer.builder().method(method).device("gpu").build().device())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("no GPU", "PYTORCH_LIBRARY_PATH", "docs/training.md");
    assertThat(SketchTrainer.builder().method(method).build().device()).isEqualTo("cpu");
  }

  @Test
  void theStepThatFailedIsNamed() {
    assertThat(Devices.whyNoGpu(false, true)).contains("has no CUDA");
    assertThat(Devices.whyNoGpu(true, false)).contains("jna.library.path");
    assertThat(Devices.whyNoGpu(true, true)).contains("no device");
  }
}
