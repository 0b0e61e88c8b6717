package io.github.hessketch.cli.internal.output;

import io.github.hessketch.training.Progress;
import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/** Shows long work: a bar that is redrawn on a terminal, and a few plain lines anywhere else. */
public final class ProgressDisplay implements Consumer<Progress>, AutoCloseable {
  private static final int BAR_WIDTH = 16;

  /** A line that wraps could not be redrawn. */
  private static final int LINE_WIDTH = 79;

  private static final double REDRAW_SECONDS = 0.1;
  private static final double PLAIN_LINE_SECONDS = 30;

  private final PrintWriter out;
  private final boolean terminal;
  private final DoubleSupplier clock;
  private String stage = "";
  private double stageStart;
  private int doneAtStart;
  private double lastShown;
  private boolean barVisible;

  ProgressDisplay(PrintWriter out, boolean terminal, DoubleSupplier clock) {
    this.out = out;
    this.terminal = terminal;
    this.clock = clock;
  }

  /** Takes the writer that stands for standard error. */
  public static ProgressDisplay on(PrintWriter err) {
    return new ProgressDisplay(err, errorIsTerminal(), () -> System.nanoTime() / 1e9);
  }

  /** Java's console speaks only for standard input and output; Linux can tell us about errors. */
  private static boolean errorIsTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return consoleIsTerminal();
    }
  }

  /** Java 22 may have a console without a terminal, and has a method to tell. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean consoleIsTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /** Returns a listener for work that reports the share of it that is done. */
  public DoubleConsumer ofShares(String stage) {
    return share -> accept(new Progress(stage, (int) (100 * share), 100, OptionalDouble.empty()));
  }

  @Override
  public void accept(Progress progress) {
    double now = clock.getAsDouble();
    if (!progress.stage().equals(stage)) {
      stage = progress.stage();
      stageStart = now;
      doneAtStart = progress.done();
      lastShown = now;
    }
    if (progress.done() == progress.total()) {
      finish(progress, now - stageStart);
    } else if (now - lastShown >= (terminal ? REDRAW_SECONDS : PLAIN_LINE_SECONDS)) {
      lastShown = now;
      double secondsEach = (now - stageStart) / Math.max(1, progress.done() - doneAtStart);
      show(progress, duration(secondsEach * (progress.total() - progress.done())) + " left");
    }
  }

  /** Leaves a line behind for each stage that took gradient steps, or took a while. */
  private void finish(Progress progress, double seconds) {
    close();
    if (progress.loss().isPresent() || seconds >= 2) {
      out.println(stage + ": " + figures(progress) + ", " + duration(seconds));
      out.flush();
    }
    stage = "";
  }

  private void show(Progress progress, String timeLeft) {
    if (terminal) {
      int filled = (int) ((long) BAR_WIDTH * progress.done() / progress.total());
      String bar = "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "] ";
      draw(bar + figures(progress) + ", " + timeLeft + "  " + stage);
      barVisible = true;
    } else {
      out.println(stage + ": " + figures(progress) + ", " + timeLeft);
    }
    out.flush();
  }

  private void draw(String line) {
    out.print("\r" + (line + " ".repeat(LINE_WIDTH)).substring(0, LINE_WIDTH));
  }

  private static String figures(Progress progress) {
    String count = progress.done() + "/" + progress.total();
    return progress.loss().isPresent()
        ? String.format(Locale.ROOT, "%s, loss %.3g", count, progress.loss().getAsDouble())
        : count;
  }

  private static String duration(double seconds) {
    long whole = Math.round(seconds);
    return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60)
        .replaceFirst("^0:0?", "");
  }

  @Override
  public void close() {
    wipe();
  }

  /** Wipes an unfinished bar, so that what is printed next starts on a clean line. */
  public void wipe() {
    if (barVisible) {
      draw("");
      out.print("\r");
      out.flush();
      barVisible = false;
    }
  }
}
