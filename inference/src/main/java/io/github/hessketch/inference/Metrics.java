package io.github.hessketch.inference;

import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.internal.Embedding;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Makes approximate Hessians by the current plan, and moves to the next plan when one fails. */
final class Metrics {
  /** A random sketch is replaced only when it is hopeless, since the next one is random too. */
  private static final double HOPELESS_CONDITION = 30;

  /** A learned sketch is replaced when it is this many times worse than a random one should be. */
  private static final double WORSE_THAN_RANDOM = 3;

  private final Settings settings;
  private final Design design;
  private final Deque<Plan> plans = new ArrayDeque<>();
  private Objective objective;
  private Progress progress;
  private @Nullable Curvature curvature;
  private @Nullable Metric metric;
  private @Nullable Embedding embedding;
  private String name = "none";
  private int rank;

  Metrics(Objective objective, Settings settings, Progress progress) {
    this.objective = objective;
    this.settings = settings;
    this.progress = progress;
    design = objective.design;
    if (settings.sketch() != null) {
      plans.add(new Planner(objective, settings).named(settings.sketch()));
    }
  }

  /** Goes on to the next problem of a path, keeping what still holds. */
  void continueWith(Objective next, Progress nextProgress) {
    if (next.ridge != objective.ridge) {
      metric = null;
    }
    objective = next;
    progress = nextProgress;
  }

  /** Returns the name of the sketch in use. */
  String name() {
    return name;
  }

  /** Returns the rank of A. */
  int rank() {
    return Math.max(0, rank - design.free);
  }

  /** Returns whether the sketch was trained for more rounds after this one. */
  boolean hasRoundAfter(int round) {
    return plans.peek() instanceof Plan.Sketched plan
        && plan.sketch() instanceof LearnedSketch learned
        && round + 1 < learned.rounds();
  }

  /** Returns a metric for the squared loss, the same one as long as it serves. */
  Metric constant() {
    if (metric == null && curvature != null) {
      metric = factor(curvature, design.rows);
    }
    return metric == null ? at(design.origin(), 0) : metric;
  }

  /** Makes a new metric for the Hessian at x, with one round of the sketch. */
  Metric at(double[][] x, int round) {
    RowSource rows = design.hessianRows(x);
    Metric made = null;
    while (made == null) {
      if (plans.isEmpty()) {
        long start = System.nanoTime();
        plans.addAll(new Planner(objective, settings).automatic());
        progress.factoredSince(start);
      }
      curvature = summarise(plans.element(), rows, round);
      made = factor(curvature, rows);
    }
    metric = made;
    return made;
  }

  private Curvature summarise(Plan plan, RowSource rows, int round) {
    int threads = settings.threads();
    long start = System.nanoTime();
    Curvature summary;
    if (plan instanceof Plan.Sketched sketched) {
      DMatrixRMaj sketch = applySketch(sketched, rows, round);
      progress.sketchedSince(start);
      start = System.nanoTime();
      summary = Curvature.ofSketch(rows, sketch, sketched.tryCholesky(), threads);
    } else {
      name = "none";
      embedding = null;
      progress.countPasses(1);
      summary =
          plan instanceof Plan.Gram
              ? Curvature.ofGram(rows, threads)
              : Curvature.ofTriangle(rows, finite(QrPass.of(rows, threads)), threads);
    }
    progress.factoredSince(start);
    return summary;
  }

  private DMatrixRMaj applySketch(Plan.Sketched plan, RowSource rows, int round) {
    Applied applied = apply(plan.sketch(), rows, round);
    if (plan.named() && settings.guard() == Guard.ESTIMATE) {
      Applied random =
          apply(SketchEstimate.rival(applied.embedding.rows(), settings.seed()), rows, round);
      progress.countPasses(1);
      if (SketchEstimate.prefersSecond(applied.matrix, random.matrix, rows, settings)) {
        if (progress.warnings().isEmpty()) {
          progress.warn(
              "the "
                  + applied.name
                  + " sketch is estimated to be worse on this matrix than a random one; falling back to a CountSketch");
        }
        applied = random;
      }
    }
    name = applied.name;
    embedding = applied.embedding;
    return applied.matrix;
  }

  private record Applied(String name, Embedding embedding, DMatrixRMaj matrix) {}

  private Applied apply(Sketch sketch, RowSource rows, int round) {
    Embedding chosen = sketch.embedding(rows.rows(), rows.columns(), round);
    progress.countPasses(chosen.passes());
    return new Applied(sketch.name(), chosen, finite(chosen.apply(rows, settings.threads())));
  }

  private DMatrixRMaj finite(DMatrixRMaj sum) {
    ColumnRanges.requireFinite(sum, design.original, settings.threads());
    return sum;
  }

  /** Returns null, having moved to the next plan, if this one cannot give a usable factor. */
  private @Nullable Metric factor(Curvature summary, RowSource rows) {
    long start = System.nanoTime();
    HessianFactor factor = summary.factor(objective.ridge, design.free);
    progress.factoredSince(start);
    if (factor != null && embedding != null && factor.rank() < factor.columns()) {
      progress.countPasses(1);
      factor = RankCheck.losesRank(factor, rows, settings.threads()) ? null : factor;
    }
    if (factor != null
        && plans.peek() instanceof Plan.Gram
        && !GramCheck.passes(factor, rows, objective)) {
      factor = null;
    }
    if (factor == null) {
      fallBack("loses rank that this matrix has");
      return null;
    }
    rank = design.quadratic() ? factor.rank() : Math.max(rank, factor.rank());
    return embedding == null
        ? new Metric(factor, summary, true, 1.1, Double.POSITIVE_INFINITY)
        : new Metric(
            factor, summary, false, stretch(embedding), tolerableCondition(embedding.rows()));
  }

  /** The ridge is part of the metric unsketched, so it is stretched by exactly 1. */
  private double stretch(Embedding used) {
    return objective.ridge > 0 ? Math.max(1, used.stretch()) : used.stretch();
  }

  private double tolerableCondition(int sketchRows) {
    if (settings.guard() == Guard.OFF) {
      return Double.POSITIVE_INFINITY;
    }
    double distortion = Math.min(0.8, Math.sqrt((double) design.rows.columns() / sketchRows));
    return name.equals("learned")
        ? WORSE_THAN_RANDOM * (1 + distortion) / (1 - distortion)
        : HOPELESS_CONDITION;
  }

  /** Gives up on a metric whose condition number the iteration has proven too large. */
  void rejectAsIllConditioned(Metric bad) {
    fallBack(
        String.format(
            Locale.ROOT,
            "does not suit this matrix (condition number at least %.3g)",
            bad.provenCondition()));
  }

  /** Gives up on a metric with which the iteration stalls; returns false if there is no other. */
  boolean rejectAsStalled() {
    boolean kept =
        settings.guard() == Guard.OFF && plans.peek() instanceof Plan.Sketched plan && plan.named();
    if (kept || plans.peek() instanceof Plan.Qr) {
      return false;
    }
    fallBack("makes too little progress on this matrix");
    return true;
  }

  private void fallBack(String reason) {
    if (plans.remove() instanceof Plan.Sketched plan && plan.named()) {
      progress.warn(
          "the " + name + " sketch " + reason + "; falling back to the solver's own choice");
    }
    curvature = null;
    metric = null;
  }
}
