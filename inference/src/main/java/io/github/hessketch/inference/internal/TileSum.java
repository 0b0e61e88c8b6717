package io.github.hessketch.inference.internal;

import io.github.hessketch.linalg.internal.Pass;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.Tile;
import io.github.hessketch.linalg.internal.kernel.Vectors;
import java.io.Serializable;

/** A pass whose sum is a plain vector. */
public record TileSum(int length, boolean readsRows, Summand summand) implements Pass<double[]> {
  /** Adds one tile's share. */
  public interface Summand extends Serializable {
    void add(Tile tile, double[] sums);
  }

  public static double[] ofRows(RowSource rows, int length, int threads, Summand summand) {
    return rows.run(new TileSum(length, true, summand), threads);
  }

  /** The summand sees targets, weights and offsets alone. */
  public static double[] ofTargets(RowSource rows, int length, int threads, Summand summand) {
    return rows.run(new TileSum(length, false, summand), threads);
  }

  @Override
  public double[] start() {
    return new double[length];
  }

  @Override
  public void add(Tile tile, double[] sums) {
    summand.add(tile, sums);
  }

  @Override
  public double[] merge(double[] first, double[] second) {
    Vectors.axpy(1, second, first);
    return first;
  }
}
