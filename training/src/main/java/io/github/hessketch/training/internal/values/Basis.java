package io.github.hessketch.training.internal.values;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import io.github.hessketch.training.internal.torch.Tensors;
import io.github.hessketch.training.internal.torch.TorchScript;
import java.util.List;

/**
 * One problem on the device, in coordinates in which its Hessian is U'U + E = I.
 *
 * @param rows U, as [n, 1, d], in the order that {@link Bases} keeps. Kept rows are zero.
 * @param unsketched E, the part of the ridge and the kept rows, as [1, d, d]
 * @param root rows with E for their Gram matrix, as [1, d, d], to stack under SU for a QR or SVD
 */
record Basis(NDArray rows, NDArray unsketched, NDArray root) {
  /** Multiplies the rows by the whitener on the CPU, which takes half the operations of a QR. */
  static Basis byWhitener(
      WhitenedProblem problem, int[] slots, NDManager manager, Tensors tensors) {
    int d = problem.columns();
    NDArray rows =
        tensors.uploadRows(
            manager,
            problem.rowCount(),
            d,
            tensors.type(),
            sink ->
                problem.writeRows(
                    true, (row, entries, offset) -> sink.put(slots[row], entries, offset)));
    try (rows) {
      return new Basis(
          rows.expandDims(1),
          tensors.upload(manager, problem.unsketched().data, 1, d, d),
          tensors.upload(manager, problem.unsketchedRoot().data, 1, d, d));
    }
  }

  /**
   * Takes U from the engine's QR, in float64, of A on top of the ridge's rows. A matrix without
   * full rank is first reduced to the directions that it has, as Q would make up the others.
   */
  static Basis byQr(WhitenedProblem problem, NDManager manager, Tensors tensors, TorchScript qr) {
    int n = problem.rowCount();
    int d = problem.columns();
    try (NDManager scope = manager.newSubManager()) {
      NDArray stacked =
          tensors.uploadRows(
              scope, n + d, d, DataType.FLOAT64, sink -> problem.writeRows(false, sink));
      NDArray whitener = tensors.uploadExactly(scope, problem.whitener());
      if (problem.rank() < d) {
        stacked =
            stacked.matMul(
                Tensors.window(scope, whitener.transpose(), 0, problem.rank()).transpose());
      }
      NDList parts =
          qr.applyAll(stacked, tensors.upload(scope, problem.unsketchedRows()), whitener);
      NDArray rows = Tensors.window(scope, parts.get(0), 0, n);
      NDList typed = new NDList();
      for (NDArray part : List.of(rows, parts.get(1), parts.get(2))) {
        typed.add(part.toType(tensors.type(), true));
      }
      typed.attach(manager);
      return new Basis(typed.get(0), typed.get(1), typed.get(2));
    }
  }

  NDArray label(SketchObjective objective) {
    return objective.factors() ? root : unsketched;
  }
}
