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
  /** An error of this size in the eigenvalues is far below any contraction that is learned. */
  private static final double TOLERATED_ERROR = 2e-3;

  /**
   * Multiplies the rows by the whitener, which takes half the operations of a QR. The engine does
   * so in the tensors' type. If that proves too coarse, as float32 can, Java does it in float64.
   *
   * @param slots where each row goes
   */
  static Basis byWhitener(
      WhitenedProblem problem,
      int[] slots,
      NDManager manager,
      Tensors tensors,
      TorchScript whiten) {
    int d = problem.columns();
    NDArray unsketched = tensors.upload(manager, problem.unsketched().data, 1, d, d);
    NDArray root = tensors.upload(manager, problem.unsketchedRoot().data, 1, d, d);
    try (NDManager scope = manager.newSubManager()) {
      NDList result =
          whiten.applyAll(
              sketchedRows(problem, false, slots, scope, tensors),
              tensors.upload(scope, problem.whitener().data, 1, d, d),
              unsketched);
      NDArray rows =
          tensors.download(result.get(1))[0] <= TOLERATED_ERROR
              ? result.head()
              : sketchedRows(problem, true, slots, scope, tensors).expandDims(1);
      rows.attach(manager);
      return new Basis(rows, unsketched, root);
    }
  }

  private static NDArray sketchedRows(
      WhitenedProblem problem, boolean whitened, int[] slots, NDManager manager, Tensors tensors) {
    return tensors.uploadRows(
        manager,
        problem.rowCount(),
        problem.columns(),
        tensors.type(),
        sink ->
            problem.writeRows(
                whitened,
                (row, entries, offset) -> {
                  if (!problem.isKept(row)) {
                    sink.put(slots[row], entries, offset);
                  }
                }));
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
              scope,
              n + d,
              d,
              DataType.FLOAT64,
              sink -> {
                problem.writeRows(false, sink);
                for (int k = 0; k < d; k++) {
                  double[] row = new double[d];
                  row[k] = Math.sqrt(problem.ridge());
                  sink.put(n + k, row, 0);
                }
              });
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
