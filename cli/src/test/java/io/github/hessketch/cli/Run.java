package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One run of the command, in this JVM. */
record Run(int code, String out, String err) {
  static Run of(Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args = Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    int code = Main.run(args, new PrintWriter(out), new PrintWriter(err));
    return new Run(code, out.toString(), err.toString());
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
