package io.github.hessketch.linalg.internal;

import io.github.hessketch.linalg.internal.support.Grouping;
import java.io.Serializable;
import java.util.function.Consumer;

/** A source seen through a {@link TileMap}, which {@code copies} the rows or not. */
record TransformedSource(RowSource base, int columns, int outputs, TileMap change, boolean copies)
    implements RowSource {
  /** Returns a view that copies some columns tile by tile. */
  static RowSource selecting(RowSource base, int[] kept) {
    return new TransformedSource(
        base, kept.length, base.outputs(), tile -> tile.keepColumns(kept), true);
  }

  @Override
  public RowSource select(int[] kept, int threads) {
    return copies || columns != base.columns()
        ? selecting(this, kept)
        : base.select(kept, threads).map(kept.length, outputs, change);
  }

  @Override
  public long rows() {
    return base.rows();
  }

  @Override
  public long nonzeros() {
    return Math.min(
        base.rows() * columns,
        base.nonzeros() + base.rows() * Math.max(0, columns - base.columns()));
  }

  @Override
  public boolean sparse() {
    return base.sparse();
  }

  @Override
  public double passOverhead() {
    return base.passOverhead();
  }

  @Override
  public double computingTime() {
    return base.computingTime();
  }

  @Override
  public double sumOverhead() {
    return base.sumOverhead();
  }

  @Override
  public <S extends Serializable> S run(Pass<S> pass, int threads) {
    return base.run(new MappedPass<>(pass, change, copies), threads);
  }

  @Override
  public boolean randomAccess() {
    return base.randomAccess();
  }

  @Override
  public void gather(Grouping rows, int threads, Consumer<Tile> action) {
    base.gather(
        rows,
        threads,
        tile -> {
          change.apply(tile);
          action.accept(tile);
        });
  }

  private record MappedPass<S extends Serializable>(Pass<S> pass, TileMap change, boolean copies)
      implements Pass<S> {
    @Override
    public S start() {
      return pass.start();
    }

    @Override
    public void add(Tile tile, S sum) {
      change.apply(tile);
      pass.add(tile, sum);
    }

    @Override
    public void finish(S sum) {
      pass.finish(sum);
    }

    @Override
    public S merge(S first, S second) {
      return pass.merge(first, second);
    }

    @Override
    public boolean settled(S sum) {
      return pass.settled(sum);
    }

    @Override
    public long grain() {
      return pass.grain();
    }

    @Override
    public int tileRows(int entriesPerRow, boolean copied) {
      return pass.tileRows(entriesPerRow, copied || copies);
    }

    @Override
    public int stride() {
      return pass.stride();
    }
  }
}
