package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Weigher;
import io.hierstack.common.Progress;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Never regenerate these files: they are what the release of each format wrote. */
class ReleasedBlendsTest {
  private static final Path SAVED = Path.of("testdata/fits/format-2/blends");

  @ParameterizedTest
  @ValueSource(strings = {"points", "spreads", "quantiles", "counts", "binary", "classes"})
  void aSavedFitBlendsTheSame(String name, @TempDir Path folder) {
    assertBlends(SAVED, name, "", "-blended.csv", folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"numbers", "classes", "panel"})
  void aCalibratedFitAndItsWeigherBlendTheSame(String name, @TempDir Path folder) {
    Path saved = Path.of("testdata/fits/format-3");
    assertBlends(saved, name, "", "-blended.csv", folder);
    assertBlends(saved, name, ".weigher", "-served.csv", folder);
  }

  private static void assertBlends(
      Path saved, String name, String fit, String result, Path folder) {
    Path out = folder.resolve(name + result);
    Path rows = saved.resolve(name + "-new.csv");
    Cli run = Cli.run("blend", saved.resolve(name + fit), rows, "--out", out).assertOk();
    assertThat(run.err()).doesNotContain("unlike");
    Table blended = Table.read(out);
    Table expected = Table.read(saved.resolve(name + result));
    assertThat(blended.columnNames()).isEqualTo(expected.columnNames());
    for (String column : expected.columnNames()) {
      if (expected.column(column).kind() == Column.Kind.NUMBER) {
        assertThat(blended.column(column).numbers())
            .as(column)
            .containsExactly(expected.column(column).numbers(), within(1e-8));
      } else {
        assertThat(blended.column(column).texts()).isEqualTo(expected.column(column).texts());
      }
    }
  }

  @Test
  void aSavedWeigherGivesItsFitsWeights() throws IOException {
    try (InputStream in = Files.newInputStream(SAVED.resolve("points.weigher"))) {
      Weigher weigher = Weigher.read(in);
      Map<String, double[]> weights =
          weigher.predict(Table.read(SAVED.resolve("points-new.csv")), Progress.NONE).columns();
      Table expected = Table.read(SAVED.resolve("points-predicted.csv"));
      for (String model : weigher.models()) {
        assertThat(weights.get("w_" + model))
            .containsExactly(
                expected.column("w_" + model).numbers(), within(weigher.largestError() + 1e-9));
      }
    }
  }
}
