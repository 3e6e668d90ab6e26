package io.hierstack.evaluate;

import io.hierstack.Stacking;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.math.Seeds;
import io.hierstack.table.Table;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Small tables in which model a is the better one in the east, and model b in the west. */
public final class Regimes {
  private Regimes() {}

  /** Four rows a day; {@code site} has eight levels, and {@code y} is a binary outcome. */
  public static Table table(int rows, long seed) {
    UniformRandomProvider random = Seeds.stream(seed);
    int[] y = IntStream.range(0, rows).map(i -> random.nextDouble() < truth(i) ? 1 : 0).toArray();
    return Table.builder()
        .add("day", IntStream.range(0, rows).map(i -> i / 4).toArray())
        .add(
            "side",
            IntStream.range(0, rows)
                .mapToObj(i -> i % 2 == 0 ? "east" : "west")
                .toArray(String[]::new))
        .add("site", IntStream.range(0, rows).map(i -> i % 8).toArray())
        .add("y", y)
        .add("lpd_a", IntStream.of(y).mapToDouble(one -> Math.log(one == 1 ? 0.9 : 0.1)).toArray())
        .add("lpd_b", IntStream.of(y).mapToDouble(one -> Math.log(one == 1 ? 0.2 : 0.8)).toArray())
        .build();
  }

  static Stacking brief(Table table) {
    return Stacking.of(table)
        .sampler(SamplerSettings.defaults().withChains(1).withWarmup(100).withDraws(100));
  }

  private static double truth(int row) {
    return row % 2 == 0 ? 0.9 : 0.2;
  }
}
