package io.github.hessketch.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import picocli.CommandLine;

/** The entry point of the {@code hessketch} command. */
public final class Main {
  private Main() {}

  /** Runs one command and exits with its code. */
  public static void main(String[] args) {
    VectorModule.load();
    System.setProperty("java.awt.headless", "true");
    // picocli would load a few dozen classes to convert types that no option has.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.exit(run(args, writerTo(FileDescriptor.out), writerTo(FileDescriptor.err)));
  }

  static int run(String[] typed, PrintWriter out, PrintWriter err) {
    String[] args = withHelpAsOption(typed);
    CommandLine parser =
        Commands.parserFor(args)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((fault, ignored) -> Failures.report(fault, err))
            .setExecutionExceptionHandler((fault, line, parsed) -> Failures.report(fault, err));
    int code;
    try {
      code = parser.execute(args);
    } catch (OutOfMemoryError fault) {
      code = Failures.report(fault, err);
    }
    if (out.checkError() && code == ExitCode.SUCCESS) {
      err.println("hessketch: cannot write to standard output");
      code = ExitCode.BAD_INPUT;
    }
    err.flush();
    return code;
  }

  /** Reads "help" as "--help", and "help solve" as "solve --help". */
  private static String[] withHelpAsOption(String[] args) {
    if (args.length == 0 || !args[0].equals("help")) {
      return args;
    }
    return args.length == 1 ? new String[] {"--help"} : new String[] {args[1], "--help"};
  }

  // System.out swallows write errors, so a full disk would pass for success.
  private static PrintWriter writerTo(FileDescriptor stream) {
    String encoding = System.getProperty("native.encoding", "UTF-8");
    Charset charset =
        Charset.isSupported(encoding) ? Charset.forName(encoding) : Charset.defaultCharset();
    return new PrintWriter(new FileOutputStream(stream), true, charset);
  }
}
