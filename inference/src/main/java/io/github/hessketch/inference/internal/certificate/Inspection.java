package io.github.hessketch.inference.internal.certificate;

import io.github.hessketch.inference.internal.certificate.Evidence.Curvature;
import io.github.hessketch.inference.internal.certificate.Evidence.Duality;
import io.github.hessketch.inference.internal.certificate.Evidence.Model;
import io.github.hessketch.inference.internal.certificate.Evidence.Output;
import io.github.hessketch.inference.internal.objective.EvaluatedPoint;
import io.github.hessketch.inference.internal.objective.HessianProducts;
import io.github.hessketch.inference.internal.objective.Movement;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.objective.StepEffect;
import io.github.hessketch.inference.internal.preconditioner.Preconditioner;
import io.github.hessketch.inference.internal.preconditioner.Probes;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Gathers the {@link Evidence} about a model's step. All passes for the certificate are here. */
public final class Inspection {
  /** A forecast counts on a new factor where a row's curvature has fallen below this share. */
  public static final double STALEST = 1e-4;

  /** The error need not lie along a direction that was measured, so γ is taken this much larger. */
  private static final double UNPROBED = 2;

  private final ModelStep step;
  private final Objective objective;
  private final ScaledProblem problem;
  private final EvaluatedPoint point;
  private final Preconditioner preconditioner;

  private Inspection(ModelStep step) {
    this.step = step;
    objective = step.objective;
    problem = objective.problem;
    point = step.from;
    preconditioner = step.preconditioner;
  }

  /**
   * Guesses, at no pass, what {@link #measure} would find. It tells when measuring is worth a pass,
   * and certifies nothing.
   *
   * @param last what was last measured in this solve
   */
  public static Evidence forecast(ModelStep step, @Nullable Evidence last) {
    return new Inspection(step).guessed(last);
  }

  /** Measures. The squared loss needs a pass only under both a sketch and a constraint. */
  public static Evidence measure(ModelStep step) {
    Inspection inspection = new Inspection(step);
    return inspection.problem.quadratic() ? inspection.ofSquaredLoss() : inspection.ofOtherLoss();
  }

  private Evidence guessed(@Nullable Evidence last) {
    Movement movement = point.since(preconditioner.anchor);
    double seen = last == null ? 0 : last.curvature().amplification();
    Curvature curvature =
        problem.quadratic()
            ? Curvature.CONSTANT
            : curvature(Math.max(seen, movement.amplification()), 0, 0);
    double storage =
        last == null || problem.quadratic() || last.outputs().isEmpty()
            ? 0
            : last.outputs().get(0).storage() - interceptRounding(0);
    return evidence(
        Math.max(STALEST, movement.leastRatio()),
        curvature,
        guessedNorms(),
        storage,
        Duality.of(Double.NaN));
  }

  private Evidence ofSquaredLoss() {
    double[] norms = guessedNorms();
    if (!objective.smooth() && !preconditioner.exact()) {
      double[] energies = objective.hessianTimes(problem.rows, step.step).energies;
      Arrays.setAll(norms, c -> Math.sqrt(energies[c]));
    }
    return evidence(1, Curvature.CONSTANT, norms, 0, new Gap(step));
  }

  /** One pass follows every row along p, and along a random probe of unit length in R's norm. */
  private Evidence ofOtherLoss() {
    double leastRatio = point.since(preconditioner.anchor).leastRatio();
    if (objective.allCertain(point)) {
      double gap = objective.smooth() ? Double.NaN : objective.value(point);
      return evidence(leastRatio, curvature(0, 0, 0), guessedNorms(), 0, Duality.of(gap));
    }
    Factor factor = preconditioner.factor;
    double[] probe = factor.unwhiten(unit(Probes.normal(factor.rank())));
    // Newton's step is up to σ²/t times p. The probe stands for what rounding may hide of p.
    double stretch = preconditioner.stretch() / Math.sqrt(leastRatio);
    double reach = 2 * Math.max(1, stretch * stretch / step.length);
    double sums =
        Certificate.sumRounding(factor.condition(), point.residualNorm(0), point.precise());
    double hidden = step.resolutions[0] + step.length * sums;
    StepEffect effect = StepEffect.of(objective, point, step.step[0], probe, reach, reach * hidden);
    double norm = Math.hypot(effect.hessianNorm(), Math.sqrt(2 * objective.ridge(step.step[0])));
    // The probe has a length of at least 1/σ in H's norm.
    double seen = Math.max(stretch * effect.probeNorm(), norm > 0 ? effect.stepNorm() / norm : 0);
    // A factor of much larger curvatures cannot find a flat direction, so the worst is assumed.
    double artificial = !point.hasLinearRows() ? 0 : leastRatio < STALEST ? 1 : artificialShare();
    Curvature curvature = curvature(UNPROBED * seen, effect.drift(), artificial);
    return evidence(leastRatio, curvature, new double[] {norm}, effect.storage(), new Gap(step));
  }

  /**
   * Returns the largest v'Lv / v'Hv, where L is the artificial part of H. A direction without other
   * curvature has a ratio near 1 and all others one near 1e-4, so two power steps find it.
   */
  private double artificialShare() {
    Factor factor = preconditioner.factor;
    RowSource linear = point.curvatures().linearPart(problem.rows);
    double[] image = Probes.normal(factor.rank());
    double[][] direction = new double[1][];
    double artificial = 0;
    for (int pass = 0; pass < 2; pass++) {
      if (Vectors.norm(image) == 0) {
        return 0;
      }
      direction[0] = factor.unwhiten(unit(image));
      objective.log.countPasses(1);
      HessianProducts products =
          HessianProducts.of(linear, new double[0], direction, objective.threads);
      image = factor.whiten(products.images[0]);
      artificial = products.energies[0];
    }
    RowSource all = point.curvatures().weigh(problem.rows);
    return artificial / objective.hessianTimes(all, direction).energies[0];
  }

  private static double[] unit(double[] vector) {
    return Vectors.times(1 / Vectors.norm(vector), vector);
  }

  /** γ is at least what it would be if every row had the mean curvature. */
  private Curvature curvature(double amplification, double drift, double artificial) {
    double mean = point.meanCurvature();
    return new Curvature(
        false,
        preconditioner.provenAmplification.orElse(Math.max(amplification, 1 / Math.sqrt(mean))),
        drift,
        artificial,
        objective.canReduceArtificialCurvature() && Vectors.largest(objective.ridges) > 0);
  }

  private double[] guessedNorms() {
    double[] norms = new double[step.image.length];
    Arrays.setAll(norms, c -> preconditioner.shrink() * Vectors.norm(step.image[c]));
    return norms;
  }

  /** No row's curvature is below {@code leastRatio} times what it was when R was made. */
  private Evidence evidence(
      double leastRatio, Curvature curvature, double[] norms, double storage, Duality duality) {
    Model model =
        new Model(
            step.length,
            preconditioner.lacksRank
                ? Double.POSITIVE_INFINITY
                : preconditioner.stretch() / Math.sqrt(leastRatio),
            preconditioner.shrink(),
            preconditioner.factor.condition(),
            preconditioner.exact(),
            !objective.smooth());
    List<Output> outputs = new ArrayList<>();
    for (int c = 0; c < norms.length && !objective.allCertain(point); c++) {
      outputs.add(output(c, norms[c], curvature.amplification(), Math.max(0, storage)));
    }
    outputs = objective.coupled && !outputs.isEmpty() ? List.of(pooled(outputs)) : outputs;
    return new Evidence(model, curvature, outputs, point.precise(), duality);
  }

  private Output output(int c, double hessianNorm, double amplification, double storage) {
    double inR = preconditioner.factor.scaledNorm(point.x[c]);
    double terms =
        point.precise() ? point.termNorm(c) + Math.sqrt(2 * objective.ridge(point.x[c])) : inR;
    return new Output(
        Vectors.norm(step.image[c]),
        hessianNorm,
        // The subproblem returns x + p, in which a step below half an ulp of x is lost.
        step.resolutions[c] + Vectors.EPSILON / 2 * Math.max(inR, terms),
        terms,
        derivatives(c, amplification),
        point.residualNorm(c),
        storage + interceptRounding(c),
        objective.size(point, c),
        problem.lightShare(c));
  }

  private double derivatives(int c, double amplification) {
    double root = Math.sqrt(point.meanCurvature());
    if (problem.quadratic()) {
      // A precise pass keeps the residuals exact, but a constrained model rounds the gradient.
      return objective.smooth() ? 0 : point.residualNorm(c);
    } else if (problem.loss.logarithmic()) {
      // On an exponential tail derivative and curvature shrink together, so a share δ of one is
      // like an error of δ in the prediction.
      return problem.size(c) * root;
    }
    // Two bounds: ‖ℓ'‖γ, and ‖ℓ'/√D‖ over the curved rows, as a linear part's slope is exact.
    return Math.min(point.residualNorm(c) * root * amplification, point.newtonResidualNorm());
  }

  private double interceptRounding(int c) {
    return problem.interceptRounding(point.x, c) * problem.shiftedShare(c);
  }

  /** Coupled outputs are one vector, whose norms are those of theirs. */
  private static Output pooled(List<Output> outputs) {
    Function<ToDoubleFunction<Output>, Double> norm =
        figure -> Vectors.norm(outputs.stream().mapToDouble(figure).toArray());
    return new Output(
        norm.apply(Output::modelNorm),
        norm.apply(Output::hessianNorm),
        norm.apply(Output::unsolved),
        norm.apply(Output::terms),
        norm.apply(Output::derivatives),
        norm.apply(Output::residual),
        norm.apply(Output::storage),
        norm.apply(Output::size),
        outputs.stream().mapToDouble(Output::lightShare).min().orElseThrow());
  }
}
