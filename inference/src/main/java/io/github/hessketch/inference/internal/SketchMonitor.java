package io.github.hessketch.inference.internal;

import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.inference.internal.loss.SmoothLoss;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.LearnedSketch;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Fits a solver's learned sketch to the rows of a path's problems, and judges its health there. */
public final class SketchMonitor {
  /**
   * Unknown rows are sketched at random. At this share they added 30% to the passes on real data.
   */
  private static final double MANY_UNKNOWN = 0.1;

  /** The share of its gain, in passes, that a sketch may lose before it is stale. */
  private static final double MOST = 0.5;

  /**
   * The same where the iteration's own rate includes an intercept, which training never saw. That
   * alone cost a sound sketch up to 62% of its gain on real data.
   */
  private static final double MOST_WITH_INTERCEPT = 0.75;

  /** Healthy problems differ by up to this factor in their passes, so a smaller loss is no sign. */
  private static final double USUAL_SPREAD = 1.25;

  /** Fewer steps than this say more about the starting point than about the sketch. */
  private static final int FEWEST_STEPS = 3;

  /**
   * Until about these last steps, rows cross the kinks of a loss such as Huber's, which is slow
   * with any sketch.
   */
  private static final int SETTLED_STEPS = 4;

  /** Beyond this, a pass gains so little that 1/−log(contraction) no longer counts passes. */
  private static final double HOPELESS = 0.9;

  private final SolveOptions options;
  private final RowSource rows;
  private final @Nullable RowKeys keys;
  private boolean warned;

  /** Throws if the options name a learned sketch that cannot recognise rows with these keys. */
  public SketchMonitor(SolveOptions given, RowSource rows, @Nullable RowKeys keys) {
    this.rows = rows;
    this.keys = keys;
    options =
        keys != null && given.sketch() instanceof LearnedSketch learned
            ? given.withSketch(learned.forRows(keys))
            : given;
  }

  /** Returns the options, with a learned sketch fitted to the rows. */
  public SolveOptions options() {
    return options;
  }

  /** Notes the health in the log of a finished solve. A path is warned once. */
  public void report(SolveLog log, SmoothLoss loss, boolean intercept) {
    if (!(options.sketch() instanceof LearnedSketch sketch)) {
      return;
    }
    Observation seen = observed(log, sketch, loss, intercept);
    double observed = seen.contraction;
    double trained = recorded(sketch, "validation_contraction");
    double random = randomContraction(sketch);
    String warning = null;
    if (sketch.unknownRows() > MANY_UNKNOWN * (double) rows.rows()) {
      warning =
          "the learned sketch does not know "
              + sketch.unknownRows()
              + " of these "
              + rows.rows()
              + " rows, which makes it slower; train it again on recent tables";
    } else if (lostGain(seen, trained, random)) {
      warning = lossOfGain(sketch, loss, observed, trained, random);
    }
    if (warning != null && !warned) {
      log.warn(warning);
      warned = true;
    }
    log.health(
        new SketchHealth(
            observed,
            trained,
            random,
            sketch.unknownRows(),
            sketch.missingRows(),
            warning != null));
  }

  /** A contraction, and the share of the gain that it may lose; infinite if it proves nothing. */
  private record Observation(double contraction, double tolerableLoss) {}

  /**
   * Training records (κ − 1)/(κ + 1), which conjugate gradients beat by far when there are few
   * columns. So their coefficients give κ. Other iterations run at about that rate, and report it.
   */
  private static Observation observed(
      SolveLog log, LearnedSketch sketch, SmoothLoss loss, boolean intercept) {
    // Training never saw an intercept's column. It adds at most one eigenvalue at each end, which
    // costs conjugate gradients a step and does not change their rate.
    int outliers = intercept ? 1 : 0;
    Lanczos run = log.firstRun(sketch.name());
    if (run != null && run.steps() > 1 + 2 * outliers) {
      double condition = run.condition(outliers);
      return new Observation((condition - 1) / (condition + 1), MOST);
    }
    SolveLog.Contraction all = log.contraction();
    if (all == null || !all.sketch().equals(sketch.name())) {
      return new Observation(Double.NaN, Double.POSITIVE_INFINITY);
    }
    boolean kinked = !loss.quadratic() && !loss.logarithmic();
    // Of several rounds, training judges the first, whose Hessian is not that of the later steps.
    boolean comparable = all.steps() >= FEWEST_STEPS && (loss.quadratic() || sketch.rounds() == 1);
    return new Observation(
        kinked ? Math.min(all.rate(), log.lateContraction(SETTLED_STEPS)) : all.rate(),
        !comparable ? Double.POSITIVE_INFINITY : intercept ? MOST_WITH_INTERCEPT : MOST);
  }

  /** Training measures a CountSketch on the user's data. Without that, √(d/m) is the usual rate. */
  private double randomContraction(LearnedSketch sketch) {
    double measured = recorded(sketch, "countsketch_contraction");
    int kept = sketch.keptRows().map(size -> size.resolve(rows.columns())).orElse(0);
    double usual = Math.sqrt((double) rows.columns() / (sketch.sketchRows() + kept));
    return Double.isNaN(measured) ? Math.min(1, usual) : measured;
  }

  private static boolean lostGain(Observation seen, double trained, double random) {
    double gain = passes(random) - passes(trained);
    return gain > 0
        && passes(seen.contraction)
            > Math.max(passes(trained) + seen.tolerableLoss * gain, USUAL_SPREAD * passes(trained));
  }

  /** Returns a number that is proportional to a solve's passes. */
  private static double passes(double contraction) {
    return -1 / Math.log(Math.min(HOPELESS, contraction));
  }

  private static String lossOfGain(
      LearnedSketch sketch, SmoothLoss loss, double observed, double trained, double random) {
    boolean sameLoss =
        sketch.metadata().getOrDefault("loss", loss.name()).equalsIgnoreCase(loss.name());
    return String.format(
        Locale.ROOT,
        "the learned sketch has lost most of its gain: its contraction is %.2g, against %.2g"
            + " at training and %.2g for a random sketch; train it again on recent problems%s%s",
        observed,
        trained,
        random,
        sameLoss ? "" : " under this loss",
        sketch.rowKeys().isPresent() ? "" : ", with --row-key if the rows change places");
  }

  private static double recorded(LearnedSketch sketch, String key) {
    try {
      double value = Double.parseDouble(sketch.metadata().getOrDefault(key, "NaN"));
      return value >= 0 && value <= 1 ? value : Double.NaN;
    } catch (NumberFormatException writtenByAnotherProgram) {
      return Double.NaN;
    }
  }

  /** Gives a sketch that was learned from these rows their keys, or their places in the table. */
  public LearnedSketch identified(LearnedSketch learned) {
    if (keys == null) {
      return learned;
    }
    if (keys.tableRows().isEmpty()) {
      return learned.withRowKeys(keys);
    }
    // The rows that were left out go to the last buckets, since the heaviest rows took the first.
    int m = learned.sketchRows();
    int[] positions = new int[keys.tableRows().getAsInt()];
    double[] values = new double[positions.length];
    Arrays.fill(positions, -1);
    long[] places = keys.hashes();
    int[] learnedPositions = learned.positions(0);
    double[] learnedValues = learned.values(0);
    for (int row = 0; row < places.length; row++) {
      positions[(int) places[row]] = learnedPositions[row];
      values[(int) places[row]] = learnedValues[row];
    }
    for (int place = 0, absent = 0; place < positions.length; place++) {
      if (positions[place] < 0) {
        positions[place] = m - 1 - absent % m;
        values[place] = absent++ / m % 2 == 0 ? 1 : -1;
      }
    }
    return LearnedSketch.of(m, new int[][] {positions}, new double[][] {values})
        .withMetadata(learned.metadata());
  }
}
