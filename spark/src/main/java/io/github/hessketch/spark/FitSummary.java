package io.github.hessketch.spark;

import io.github.hessketch.inference.Status;
import java.io.Serializable;
import java.util.List;

/**
 * How a model was fitted.
 *
 * @param status how the solve ended: converged, unless {@code allowUnconverged} was set
 * @param iterations the solver's iterations
 * @param passes the passes over the cached features
 * @param objective the summed loss plus the penalties
 * @param rank the numerical rank of the features, centred if there is an intercept
 * @param sketch the name of the sketch that was finally used, or "none"
 * @param kernels "vector" if every executor had the vector kernels, else "scalar"
 * @param warnings what the user should be told, such as that a sketch was replaced
 */
public record FitSummary(
    Status status,
    int iterations,
    int passes,
    double objective,
    int rank,
    String sketch,
    String kernels,
    List<String> warnings)
    implements Serializable {
  /** Copies the warnings. */
  public FitSummary {
    warnings = List.copyOf(warnings);
  }
}
