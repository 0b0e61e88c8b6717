package io.github.hessketch.training.evaluation.internal;

/** What the experiments, the evaluator and the command line must agree on to compare alike. */
public final class Baselines {
  /** The nonzeros in each column of the SJLT baseline, which the paper does not state. */
  public static final int SJLT_NONZEROS = 3;

  /** The name of the fastest random sketch of any size. */
  public static final String BEST_RANDOM = "best-random";

  /** The name of the solver's own choice. */
  public static final String AUTO = "auto";

  /** The name of the direct solve. */
  public static final String DIRECT = "direct";

  /** It starts the name of each learned sketch after the first. */
  public static final String OTHER_LEARNED = "learned:";

  private Baselines() {}
}
