package io.hierstack.draws;

/** Two sources of the same shape, added draw by draw. */
record SumOfDraws(DrawSource one, DrawSource other) implements DrawSource {
  @Override
  public void copy(int first, int count, double[][] into) {
    one.copy(first, count, into);
    double[][] more = new double[count][count == 0 ? 0 : into[0].length];
    other.copy(first, count, more);
    for (int i = 0; i < count; i++) {
      for (int draw = 0; draw < more[i].length; draw++) {
        into[i][draw] += more[i][draw];
      }
    }
  }

  @Override
  public int bestWidth() {
    return Math.max(one.bestWidth(), other.bestWidth());
  }

  @Override
  public String locate(int draw) {
    return one.locate(draw);
  }

  @Override
  public void close() {
    one.close();
    other.close();
  }

  @Override
  public DrawSource reordered(int[] order) {
    return new SumOfDraws(one.reordered(order), other.reordered(order));
  }
}
