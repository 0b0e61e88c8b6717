package io.github.hessketch.inference.internal.preconditioner;

import io.github.hessketch.inference.internal.objective.RowCurvatures;
import io.github.hessketch.inference.internal.penalty.Penalty;
import io.github.hessketch.inference.internal.penalty.Subproblem;
import io.github.hessketch.linalg.internal.factor.Factor;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** An approximate Hessian M = R'R, with what the iteration has seen of the eigenvalues of M⁻¹H. */
public final class Preconditioner {
  public final Factor factor;

  /** The rows' curvatures when it was made. */
  public final RowCurvatures anchor;

  /** Whether it lacks a direction that moves some row, so that it can certify nothing. */
  public final boolean lacksRank;

  /** A bound on ‖Av‖ / ‖v‖_H at the anchor, where a probe with R would not show it. */
  public final OptionalDouble provenAmplification;

  final Fidelity fidelity;
  private double smallest = Double.POSITIVE_INFINITY;
  private double largest;
  private @Nullable Subproblem subproblem;

  Preconditioner(Factor factor, RowCurvatures anchor, Fidelity fidelity, boolean lacksRank) {
    this(factor, anchor, fidelity, lacksRank, OptionalDouble.empty());
  }

  private Preconditioner(
      Factor factor,
      RowCurvatures anchor,
      Fidelity fidelity,
      boolean lacksRank,
      OptionalDouble provenAmplification) {
    this.provenAmplification = provenAmplification;
    this.factor = factor;
    this.anchor = anchor;
    this.fidelity = fidelity;
    this.lacksRank = lacksRank;
  }

  /** Takes an R'R that is proven to be at most the Hessian, which is all a certificate needs. */
  public static Preconditioner lowerBound(
      Factor factor, RowCurvatures anchor, double amplification) {
    return new Preconditioner(
        factor, anchor, Fidelity.EXACT, false, OptionalDouble.of(amplification));
  }

  /** Returns the factor of one that {@link Preconditioners} made. */
  public HessianFactor dense() {
    return (HessianFactor) factor;
  }

  /** Returns a solver of the penalty's models, which takes over what the last one worked out. */
  public Subproblem subproblem(Penalty penalty) {
    subproblem = penalty.subproblem(dense(), subproblem);
    return subproblem;
  }

  /** Returns whether M is the Hessian at the anchor, up to rounding. */
  public boolean exact() {
    return fidelity.exact();
  }

  /** Returns the name of its sketch, or "none". */
  public String name() {
    return fidelity.name();
  }

  /** Returns σ, such that M is at most σ² times the Hessian at the anchor. */
  public double stretch() {
    return exact() ? fidelity.stretch() : Math.max(fidelity.stretch(), 1 / Math.sqrt(smallest));
  }

  /** Estimates β, such that the Hessian is at most β² times M, from the quotients seen so far. */
  public double shrink() {
    return Fidelity.EXACT.stretch() / Math.sqrt(Math.min(1, safeStep()));
  }

  /** Notes that a Rayleigh quotient of M⁻¹H lies in this range. */
  public void observe(double atLeast, double atMost) {
    if (atMost > 0) {
      smallest = Math.min(smallest, atMost);
      largest = Math.max(largest, atLeast);
    }
  }

  /** Notes a Rayleigh quotient of M⁻¹H. */
  public void observe(double quotient) {
    observe(quotient, quotient);
  }

  /** Returns a step length that suits the quotients seen so far. */
  public double safeStep() {
    return exact() || largest == 0 ? 1 : 1 / largest;
  }

  /** Returns a lower bound on the condition number of AR⁻¹. */
  double provenCondition() {
    return Math.sqrt(largest / smallest);
  }

  /** Returns whether the guard wants it replaced. */
  public boolean provenBad() {
    return provenCondition() > fidelity.tolerableCondition();
  }
}
