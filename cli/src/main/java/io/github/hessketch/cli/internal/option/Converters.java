package io.github.hessketch.cli.internal.option;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.SketchSize;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.TypeConversionException;

/** Reads option values, with messages in users' words rather than Java's. */
public final class Converters {
  private Converters() {}

  /** Call this once the subcommands have been added. */
  public static void register(CommandLine parser) {
    register(parser, Integer::valueOf, "a whole number below 2^31", Integer.class, int.class);
    register(parser, Long::valueOf, "a whole number below 2^63", Long.class, long.class);
    register(parser, Double::valueOf, "a number", Double.class, double.class);
    parser.registerConverter(Path.class, Converters::path);
    parser.registerConverter(SketchSize.class, Converters::sketchSize);
    for (CommandLine command : parser.getSubcommands().values()) {
      for (ArgSpec argument : command.getCommandSpec().args()) {
        // That of the elements, where the argument is a list.
        Class<?> type = argument.auxiliaryTypes()[0];
        if (type.isEnum()) {
          registerChoices(parser, type);
        }
      }
    }
  }

  private static <T> void register(
      CommandLine parser, Function<String, T> read, String kind, Class<T> boxed, Class<T> plain) {
    ITypeConverter<T> converter =
        text -> {
          try {
            return read.apply(text);
          } catch (NumberFormatException fault) {
            throw new TypeConversionException('"' + text + "\" is not " + kind);
          }
        };
    parser.registerConverter(boxed, converter).registerConverter(plain, converter);
  }

  private static <T> void registerChoices(CommandLine parser, Class<T> type) {
    parser.registerConverter(type, text -> choice(type.getEnumConstants(), text));
  }

  private static <T> T choice(T[] constants, String text) {
    List<String> names = new ArrayList<>();
    for (T constant : constants) {
      if (constant.toString().equalsIgnoreCase(text)) {
        return constant;
      }
      names.add(constant.toString().toLowerCase(Locale.ROOT));
    }
    String last = names.remove(names.size() - 1);
    throw new TypeConversionException(
        '"' + text + "\" is not " + String.join(", ", names) + " or " + last);
  }

  // An unset shell variable gives an empty name, which Java would read as the current folder.
  private static Path path(String text) {
    if (text.isEmpty()) {
      throw new TypeConversionException("the file name is empty");
    }
    return Path.of(text);
  }

  private static SketchSize sketchSize(String text) {
    try {
      return SketchSize.parse(text);
    } catch (InvalidInputException fault) {
      throw new TypeConversionException(fault.getMessage());
    }
  }
}
