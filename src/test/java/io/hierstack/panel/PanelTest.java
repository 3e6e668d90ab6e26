package io.hierstack.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.auto.Candidates;
import io.hierstack.folds.Split;
import io.hierstack.model.LogDensities;
import io.hierstack.model.PanelColumns;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a panel is recognised, and how its horizons, splits and scales are found. */
class PanelTest {
  private static final Table TABLE = PanelRates.panel(1, 12, 3, 0);
  private static final PanelColumns NIXTLA =
      new PanelColumns(List.of("unique_id"), Optional.of("cutoff"), "ds");

  @ParameterizedTest
  @CsvSource({
    "unique_id, cutoff, ds",
    "item_id, cutoff, timestamp",
    "location, reference_date, target_end_date"
  })
  void isRecognisedByTheUsualNames(String series, String origin, String date) {
    Table table =
        Table.builder()
            .add(series, TABLE.column("unique_id").texts())
            .add(origin, TABLE.column("cutoff").texts())
            .add(date, TABLE.column("ds").texts())
            .build();

    assertThat(PanelNames.recognise(table))
        .contains(new PanelColumns(List.of(series), Optional.of(origin), date));
  }

  @Test
  void aLogOfEventsIsNoPanelThoughOneOriginIs() {
    Table once = PanelRates.last(TABLE, 3, true).select(List.of("unique_id", "ds"));
    Table events = once.with("ds", IntStream.range(0, once.rowCount()).asDoubleStream().toArray());

    assertThat(PanelNames.recognise(once)).isPresent();
    assertThat(new PanelRows(PanelNames.recognise(once).orElseThrow(), once).looksForward())
        .isFalse();
    assertThat(PanelNames.recognise(events)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "2020-01-31, 2020-02-29 2020-03-31 2020-04-30",
    "2019-10-01, 2020-01-01 2020-04-01 2020-07-01",
    "2020-01-04, 2020-01-11 2020-01-18 2020-01-25",
    "2020-01-01T23:00, 2020-01-02T00:00 2020-01-02T01:00 2020-01-02T02:00",
    "10, 12 14 16"
  })
  void countsHorizonsInTheSeriesOwnSteps(String origin, String dates) {
    Table table =
        Table.builder()
            .add("unique_id", new int[3])
            .add("cutoff", new String[] {origin, origin, origin})
            .add("ds", dates.split(" "))
            .build();
    Panel panel = Panel.learn(NIXTLA, table);

    assertThat(horizons(panel, table)).containsExactly(1, 2, 3);
    assertThat(horizons(panel, table.select(List.of("unique_id", "ds")))).containsExactly(1, 2, 3);
  }

  @Test
  void newRowsGetTheirHorizonsInAnyOrderAndDespiteGaps() {
    Panel panel = Panel.learn(NIXTLA, TABLE);
    Table next = PanelRates.last(TABLE, 3, true).select(List.of("unique_id", "ds"));

    // The second series has lost its first row, and the first its third.
    assertThat(horizons(panel, next.rows(new int[] {7, 3, 0, 5, 1})))
        .containsExactly(4, 4, 1, 2, 2);
    assertThatThrownBy(() -> panel.withHorizon(next.select(List.of("ds"))))
        .hasMessageContaining("unique_id");
  }

  @Test
  void autoMayUseAVaryingHorizonAndAFewSeriesButNeverTheTimes() {
    Table few = PanelRates.panel(1, 3, 8, 0);
    Table oneStep = TABLE.rows(IntStream.range(0, 36).map(i -> 4 * i).toArray());

    assertThat(noInputs(TABLE)).containsExactly("unique_id", "cutoff", "ds");
    assertThat(noInputs(few)).containsExactly("cutoff", "ds");
    assertThat(noInputs(oneStep)).contains("horizon");
  }

  @Test
  void forecastsWhoseSizesFixTheirScoresAreNoLeak() {
    Table wide = PanelRates.panel(1, 40, 3, 0);
    for (String model : PanelRates.MODELS) {
      wide =
          wide.with(
              "sd_" + model,
              Arrays.stream(wide.column("sd_" + model).numbers()).map(sd -> 5 * sd).toArray());
    }
    Table scored = Panel.learn(NIXTLA, wide).withHorizon(Scoring.of("y").score(wide).table());

    assertThat(Candidates.of(scored, LogDensities.of(scored), List.of(), NIXTLA.all()).inputs())
        .contains("mean_a", "sd_a", "horizon");
  }

  @Test
  void noSplitTrainsOnAnOutcomeFromAfterAnOriginThatItScores() {
    Random random = new Random(1);
    double[] origins = random.ints(600, 0, 20).asDoubleStream().toArray();
    double[] dates = Arrays.stream(origins).map(origin -> origin + random.nextInt(7)).toArray();
    Table overlapping =
        Table.builder()
            .add("unique_id", random.ints(600, 0, 9).toArray())
            .add("cutoff", origins)
            .add("ds", dates)
            .build();
    PanelRows rows = new PanelRows(NIXTLA, overlapping);
    List<Split> splits = new ArrayList<>(rows.splits());
    splits.add(
        rows.withoutLookingAhead(
            new Split("by date", row -> dates[row] < 18, row -> dates[row] >= 18)));

    assertThat(splits).hasSize(5);
    for (Split split : splits) {
      double first = Panel.of(split.scoredRows(600), origins).min().orElseThrow();
      assertThat(IntStream.of(split.trainingRows(600)))
          .isNotEmpty()
          .allMatch(row -> dates[row] <= first && origins[row] < first);
    }
  }

  @Test
  void aSeriesIsScaledByItsPastChangesOrIfItHasNoneByTheOthers() {
    double[] dates = IntStream.range(0, 16).mapToDouble(row -> row % 8).toArray();
    double[] outcomes = {1, 3, 1, 3, 1, 3, 1, 1000, 0, 0, 0, 0, 0, 0, 0, 0};
    int[][] series = {IntStream.range(0, 8).toArray(), IntStream.range(8, 16).toArray()};

    assertThat(
            SeriesScales.of(
                series, Arrays.stream(dates).map(date -> date - 1).toArray(), dates, outcomes))
        .containsOnly(2);
  }

  private static List<String> noInputs(Table table) {
    Panel panel = Panel.learn(NIXTLA, table);
    return panel.noInputs(panel.withHorizon(table));
  }

  private static double[] horizons(Panel panel, Table table) {
    return panel.withHorizon(table).column(Panel.HORIZON).numbers();
  }
}
