package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The manual's page on the command line, which must name all that scripts can come to rely on. */
final class Manual {
  static final String PAGE = read();

  private Manual() {}

  /** A sketch file's provenance has its own page. */
  static void assertNamesEveryKey(JsonElement json) {
    if (json.isJsonArray()) {
      json.getAsJsonArray().forEach(Manual::assertNamesEveryKey);
    } else if (json.isJsonObject()) {
      for (Map.Entry<String, JsonElement> member : json.getAsJsonObject().entrySet()) {
        assertThat(PAGE).contains("`" + member.getKey() + "`");
        if (!member.getKey().equals("metadata")) {
          assertNamesEveryKey(member.getValue());
        }
      }
    }
  }

  private static String read() {
    try {
      return Files.readString(Path.of("../docs/command-line.md"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
