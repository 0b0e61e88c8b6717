package io.github.hessketch.cli;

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
      "  hessketch solve sales.csv --target revenue --intercept",
      "  hessketch train load.csv --window 9 -o load.safetensors",
      "  hessketch solve a.npy b.npy --sketch load.safetensors -o x.npy",
      "",
      "'hessketch COMMAND --help' lists a command's options.",
      "Exit codes: 0 done, 2 bad usage or input, 3 not converged, 1 a bug."
    })
final class Commands {
  private static final List<String> NAMES =
      List.of(
          "demo",
          "train",
          "solve",
          "evaluate",
          "inspect",
          "hessian",
          "reproduce",
          "completion",
          "warm-up");

  private Commands() {}

  /** Reading a command's annotations takes tens of milliseconds, so only the one named is built. */
  static CommandLine parserFor(String... args) {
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
