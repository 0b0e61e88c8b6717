package io.github.hessketch.training.evaluation.internal;

/** What the experiments, the evaluator and the command line must agree on to compare alike. */
public final class Baselines {
  /** The nonzeros in each column of the SJLT baseline, which the paper does not state. */
  public static final int SJLT_NONZEROS = 3;

  private Baselines() {}
}
