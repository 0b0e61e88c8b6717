package io.github.hessketch.cli.internal.option;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;

/** The two labels of a whole family. One problem cannot tell them, as it may hold only one. */
record FamilyLabels(double negative, double positive) {
  /** Recodes two labels that the logistic loss does not know. Other targets are for it to judge. */
  static Family asZeroAndOne(Family family) {
    // A problem may cost the reading of a file, so the search ends once two labels are known.
    double[] seen = {};
    for (int index = 0; index < family.size() && seen.length < 2; index++) {
      DoubleStream all = DoubleStream.concat(Arrays.stream(seen), entries(family.targets(index)));
      seen = all.distinct().limit(3).sorted().toArray();
    }
    if (seen.length != 2 || !Vectors.finite(seen)) {
      return family;
    }
    FamilyLabels labels = new FamilyLabels(seen[0], seen[1]);
    return labels.knownToTheLoss()
        ? family
        : family.withTargets(index -> labels.recode(family.targets(index), index));
  }

  /** Adding 0 turns −0 into 0, which {@code distinct} would tell apart. */
  private static DoubleStream entries(DMatrixRMaj b) {
    return Arrays.stream(b.data, 0, b.getNumElements()).map(label -> label + 0.0);
  }

  private boolean knownToTheLoss() {
    return (negative >= 0 && positive <= 1) || (negative == -1 && positive == 1);
  }

  private DMatrixRMaj recode(DMatrixRMaj b, int index) {
    return DMatrixRMaj.wrap(
        b.numRows, b.numCols, entries(b).map(label -> indicator(label, index)).toArray());
  }

  private double indicator(double label, int index) {
    if (label != negative && label != positive) {
      throw new InvalidInputException(
          "the targets of problem "
              + (index + 1)
              + " hold "
              + label
              + ", but the family's labels are "
              + negative
              + " and "
              + positive
              + "; the logistic loss needs the same two in every problem");
    }
    return label == positive ? 1 : 0;
  }
}
