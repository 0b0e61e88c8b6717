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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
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
        .hasMessageContainingAll("no GPU", "PYTORCH_LIBRARY_PATH", "docs/guide-training.md");
    assertThat(SketchTrainer.builder().method(method).build().device()).isEqualTo("cpu");
  }

  /** The wheels are mocks: empty files with the names of the real ones. */
  @ParameterizedTest
  @CsvSource({
    "2.7.1+cpu, 2.7.1, cu128, 'PYTORCH_LIBRARY_PATH names .* for the CPU only.*'",
    "2.7.1+cu128, 2.7.1, '', 'PYTORCH_FLAVOR is not set.*'",
    "2.7.1+cu128, '', cu126, 'PYTORCH_FLAVOR is cu126.*'",
    "2.7.1+cu126, '', cu128, 'PYTORCH_LIBRARY_PATH names .* for cu126.*'",
    "2.8.0+cu128, 2.8.0, cu128, 'PYTORCH_VERSION is 2.8.0.*'",
    "2.8.0+cu128, '', cu128, 'PYTORCH_LIBRARY_PATH names .* PyTorch 2.8.0.*'",
    "2.7.1+cu128, 2.7.1, cu128, none"
  })
  void aMistakeInTheSetUpNamesItsVariable(
      String wheel, String version, String flavor, String expected, @TempDir Path site)
      throws IOException {
    Map<String, String> variables =
        Map.of(
            "PYTORCH_LIBRARY_PATH",
            install(wheel, site).toString(),
            "PYTORCH_VERSION",
            version,
            "PYTORCH_FLAVOR",
            flavor);

    assertThat(new TorchSetup(variables::get).mistake().orElse("none")).matches(expected);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theWheelsCudaRuntimeGetsTheNameThatJnaAsksFor(@TempDir Path site) throws IOException {
    Path runtime =
        Files.createFile(
            Files.createDirectories(site.resolve("nvidia/cuda_runtime/lib"))
                .resolve("libcudart.so.12"));
    Map<String, String> variables =
        Map.of("PYTORCH_LIBRARY_PATH", install("2.7.1+cu128", site).toString());

    Path folder =
        new TorchSetup(variables::get).runtimeFolder(() -> site.resolve("cache")).orElseThrow();

    assertThat(folder.resolve("libcudart.so").toRealPath()).isEqualTo(runtime.toRealPath());
    assertThat(runtime.resolveSibling("libcudart.so")).doesNotExist();
  }

  private static Path install(String wheel, Path site) throws IOException {
    Path lib = Files.createDirectories(site.resolve("torch/lib"));
    Files.writeString(lib.resolveSibling("version.py"), "__version__ = '" + wheel + "'\n");
    Files.createFile(lib.resolve(System.mapLibraryName("torch")));
    if (!wheel.endsWith("cpu")) {
      Files.createFile(lib.resolve(System.mapLibraryName("torch_cuda")));
    }
    return lib;
  }

  @Test
  void theStepThatFailedIsNamed() {
    assertThat(Devices.whyNoGpu(false, true)).contains("CPU only");
    assertThat(Devices.whyNoGpu(true, false)).contains("jna.library.path");
    assertThat(Devices.whyNoGpu(true, true)).contains("no device");
  }
}
