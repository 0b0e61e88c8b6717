package io.github.hessketch.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles the Java blocks of each page of the manual, in order, as the body of one method. */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern LINK = Pattern.compile("(?:]\\(|src=\")([\\w./-]+)[#)\"]");

  private static final List<String> PACKAGES =
      List.of(
          "io.github.hessketch.linalg",
          "io.github.hessketch.models",
          "io.github.hessketch.inference",
          "io.github.hessketch.data",
          "io.github.hessketch.training",
          "io.github.hessketch.training.evaluation",
          "org.ejml.data",
          "java.nio.file",
          "java.util");

  @TempDir Path classes;

  /** The Spark page needs Spark, so its own module compiles it. */
  static Stream<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    for (Path folder : List.of(ROOT, ROOT.resolve("docs"))) {
      try (Stream<Path> files = Files.list(folder)) {
        files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
      }
    }
    return pages.stream().filter(page -> !page.endsWith("spark.md")).sorted();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void thePageCompiles(Path page) throws IOException {
    assertThat(errors(Files.readString(page))).as("errors in %s", page).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void itsLinksLeadToFiles(Path page) throws IOException {
    Matcher link = LINK.matcher(Files.readString(page));
    while (link.find()) {
      assertThat(page.resolveSibling(link.group(1))).as("a link in %s", page).exists();
    }
  }

  @Test
  void aMistakeIsReportedWithItsLineInThePage() {
    String page =
        """
        ```java
        Solver solver = Solver.create();
        ```
        1. Prose, and a block in a list:
           ```java
           import java.time.Duration;
           Duration limit = Duration.ZERO;
           solver.solveQuickly(limit);
           ```
        """;
    assertThat(errors(page)).singleElement().asString().contains("line 8:", "solveQuickly");
  }

  private List<String> errors(String page) {
    JavaFileObject source =
        new SimpleJavaFileObject(URI.create("page:///Page.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return program(page);
          }
        };
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    List<String> options = List.of("-proc:none", "-d", classes.toString());
    ToolProvider.getSystemJavaCompiler()
        .getTask(null, null, found, options, null, List.of(source))
        .call();
    return found.getDiagnostics().stream()
        .filter(message -> message.getKind() == Diagnostic.Kind.ERROR)
        .map(error -> "line " + error.getLineNumber() + ": " + error.getMessage(Locale.ROOT))
        .toList();
  }

  /** Prose becomes empty lines, so that the compiler's line numbers are the page's. */
  private static String program(String page) {
    StringBuilder imports =
        new StringBuilder(
            PACKAGES.stream().map(name -> "import " + name + ".*;").collect(joining()));
    StringBuilder body = new StringBuilder();
    boolean inJava = false;
    for (String line : page.lines().map(String::strip).toList()) {
      if (line.startsWith("```")) {
        inJava = line.equals("```java");
      } else if (inJava) {
        (line.startsWith("import ") ? imports : body).append(line);
      }
      body.append('\n');
    }
    return imports + "class Page { void run() throws Exception {" + body + "}}";
  }
}
