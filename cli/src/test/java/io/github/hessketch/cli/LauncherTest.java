package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launch script's own logic, with scripts that stand in for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      echo built >> "$BUILDS"
      echo chatter
      mkdir -p cli/target/launcher/lib && touch cli/target/launcher/lib/hessketch.jar
      """;

  @TempDir Path folder;
  private Path clone;
  private Path source;

  @BeforeEach
  void layOutAClone() throws IOException {
    clone = folder.resolve("my clone");
    for (String module : List.of("linalg", "models", "inference", "data", "training", "cli")) {
      Files.createDirectories(clone.resolve(module + "/src/main"));
      Files.createDirectories(clone.resolve(module + "/src/test"));
    }
    Files.createFile(clone.resolve("pom.xml"));
    source = Files.createFile(clone.resolve("data/src/main/A.java"));
    executable(clone.resolve("hessketch"), Files.readString(Path.of("../hessketch")));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my clone/hessketch"));
    Files.createDirectories(folder.resolve("my tools/bin"));
    tool("mvn", MAVEN);
    tool("java", "printf '%s\\n' \"$@\"; exit 3");
  }

  @Test
  void buildsOnceAndPassesArgumentsFlagsAndExitCode() throws Exception {
    Run first = launch("solve", "a b.npy", "*");
    assertThat(first.code()).isEqualTo(3);
    assertThat(first.out().lines())
        .contains("-Xmx1g", "-Dglob=*")
        .doesNotContain("chatter")
        .endsWith("solve", "a b.npy", "*");
    assertThat(first.out()).contains("my clone/cli/target/launcher/lib/hessketch.jar");
    assertThat(first.err()).contains("building");
    assertThat(launch().err()).isEmpty();
    assertThat(builds()).isEqualTo(1);
  }

  /** The JVM ignores a pattern that matches nothing, so a rename would only show as lost speed. */
  @Test
  void everyCompilerFlagNamesAMethodThatExists() throws Exception {
    List<MatchResult> commands =
        Pattern.compile("(?m)^-XX:CompileCommand=\\w+,([^:,]+)::([^,\\s]+)")
            .matcher(launch().out())
            .results()
            .toList();
    assertThat(commands).hasSize(launch().out().split("::", -1).length - 1).isNotEmpty();
    for (MatchResult command : commands) {
      Class<?> type = Class.forName(command.group(1), false, getClass().getClassLoader());
      assertThat(type.getDeclaredMethods())
          .as(command.group())
          .anyMatch(method -> method.getName().matches(command.group(2).replace("*", ".*")));
    }
  }

  @Test
  void rebuildsForProductSourcesOnly() throws Exception {
    launch();
    postdate(Files.createFile(clone.resolve("data/src/test/ATest.java")));
    launch();
    assertThat(builds()).isEqualTo(1);
    postdate(source);
    launch();
    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void aFailedBuildShowsItsLogAndIsTriedAgain() throws Exception {
    tool("mvn", "echo 'cannot find symbol'; exit 1");
    Run failed = launch();
    assertThat(failed.code()).isEqualTo(1);
    assertThat(failed.out()).isEmpty();
    assertThat(failed.err()).contains("cannot find symbol", "the build failed");
    tool("mvn", MAVEN);
    assertThat(launch().code()).isEqualTo(3);
  }

  @Test
  void takesOverTheLockOfAKilledBuild() throws Exception {
    Process gone = new ProcessBuilder("true").start();
    gone.waitFor();
    Path build = Files.createDirectories(clone.resolve("cli/target/launcher"));
    Files.createSymbolicLink(build.resolve("lock"), Path.of(Long.toString(gone.pid())));
    launch();
    assertThat(builds()).isEqualTo(1);
  }

  private Run launch(String... words) throws IOException, InterruptedException {
    ProcessBuilder process =
        new ProcessBuilder(Stream.concat(Stream.of("./link"), Stream.of(words)).toList());
    Map<String, String> environment = process.directory(folder.toFile()).environment();
    environment.remove("HESSKETCH_CLASSPATH");
    environment.put("JAVA_HOME", folder.resolve("my tools").toString());
    environment.put("PATH", folder.resolve("my tools/bin") + ":" + environment.get("PATH"));
    environment.put("HESSKETCH_JAVA_OPTS", "-Xmx1g -Dglob=*");
    environment.put("BUILDS", folder.resolve("builds").toString());
    return Run.of(process, folder);
  }

  private int builds() throws IOException {
    return Files.readAllLines(folder.resolve("builds")).size();
  }

  private void tool(String name, String body) throws IOException {
    executable(folder.resolve("my tools/bin/" + name), "#!/bin/sh\n" + body + "\n");
  }

  private static void executable(Path file, String text) throws IOException {
    Files.writeString(file, text);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  private static void postdate(Path file) throws IOException {
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().plusSeconds(60)));
  }
}
