package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.Failures;
import io.github.hessketch.cli.internal.option.Converters;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;

/** The top-level command and the list of its subcommands. */
@Command(
    name = "hessketch",
    mixinStandardHelpOptions = true,
    versionProvider = Commands.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    description = "Solves tall regression problems with learned and random Hessian sketches.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  hessketch demo",
      "  hessketch solve sales.csv --target revenue --intercept --model sales.json",
      "  hessketch predict sales.json next-month.csv -o forecast.csv",
      "  hessketch train load.csv --window 9 -o load.safetensors",
      "  hessketch solve a.npy b.npy --sketch load.safetensors -o x.npy",
      "",
      "'hessketch COMMAND --help' lists a command's options.",
      "Exit codes: 0 done, 2 bad usage or input, 3 not converged, 1 a bug."
    })
public final class Commands {
  private static final List<String> NAMES =
      List.of(
          "demo",
          "train",
          "solve",
          "predict",
          "score",
          "evaluate",
          "inspect",
          "hessian",
          "reproduce",
          "completion",
          "warm-up");

  private Commands() {}

  /** Runs one command line and returns its {@link ExitCode}. */
  public static int run(String[] typed, PrintWriter out, PrintWriter err) {
    String[] args = withHelpAsOption(typed);
    CommandLine parser =
        parserFor(args)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((fault, ignored) -> Failures.report(fault, err))
            .setExecutionExceptionHandler((fault, line, parsed) -> Failures.report(fault, err));
    int code;
    try {
      code = parser.execute(args);
    } catch (OutOfMemoryError | InternalError fault) {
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

  /** Reading a command's annotations takes tens of milliseconds, so only the one named is built. */
  public static CommandLine parserFor(String... args) {
    CommandLine parser = new CommandLine(new Commands());
    boolean named = args.length > 0 && NAMES.contains(args[0]);
    for (String name : named ? List.of(args[0]) : NAMES) {
      parser.addSubcommand(name, create(name));
    }
    Converters.register(parser);
    return parser
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(26);
  }

  private static Object create(String name) {
    return switch (name) {
      case "demo" -> new DemoCommand();
      case "evaluate" -> new EvaluateCommand();
      case "reproduce" -> new ReproduceCommand();
      case "train" -> new TrainCommand();
      case "solve" -> new SolveCommand();
      case "predict" -> new PredictCommand();
      case "score" -> new ScoreCommand();
      case "hessian" -> new HessianCommand();
      case "inspect" -> new InspectCommand();
      case "completion" -> new CompletionCommand();
      case "warm-up" -> new WarmUpCommand();
      default -> throw new AssertionError(name);
    };
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Commands.class.getPackage().getImplementationVersion();
      return new String[] {
        "hessketch " + (version == null ? "(unpackaged)" : version) + ", Java " + Runtime.version()
      };
    }
  }
}
