package io.github.hessketch.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts JVMs that have Spark's jars and none of ours, and ends those that it started. */
final class SparkJvms implements AutoCloseable {
  private static final Path BUILD = Path.of(System.getProperty("build.directory"));

  static final String JOB_JAR = BUILD.resolve("hessketch-spark-job.jar").toString();

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  /** Each JVM writes to NAME.out and NAME.err in this folder. */
  SparkJvms(Path folder) {
    this.folder = folder;
  }

  Process start(String name, String mainClass, String... arguments) throws IOException {
    // Executors copy the job's jar to where they work, and one that finds half a copy there exits.
    Path own = Files.createDirectory(folder.resolve(name));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("@" + Path.of("jvm.options").toAbsolutePath());
    command.addAll(List.of("-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add("-Djava.io.tmpdir=" + own);
    command.add(mainClass);
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(own.toFile())
            .redirectOutput(folder.resolve(name + ".out").toFile())
            .redirectError(folder.resolve(name + ".err").toFile());
    builder.environment().put("CLASSPATH", Files.readString(BUILD.resolve("spark.classpath")));
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    Process process = builder.start();
    started.add(process);
    return process;
  }

  String read(String file) throws IOException {
    return Files.readString(folder.resolve(file));
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
