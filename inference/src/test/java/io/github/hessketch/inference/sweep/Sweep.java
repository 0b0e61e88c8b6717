package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.sweep.Ruling.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Judges the solver on hard synthetic problems against an oracle that shares no code with it.
 *
 * <p>{@code Sweep FIRST END [basic] [unfinished]} runs the cases from FIRST up to END, and prints a
 * line for each fault and then the counts. {@code basic} skips the odd cases, and so runs on
 * version 0.1.0 too. {@code unfinished} also lists the default solves that gave up. {@code Sweep
 * CASE} prints all about one case. {@code Sweep FIRST END tables} runs the tier of {@link
 * TableGenerator} instead, and lists every solve that was not shown to be right.
 */
public final class Sweep {
  private Sweep() {}

  public static void main(String[] args) {
    long first = Long.parseLong(args[0]);
    if (args.length == 1) {
      explain(new Trial(first));
      return;
    }
    List<String> words = List.of(args);
    LongStream cases =
        LongStream.range(first, Long.parseLong(args[1]))
            .filter(number -> number % 2 == 0 || !words.contains("basic"));
    Tally tally =
        words.contains("tables")
            ? runTables(cases, System.out::println)
            : run(cases, words.contains("unfinished"), System.out::println);
    System.out.print(tally);
    System.exit(tally.count(finding -> finding.fault) == 0 ? 0 : 1);
  }

  static Tally run(LongStream cases, boolean listUnfinished, Consumer<String> out) {
    Tally tally = new Tally();
    for (long number : cases.toArray()) {
      Trial trial = new Trial(number);
      tally.add(trial);
      for (Ruling ruling : trial.rulings) {
        boolean unfinished =
            ruling.setup() == Setup.DEFAULTS
                && List.of(Finding.GAVE_UP, Finding.RAY_NOT_FOUND, Finding.REFUSED)
                    .contains(ruling.finding());
        if (ruling.finding().fault || (listUnfinished && unfinished)) {
          out.accept("case %s %s | %s".formatted(number, ruling, trial.problem));
        }
      }
    }
    return tally;
  }

  static Tally runTables(LongStream cases, Consumer<String> out) {
    Tally tally = new Tally();
    for (long number : cases.toArray()) {
      HardProblem problem = TableGenerator.generate(number);
      Ruling ruling = TableTrial.run(problem);
      tally.add(ruling);
      if (ruling.finding().fault
          || List.of(Finding.GAVE_UP, Finding.REFUSED, Finding.NOT_JUDGED)
              .contains(ruling.finding())) {
        out.accept("table %s %s | %s".formatted(number, ruling, problem));
      }
    }
    return tally;
  }

  private static void explain(Trial trial) {
    System.out.println(trial.problem);
    System.out.println(trial.problem.inFull());
    if (trial.truth == null) {
      System.out.println(
          trial.undecided == null ? "no minimiser" : "undecided: " + trial.undecided);
    } else {
      trial.truth.minimisers.forEach(
          point -> System.out.println("x* = " + Arrays.toString(point.x)));
      System.out.println("x* in doubles has the error " + trial.truth.roundingError());
    }
    trial.rulings.forEach(
        ruling -> System.out.printf("%n%s%n%s%n", ruling, ruling.evidence().get()));
  }
}
