package io.hierstack.draws;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.Warning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrawReaderTest {
  private static final Path SAME = Path.of("testdata/formats/draws/same");
  private static final double[][] EXPECTED =
      StanCsv.read(List.of(SAME.resolve("draws.csv")), "log_lik").variable("log_lik");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "big-endian.npy", "grid-fortran.npy", "mixed.npz", "reversed-axes.nc", "groups.nc",
        "long.parquet", "draws-list.rds", "draws-rvars.rds", "draws-matrix.rds", "draws-df.rds",
        "grid.rds", "mcmc-list.rds", "mcarray.rds"
      })
  void everyLayoutGivesTheSameDrawsInMemoryOrOnDisk(String name) {
    for (long memory : new long[] {0, 1000, 1 << 20}) {
      try (VariableDraws draws =
          DrawReader.logLikelihood().withMemory(memory).open(List.of(SAME.resolve(name)))) {
        assertThat(draws.block(0, 6)).isDeepEqualTo(EXPECTED);
        assertThat(draws.chains()).isEqualTo(2);
        assertThat(draws.warnings()).isEmpty();
        assertThat(draws.reordered(new int[] {5, 0, 1, 2, 3, 4}).block(0, 2))
            .isDeepEqualTo(new double[][] {EXPECTED[5], EXPECTED[0]});
      }
    }
  }

  @Test
  void predictionsOfNewRowsComeBeforeThoseOfTheOld() {
    List<Path> file = List.of(SAME.resolve("groups.nc"));
    try (VariableDraws fresh = DrawReader.predictions().open(file);
        VariableDraws old =
            DrawReader.predictions().withVariable("posterior_predictive/y").open(file)) {
      assertThat(fresh.observations().labels())
          .containsExactly("2020-02-29", "2020-02-27", "2020-02-28");
      assertThat(fresh.block(0, 1)[0]).containsOnly(2);
      assertThat(old.elements()).isEqualTo(6);
    }
  }

  /** Means that are known well or badly, with few observations or more than there are draws. */
  @Test
  void onlyATransposedTableLooksTransposed() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 24; trial++) {
      double[] y =
          random.doubles(trial % 2 == 0 ? 15 : 90).map(u -> random.nextGaussian()).toArray();
      double centre = Arrays.stream(y).average().orElseThrow();
      double[] mu =
          random
              .doubles(40)
              .map(u -> centre + random.nextGaussian() / Math.sqrt(y.length))
              .toArray();
      double offset = trial % 3 * 5 - 6;
      DoubleBinaryOperator logLik = (m, value) -> offset - (value - m) * (value - m) / 2;
      assertThat(codes(mu, y, logLik)).isEmpty();
      assertThat(codes(y, mu, logLik)).containsExactly("transposed");
    }
  }

  @Test
  void countsAndCountersAreNoLogLikelihood() throws IOException {
    double[] rows = IntStream.range(1, 30).asDoubleStream().toArray();
    assertThat(codes(rows, new double[] {3, 5, 7}, (row, n) -> row * row % n))
        .containsExactly("wrong-quantity");
    assertThat(codes(rows, new double[] {0, 1, 2}, (row, n) -> n == 0 ? row : -n - 1 / row))
        .containsExactly("not-draws");
  }

  private List<String> codes(double[] down, double[] across, DoubleBinaryOperator cell)
      throws IOException {
    List<String> lines =
        Arrays.stream(down)
            .mapToObj(
                row ->
                    Arrays.stream(across)
                        .mapToObj(column -> Double.toString(cell.applyAsDouble(row, column)))
                        .collect(Collectors.joining(",")))
            .toList();
    Path file = Files.write(folder.resolve("plain.csv"), lines);
    try (VariableDraws draws = DrawReader.logLikelihood().open(List.of(file))) {
      return draws.typedWarnings().stream().map(Warning::code).toList();
    }
  }
}
