package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkManualTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

  private static final String PAGE =
      """
      import io.github.hessketch.inference.*;
      import io.github.hessketch.spark.*;
      import java.util.*;
      import org.apache.spark.ml.evaluation.*;
      import org.apache.spark.ml.tuning.*;
      import org.apache.spark.sql.*;
      class Page { void run() throws Exception { %s } }
      """;

  @Test
  void theCodeOnTheSparkPageCompiles(@TempDir Path folder) throws IOException {
    String manual = Files.readString(Path.of("..", "docs", "spark.md"));
    List<String> blocks = JAVA_BLOCK.matcher(manual).results().map(m -> m.group(1)).toList();
    assertThat(blocks).isNotEmpty();
    Path page =
        Files.writeString(folder.resolve("Page.java"), PAGE.formatted(String.join("", blocks)));
    StringWriter messages = new StringWriter();
    PrintWriter out = new PrintWriter(messages);
    int code =
        ToolProvider.findFirst("javac").orElseThrow().run(out, out, "-proc:none", page.toString());
    assertThat(code).as(messages.toString()).isZero();
  }
}
