package io.github.hessketch.training.evaluation;

import java.util.Locale;

/**
 * The data sets of Li, Lin and Woodruff's "Learning-Augmented Sketches for Hessians", each with the
 * settings and the results that the paper states. A {@link Reproducer} runs them.
 */
public enum PaperExperiment {
  /** LASSO and fast regression on electricity loads: UCI's file, or any panel. */
  ELECTRIC,
  /** LASSO on greenhouse gas concentrations: a folder with a file for each site. */
  GHG,
  /** Nuclear-norm regression on gas sensors in a wind tunnel: a folder with a file per trial. */
  TUNNEL;

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
