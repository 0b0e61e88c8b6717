package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.data.MatrixFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HessianCommandTest {
  @TempDir Path folder;
  private Sample sample;
  private Path y;

  /** With y = A'b, the system is the normal equations. */
  @BeforeEach
  void writeSystem() {
    sample = Sample.in(folder);
    y = folder.resolve("y.csv");
    MatrixFiles.write(y, sample.descent(new double[Sample.COLUMNS]));
  }

  private Run hessian(Object... options) {
    return Run.of(Run.words(new Object[] {"hessian", sample.aFile(), y}, options));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cg", "stable", "paper", "1,0.3"})
  void everyStepRuleSolvesTheSystem(String rule) {
    Run run = hessian("--step", rule, "--sketch-rows", 200, "--guard", "off", "--json").succeeded();
    assertThat(Sample.numbers(run.json().get("x")))
        .containsExactly(Sample.solved(sample.a(), sample.b()), within(1e-8));
  }

  @Test
  void tooLongAStepIsReportedAsDivergence() {
    Run run = hessian("--step", 50, "--json");
    assertThat(run.code()).isEqualTo(3);
    assertThat(run.json().get("status").getAsString()).isEqualTo("diverged");
    assertThat(run.err()).contains("not converged (diverged)", "Leave the steps to the solver");
  }

  @Test
  void refusesWhatCannotApply() {
    hessian("--sketch", "none").refusedWith("--sketch");
    hessian("--guard", "off").refusedWith("--guard", "without --sketch");
    hessian("--sketch", "sjlt", "--guard", "iteration").refusedWith("guard", "estimate or off");
    hessian("--step", "big").refusedWith("--step", "big");
    Run.of("hessian", sample.aFile(), sample.bFile()).refusedWith("300", "4");
    Run.of("hessian", sample.aFile(), sample.aFile()).refusedWith("one row or one column");
  }
}
