package io.hierstack.experiments.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.cli.Cli;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ElectionStudyTest {
  @TempDir Path out;

  @Test
  void saysWhereToGetThePolls() {
    Cli.run("reproduce", "election", "--out", out)
        .assertRefused("hierarchical-stacking-code", "--data", "--quick");
  }

  @Test
  @Tag("slow")
  void aQuickRunWritesItsResultsAndResumesToTheSameOnes() throws IOException {
    JsonNode first = quickRun().json();

    assertThat(first.get("claims")).hasSize(16);
    assertThat(Jsoup.parse(out.resolve("results/report.html")).select("figure")).hasSize(5);
    assertWeightsSumToOne(Table.read(out.resolve("results/weights.csv")));

    try (Stream<Path> files = Files.walk(out.resolve("checkpoints"))) {
      Files.delete(files.filter(f -> f.endsWith("Weeks-60-day-window-1.json")).findAny().get());
    }
    Cli resumed = quickRun();

    assertThat(resumed.err()).contains("60-day window: 4 of 5 saved");
    assertThat(resumed.json()).isEqualTo(first);
  }

  private Cli quickRun() {
    return Cli.run("reproduce", "election", "--quick", "--out", out, "--force", "--json");
  }

  private static void assertWeightsSumToOne(Table weights) {
    double[] sums = new double[weights.rowCount()];
    for (String model : Candidate.keys()) {
      double[] column = weights.column("w_" + model).numbers();
      for (int row = 0; row < sums.length; row++) {
        sums[row] += column[row];
      }
    }
    assertThat(sums).hasSize(2 * 5 * Weighting.values().length * 6);
    for (double sum : sums) {
      assertThat(sum).isCloseTo(1, within(1e-9));
    }
  }
}
