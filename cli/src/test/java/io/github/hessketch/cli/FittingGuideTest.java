package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the guide to fitting, and compares what they print with the page. */
class FittingGuideTest {
  private static final Pattern SESSION =
      Pattern.compile("(?s)```console\n\\$ \\./hessketch (.*?)\n(.*?)```");

  @TempDir Path folder;

  @Test
  void theGuideShowsWhatTheCommandsPrint() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Run.of(new ProcessBuilder(java, "../examples/claims/Claims.java", folder.toString()), folder)
        .succeeded();
    String page = Files.readString(Path.of("../docs/guide-fitting.md")).replace("\\\n", "");
    assertThat(SESSION.matcher(page).results())
        .hasSize(4)
        .allSatisfy(
            session -> {
              Object[] words =
                  Arrays.stream(session.group(1).split(" +", -1))
                      .map(
                          word ->
                              word.matches(".*\\.(csv|json|html)") ? folder.resolve(word) : word)
                      .toArray();
              assertThat(lines(Run.of(words).succeeded().out()))
                  .containsSubsequence(lines(session.group(2)));
            });
    assertThat(Files.readString(folder.resolve("cost.html")))
        .contains(
            "past.csv", "tweedie power 1.5", "l1 ratio 0.5", "not on age", "standard deviation");
  }

  /** Leaves out the digits that the solver's tolerance does not fix, and the page's ellipses. */
  private static List<String> lines(String text) {
    return text.lines()
        .filter(line -> !line.equals("..."))
        .map(line -> line.replaceAll("(\\.\\d{6})\\d+", "$1").replaceAll(" +", " "))
        .toList();
  }
}
