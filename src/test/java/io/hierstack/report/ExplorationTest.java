package io.hierstack.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.model.Formula;
import io.hierstack.model.LogDensities;
import io.hierstack.report.Exploration.Screen;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExplorationTest {
  private static final List<String> TWO = List.of("a", "b");

  @Test
  void suggestsWhatDecidesTheWinnerInATermThatSuitsIt() {
    Simulated data = new Simulated(1, 1500);
    double[] x = data.normal();
    int[] region = data.levels(4);
    Table table =
        data.densities(TWO, row -> x[row] + region[row] > 1.5 ? 1 : 0)
            .add("net `income`", Arrays.stream(x).map(z -> Math.exp(2 * z)).toArray())
            .add("region", region)
            .build();

    Formula formula = Exploration.of(table).suggestedFormula();

    assertThat(formula).hasToString("cells(region) + relu(log(`net ``income```))");
    assertThat(Formula.parse(formula.toString()).columns()).contains("net `income`");
  }

  @Test
  void suggestsAGaussianProcessForAWave() {
    Simulated data = new Simulated(7, 1000);
    double[] x = data.normal();
    Table table = data.densities(TWO, row -> Math.sin(3 * x[row]) > 0 ? 1 : 0).add("x", x).build();

    assertThat(Exploration.of(table).suggestedFormula()).hasToString("gp(x)");
  }

  @Test
  void rarelyMistakesNoiseForEvidence() {
    Simulated data = new Simulated(2, 400);
    int[] winner = data.levels(3);
    Table.Builder table = data.densities(List.of("a", "b", "c"), row -> winner[row]);
    for (int c = 0; c < 100; c++) {
      table.add("x" + c, data.normal()).add("g" + c, data.levels(2 + c % 7));
    }

    List<Screen> screens = Exploration.of(table.build()).screens();

    // Ten are expected of a test at its nominal level, with a standard deviation of three.
    assertThat(screens).hasSize(200).filteredOn(s -> s.pValue() < 0.05).hasSizeBetween(1, 19);
  }

  @Test
  void countsGroupsWhenToldOfThem() {
    Simulated data = new Simulated(8, 800);
    int[] winnerAtSite = data.levels(2);
    Table.Builder builder =
        data.densities(TWO, row -> winnerAtSite[row / 20])
            .add("site", data.texts(row -> "s" + row / 20));
    for (int c = 0; c < 40; c++) {
      double[] ofSite = data.normal();
      builder.add("x" + c, data.numbers(row -> ofSite[row / 20]));
    }
    Table table = builder.add("real", data.numbers(row -> winnerAtSite[row / 20])).build();
    Exploration byRow =
        Exploration.against(table, LogDensities.of(table), table.columnNames().subList(2, 44));

    assertThat(byRow.screens()).filteredOn(Screen::standsOut).hasSizeGreaterThan(30);
    assertThat(byRow.group("site").screens())
        .hasSize(41)
        .filteredOn(Screen::standsOut)
        .map(Screen::column)
        .containsExactly("real");
  }

  @Test
  void leavesOutARowNumberThatFollowsTheRegion() {
    Simulated data = new Simulated(9, 200);
    Table table =
        data.densities(TWO, row -> row / 100)
            .add("household", data.numbers(row -> 1001 + row))
            .add("region", data.texts(row -> row < 100 ? "north" : "south"))
            .build();

    Exploration exploration = Exploration.of(table);

    assertThat(exploration.suggestedFormula()).hasToString("cells(region)");
    assertThat(exploration.warnings().get(0)).contains("'household'", "identifier");
  }

  @Test
  void ignoresHowFarBehindAHopelessModelIs() {
    Simulated data = new Simulated(3, 500);
    double[] x = data.normal();
    Table table =
        Table.builder()
            .add("x", x)
            .add("lpd_good", data.numbers(row -> -1))
            .add("lpd_bad", data.numbers(row -> -1 - Math.exp(x[row])))
            .build();

    assertThat(Exploration.against(table, LogDensities.of(table), List.of("x")).screens())
        .hasSize(1)
        .noneMatch(Screen::standsOut);
  }

  @Test
  void recognisesTheOutcomeOfTheWellsWhateverItsName() {
    Table wells = Table.read(Path.of("testdata/wells/train.csv"));

    Exploration exploration = Exploration.of(wells);

    assertThat(exploration.screens())
        .map(Screen::column)
        .containsExactlyInAnyOrder("dist100", "log_arsenic", "edu", "assoc");
    assertThat(exploration.warnings()).singleElement().asString().contains("'switch'", "outcome");
    assertThat(Exploration.of(wells, LogDensities.of(wells), List.of("switch")).warnings())
        .isEmpty();
  }

  @Test
  void keepsABinaryInputThatDecidesTheWinner() {
    Simulated data = new Simulated(4, 500);
    int[] side = data.levels(2);
    Table table = data.densities(TWO, row -> side[row]).add("side", side).build();

    Exploration exploration = Exploration.of(table);

    assertThat(exploration.suggestedFormula()).hasToString("cells(side)");
    assertThat(exploration.warnings()).singleElement().asString().contains("--outcome");
  }

  @Test
  void leavesOutIdentifiersAndConstantsAndAllowsForGaps() {
    Simulated data = new Simulated(5, 300);
    double[] x = data.normal();
    Table table =
        data.densities(TWO, row -> x[row] > 0 ? 1 : 0)
            .add("id", data.numbers(row -> row))
            .add("name", data.texts(row -> "person " + row))
            .add("same", data.numbers(row -> 1))
            .add("blank", data.texts(row -> ""))
            .add("gappy", data.texts(row -> row % 10 == 0 ? "" : String.valueOf(x[row])))
            .build();

    Exploration exploration = Exploration.of(table);

    Screen gappy = exploration.screens().get(0);
    assertThat(exploration.screens()).map(Screen::column).containsExactly("gappy");
    assertThat(gappy.missing()).isEqualTo(30);
    assertThat(gappy.pValue()).isLessThan(1e-6);
    assertThat(exploration.suggestedFormula()).hasToString("relu(gappy, missing=allow)");
    assertThat(exploration.autoFormula().columns()).containsExactly("gappy");
    assertThat(String.join("\n", exploration.warnings()))
        .contains("'id'", "'name'", "'same'", "'blank'");
  }

  @Test
  void theBandOfBinnedMeansCoversAtAboutItsLevel() {
    Simulated data = new Simulated(6, 600);
    double[] x = data.normal();
    RowBins bins = RowBins.ofBins(x, 9);
    double[] truth = bins.means(data.numbers(row -> 1 + 2 * x[row]));
    double covered = 0;
    for (int replicate = 0; replicate < 50; replicate++) {
      double[] noise = data.normal();
      double[] y = data.numbers(row -> 1 + x[row] * (2 + noise[row]));
      Band band = DifferenceFigures.means(bins, Picks.evenly(9, 9), y);
      for (int j = 0; j < truth.length; j++) {
        covered += band.lower[j] < truth[j] && truth[j] < band.upper[j] ? 1 : 0;
      }
    }
    assertThat(covered / (50 * truth.length)).isCloseTo(0.9, within(0.05));
  }
}
