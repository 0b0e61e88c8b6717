package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.cli.internal.command.Commands;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** One run of the command. */
record Run(int code, String out, String err) {
  static Run of(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    int code = Commands.run(args, new PrintWriter(out), new PrintWriter(err));
    return new Run(code, out.toString(), err.toString());
  }

  /** Runs a process of its own instead, keeping its streams in {@code scratch}. */
  static Run of(ProcessBuilder process, Path scratch) throws IOException, InterruptedException {
    Path out = scratch.resolve("stdout");
    Path err = scratch.resolve("stderr");
    int code = process.redirectOutput(out.toFile()).redirectError(err.toFile()).start().waitFor();
    return new Run(code, Files.readString(out), Files.readString(err));
  }

  /** Runs with a file as standard input. */
  static Run reading(Path input, Object... words) throws IOException {
    InputStream original = System.in;
    try (InputStream in = Files.newInputStream(input)) {
      System.setIn(in);
      return of(words);
    } finally {
      System.setIn(original);
    }
  }

  static Object[] words(Object[] first, Object[] rest) {
    return Stream.concat(Stream.of(first), Stream.of(rest)).toArray();
  }

  Run succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  /** Asserts exit 2, nothing on stdout, and a last line on stderr with these words. */
  void refusedWith(String... words) {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).doesNotContain("\tat ").doesNotContain("Exception");
    assertThat(err.lines().reduce("", (first, last) -> last)).contains(words);
  }

  /** Stdout, which must be one JSON object and nothing else. */
  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }
}
