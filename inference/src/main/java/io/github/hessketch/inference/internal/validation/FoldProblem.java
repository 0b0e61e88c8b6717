package io.github.hessketch.inference.internal.validation;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.linalg.internal.RowSource;
import java.util.List;

/** What is fitted with one fold held out, and how a fit is then judged. */
public interface FoldProblem {
  /** Returns the rows to fit. */
  RowSource rows();

  /** Returns whether to fit an intercept beside them. */
  boolean intercept();

  /** Returns a fit to {@link #rows} as a model of the problem's own rows, with any intercept. */
  default Coefficients model(Coefficients fit) {
    return fit;
  }

  /** Returns the loss of each fit, summed over the fold's own rows. */
  double[] heldOutLosses(List<Coefficients> fits);
}
