package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a JVM of its own can show. */
class ProcessTest {
  @TempDir Path folder;

  @Test
  void aSmallSolveIsSilentVectorisedAndLoadsNoEngine() throws Exception {
    Sample sample = Sample.in(folder);
    Run run =
        java(
            "-Xlog:class+load:file=classes.log", "solve", sample.aFile(), sample.bFile(), "--json");
    assertThat(run.succeeded().err()).isEmpty();
    assertThat(run.json().get("kernels").getAsString()).isEqualTo(Kernels.get().name());
    assertThat(Files.readString(folder.resolve("classes.log")))
        .contains("SolveCommand")
        .doesNotContain(" ai.djl.", " org.bytedeco.", " java.awt.", "EvaluateCommand");
  }

  @Test
  void aProblemPastTheHeapSaysWhatItNeeds() throws Exception {
    Path wide = Files.writeString(folder.resolve("wide.libsvm"), "1 1:1 9000:1\n".repeat(9500));
    java("-Xmx64m", "solve", wide).refusedWith("needs", "MB", "-Xmx", "HESSKETCH_JAVA_OPTS");
  }

  /** The features would take 64 MB. */
  @Test
  void aKernelSearchNeedsNoRoomForItsFeatures() throws Exception {
    StringBuilder table = new StringBuilder("u,y\n");
    for (int i = 0; i < 80_000; i++) {
      table.append(i).append(',').append(Math.sin(i / 1e4)).append('\n');
    }
    Files.writeString(folder.resolve("wave.csv"), table);
    String words =
        "solve wave.csv --target y --kernel-features 100 --kernel-width 1,50 --ridge 1e-3 --holdout 0.2 --json";
    var fit = java("-Xmx48m", (Object[]) words.split(" ", -1)).succeeded().json();
    assertThat(fit.get("kernel_width").getAsDouble()).isEqualTo(1);
    assertThat(fit.get("objective").getAsDouble()).isLessThan(1); // of 20,000 at x = 0
  }

  private Run java(String flag, Object... words) throws IOException, InterruptedException {
    List<String> jvm =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            flag,
            "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    List<String> command =
        Stream.concat(jvm.stream(), Stream.of(words).map(String::valueOf)).toList();
    return Run.of(new ProcessBuilder(command).directory(folder.toFile()), folder);
  }
}
