package io.github.hessketch.spark.internal.cache;

import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.spark.internal.input.CheckedRow;
import io.github.hessketch.spark.internal.input.ColumnNames;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Row;

/** Checks the rows of one partition and cuts them into blocks. */
public final class BlockIterator implements Iterator<RowBlock> {
  /** A pass allocates its scratch arrays once for each block, so blocks must dwarf them. */
  private static final int BLOCK_ENTRIES = 1 << 20;

  private static final int MOST_ROWS = 1 << 14;

  private final ColumnNames columns;
  private final int partition;
  private final Iterator<Row> rows;
  private final CheckedRow.Reader reader;
  private long position;

  public BlockIterator(ColumnNames columns, int partition, Iterator<Row> rows) {
    this.columns = columns;
    this.partition = partition;
    this.rows = rows;
    reader = new CheckedRow.Reader(columns, partition);
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public RowBlock next() {
    List<CheckedRow> taken = new ArrayList<>();
    long entries = 0;
    do {
      CheckedRow row = reader.read(rows.next());
      taken.add(row);
      entries += row.features().numActives();
    } while (!full(taken.size(), entries) && rows.hasNext());
    RowBlock block = new RowBlock(columns, partition, position, taken);
    position += taken.size();
    return block;
  }

  /** A block ends with a whole tile. */
  private static boolean full(int count, long entries) {
    return count % GramPass.TILE_ROWS == 0 && (entries >= BLOCK_ENTRIES || count >= MOST_ROWS);
  }
}
