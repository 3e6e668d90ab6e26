package io.hierstack.draws;

import java.util.List;

/** The rows of equal chains, end to end, and the store that keeps them. */
record StoredDraws(List<StoredChain> chains, List<RowStore.Stored> rows, RowStore store)
    implements DrawSource {
  /** Each row costs one read of the temporary file a block, so blocks are wider there. */
  private static final int SPILLED_WIDTH = 512;

  @Override
  public void copy(int first, int count, double[][] into) {
    store.copyColumns(rows, first, count, into);
  }

  @Override
  public int bestWidth() {
    return store.hasSpilled() ? SPILLED_WIDTH : CACHED_WIDTH;
  }

  @Override
  public String locate(int draw) {
    int length = rows.size() / chains.size();
    return chains.get(draw / length).locate(draw % length);
  }

  @Override
  public void close() {
    store.close();
  }

  /** Copies the rows once, since scattered columns would cost a read of the file each. */
  @Override
  public DrawSource reordered(int[] order) {
    return new StoredDraws(
        chains, rows.stream().map(row -> store.reordered(row, order)).toList(), store);
  }
}
