package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Refits of a normal mean with a flat prior and unit noise, whose predictions are known exactly.
 */
class LooFoldsTest {
  private static final int ROWS = 12;
  private static final double[] Y = new Random(1).doubles(ROWS, -1, 1).toArray();

  @TempDir Path folder;

  private static double logNormal(double x, double mean, double variance) {
    return -0.5 * (Math.log(2 * Math.PI * variance) + (x - mean) * (x - mean) / variance);
  }

  private static double[] training(IntPredicate trained) {
    return IntStream.range(0, ROWS).filter(trained).mapToDouble(row -> Y[row]).toArray();
  }

  private static double exact(int row, IntPredicate trained) {
    double[] seen = training(trained);
    return logNormal(Y[row], Arrays.stream(seen).average().orElseThrow(), 1 + 1.0 / seen.length);
  }

  private void refit(String file, IntPredicate trained, IntPredicate saved) throws IOException {
    double[] seen = training(trained);
    int[] rows = IntStream.range(0, ROWS).filter(saved).toArray();
    List<String> lines = new ArrayList<>();
    lines.add(join(rows.length, i -> "log_lik." + (i + 1)));
    Random random = new Random(2);
    for (int draw = 0; draw < 2000; draw++) {
      double mu =
          random.nextGaussian(
              Arrays.stream(seen).average().orElseThrow(), Math.pow(seen.length, -0.5));
      lines.add(join(rows.length, i -> String.valueOf(logNormal(Y[rows[i]], mu, 1))));
    }
    Files.write(folder.resolve(file), lines);
  }

  private static String join(int count, IntFunction<String> cell) {
    return IntStream.range(0, count).mapToObj(cell).collect(Collectors.joining(","));
  }

  private Cli loo(IntFunction<String> foldOfRow, String... flags) {
    Path data = folder.resolve("data.csv");
    Table.builder()
        .add("y", Y)
        .add("site", IntStream.range(0, ROWS).map(row -> row / 2).toArray())
        .add("part", IntStream.range(0, ROWS).mapToObj(foldOfRow).toArray(String[]::new))
        .build()
        .write(data);
    List<Object> args = new ArrayList<>(List.of("loo", "--model=m=" + folder.resolve("m-*.csv")));
    args.addAll(List.of("--data", data, "--folds=part", "--out", folder.resolve("t.csv")));
    args.addAll(List.of(flags));
    return Cli.run(args.toArray());
  }

  private double[] scores() {
    return Table.read(folder.resolve("t.csv")).column("lpd_m").numbers();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachRowIsScoredByTheFitWithoutItsFold(boolean savesAllRows) throws IOException {
    List<String> names = List.of("west", "east", "north");
    for (String name : names) {
      IntPredicate own = row -> names.get(row % 3).equals(name);
      refit("m-" + name + ".csv", own.negate(), row -> savesAllRows || own.test(row));
    }
    assertThat(loo(row -> names.get(row % 3)).assertOk().err()).doesNotContain("warning");
    assertThat(scores())
        .containsExactly(
            IntStream.range(0, ROWS).mapToDouble(i -> exact(i, row -> row % 3 != i % 3)).toArray(),
            within(0.03));
  }

  @Test
  void aFitForEachOriginGivesOneStepAheadScores() throws IOException {
    for (int origin : List.of(8, 9, 10, 11)) {
      refit("m-" + origin + ".csv", row -> row < origin, row -> true);
    }
    loo(row -> row < 8 ? "" : String.valueOf(row)).assertOk();
    assertThat(scores())
        .containsExactly(
            IntStream.range(8, ROWS).mapToDouble(i -> exact(i, row -> row < i)).toArray(),
            within(0.03));
  }

  @Test
  void refusesAMissingFold() throws IOException {
    refit("m-0.csv", row -> row % 2 != 0, row -> true);
    loo(row -> String.valueOf(row % 2)).assertRefused("1 file", "2 folds");
  }

  @Test
  void refusesFoldsThatSplitAGroup() throws IOException {
    refit("m-0.csv", row -> row % 2 != 0, row -> true);
    refit("m-1.csv", row -> row % 2 != 1, row -> true);
    loo(row -> String.valueOf(row % 2), "--group=site").assertRefused("several folds");
  }
}
