package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.cli.internal.Failures;
import io.github.hessketch.cli.internal.command.Commands;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.OptionSpec;

class UsageTest {
  static Stream<String> commands() {
    return Commands.parserFor().getHelp().subcommands().keySet().stream();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpHasExamplesThatParse(String command) {
    String examples = Run.of(command, "--help").succeeded().out().split("Examples:", -1)[1];
    assertThat(examples).contains("hessketch " + command);
    for (String line : examples.lines().filter(l -> l.startsWith("  hessketch ")).toList()) {
      String[] words = line.substring("  hessketch ".length()).split(" +", -1);
      assertThat(Commands.parserFor(words).parseArgs(words).hasSubcommand()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "score", "evaluate", "inspect", "hessian", "demo", "reproduce"})
  void theManualNamesEveryOption(String command) {
    List<OptionSpec> options =
        Commands.parserFor(command).getSubcommands().get(command).getCommandSpec().options();
    assertThat(options)
        .allSatisfy(option -> assertThat(Manual.PAGE).contains(option.longestName()));
  }

  @Test
  void onlyTheNamedCommandIsBuilt() {
    assertThat(Commands.parserFor("solve", "a").getSubcommands()).containsOnlyKeys("solve");
  }

  @Test
  void mistakesGetOneLine() {
    Run.of().refusedWith("name a command: demo, train");
    Run.of("solve", "").refusedWith("the file name is empty");
    Run.of("slove").refusedWith("'slove' is not a command");
    Run.of("solve").refusedWith("'A'", "hessketch solve --help");
  }

  @Test
  void helpIsAlsoAWord() {
    assertThat(Run.of("help", "solve")).isEqualTo(Run.of("solve", "--help"));
  }

  @Test
  void completionKnowsTheOptions() {
    assertThat(Run.of("completion").succeeded().out()).contains("--l1-radius", "countsketch");
  }

  @Test
  void theWarmUpRuns() {
    assertThat(Run.of("warm-up").succeeded().out()).contains("converged");
  }

  @Test
  void onlyABugPrintsAStackTrace() {
    StringWriter said = new StringWriter();
    PrintWriter err = new PrintWriter(said, true);
    Exception wrapped = new IllegalStateException(new InvalidInputException("row 3 is odd"));
    assertThat(Failures.report(wrapped, err)).isEqualTo(2);
    assertThat(Failures.report(new OutOfMemoryError(), err)).isEqualTo(2);
    assertThat(said.toString())
        .hasLineCount(2)
        .contains("row 3 is odd", "HESSKETCH_JAVA_OPTS=-Xmx");
    assertThat(Failures.report(new IllegalStateException("ours"), err)).isEqualTo(1);
    assertThat(said.toString()).contains("\tat ");
  }

  @Test
  void aLostStandardOutputIsNotASuccess() throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    PrintWriter err = new PrintWriter(Writer.nullWriter());
    assertThat(Commands.run(new String[] {"--version"}, new PrintWriter(closed), err)).isEqualTo(2);
  }
}
