package io.hierstack.draws;

import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Four chains of 250 draws of 40 log-likelihoods, and what R's loo and posterior make of them. */
public final class Roaches {
  public static final List<Path> FILES =
      IntStream.rangeClosed(1, 4)
          .mapToObj(c -> Path.of("testdata/psis/roaches-" + c + ".csv"))
          .toList();
  public static final Draws DRAWS = StanCsv.read(FILES);

  private static final Table EXPECTED = Table.read(Path.of("testdata/psis/roaches-expected.csv"));

  private Roaches() {}

  public static double[] expected(String column) {
    return EXPECTED.column(column).numbers();
  }
}
