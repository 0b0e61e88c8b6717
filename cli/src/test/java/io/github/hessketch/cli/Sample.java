package io.github.hessketch.cli;

import com.google.gson.JsonElement;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** A small least-squares problem, in memory and in files. */
record Sample(DMatrixRMaj a, DMatrixRMaj b, Path aFile, Path bFile) {
  static final int ROWS = 300;
  static final int COLUMNS = 4;

  static Sample in(Path folder) {
    Random random = new Random(1);
    DMatrixRMaj a = RandomMatrices_DDRM.rectangleGaussian(ROWS, COLUMNS, 0, 1, random);
    DMatrixRMaj b = RandomMatrices_DDRM.rectangleGaussian(ROWS, 1, 0, 1, random);
    CommonOps_DDRM.multAdd(a, new DMatrixRMaj(new double[] {3, -2, 1, 0.5}), b);
    Sample sample = new Sample(a, b, folder.resolve("a.npy"), folder.resolve("b.npy"));
    MatrixFiles.write(sample.aFile, LocalMatrix.of(a));
    MatrixFiles.write(sample.bFile, b.data);
    return sample;
  }

  /** Saves a 40-row sketch that deals the rows out in turn, with random signs. */
  static Path sketchFile(Path folder, int inputRows) {
    Random random = new Random(2);
    int[][] positions = new int[1][inputRows];
    double[][] values = new double[1][inputRows];
    for (int i = 0; i < inputRows; i++) {
      positions[0][i] = i % 40;
      values[0][i] = random.nextBoolean() ? 1 : -1;
    }
    Path file = folder.resolve("sketch" + inputRows + ".safetensors");
    LearnedSketch.of(40, positions, values).withMetadata(Map.of("method", "dealt")).save(file);
    return file;
  }

  /** EJML's least-squares solution. */
  static double[] solved(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj x = new DMatrixRMaj(a.numCols, b.numCols);
    CommonOps_DDRM.solve(a, b, x);
    return x.data;
  }

  static double[] numbers(JsonElement array) {
    return array.getAsJsonArray().asList().stream().mapToDouble(JsonElement::getAsDouble).toArray();
  }

  /** A'(b − Ax). */
  double[] descent(double[] x) {
    DMatrixRMaj residual = b.copy();
    CommonOps_DDRM.multAdd(-1, a, new DMatrixRMaj(x), residual);
    return CommonOps_DDRM.multTransA(a, residual, null).data;
  }

  Run solve(Object... options) {
    return Run.of(Run.words(new Object[] {"solve", aFile, bFile}, options));
  }
}
