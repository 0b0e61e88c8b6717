package io.github.hessketch.cli;

import io.github.hessketch.cli.internal.HeadStart;
import io.github.hessketch.cli.internal.command.Commands;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;

/** The entry point of the {@code hessketch} command. */
public final class Main {
  private Main() {}

  /** Runs one command and exits with its code. */
  public static void main(String[] args) {
    HeadStart.begin(args);
    System.setProperty("java.awt.headless", "true");
    // picocli would load a few dozen classes to convert types that no option has.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.exit(Commands.run(args, writerTo(FileDescriptor.out), writerTo(FileDescriptor.err)));
  }

  // System.out swallows write errors, so a full disk would pass for success.
  private static PrintWriter writerTo(FileDescriptor stream) {
    String encoding = System.getProperty("native.encoding", "UTF-8");
    Charset charset =
        Charset.isSupported(encoding) ? Charset.forName(encoding) : Charset.defaultCharset();
    return new PrintWriter(new FileOutputStream(stream), true, charset);
  }
}
