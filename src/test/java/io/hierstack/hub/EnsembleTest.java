package io.hierstack.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.Warning;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EnsembleTest {
  private static final ModelOutput HUB = ModelOutput.read(Path.of("testdata/hub"));
  private static final Table TRUTH = Table.read(Path.of("testdata/hub/target-data.csv"));
  private static final String MIDWAY = "2023-12-09";
  private static final EnsembleResult SEASON = Ensemble.of(HUB, TRUTH).build();

  @Test
  void aLaterOutcomeCannotChangeAnEarlierEnsemble() {
    // Negative and fractional, so that even the kind of outcome would change if it were seen.
    double[] outcomes = TRUTH.column("observation").numbers();
    for (int row : rows(TRUTH, "target_end_date", date -> date.compareTo(MIDWAY) >= 0)) {
      outcomes[row] = -0.5 - row;
    }
    EnsembleResult changed = Ensemble.of(HUB, TRUTH.with("observation", outcomes)).build();

    Predicate<String> earlier = date -> date.compareTo(MIDWAY) <= 0;
    assertThat(csv(changed.quantiles(), earlier)).isEqualTo(csv(SEASON.quantiles(), earlier));
    assertThat(csv(changed.weights(), earlier)).isEqualTo(csv(SEASON.weights(), earlier));
    assertThat(csv(changed.weights(), "2023-12-16"::equals))
        .isNotEqualTo(csv(SEASON.weights(), "2023-12-16"::equals));
  }

  @Test
  void aLaterRevisionCannotEither() {
    int count = TRUTH.rowCount();
    Table twice = TRUTH.rows(IntStream.range(0, 2 * count).map(i -> i % count).toArray());
    String[] versions = twice.column("target_end_date").texts();
    double[] outcomes = twice.column("observation").numbers();
    Arrays.fill(versions, count, 2 * count, "2024-02-01");
    Arrays.fill(outcomes, count, 2 * count, 7);
    Ensemble revised =
        Ensemble.of(HUB, twice.with("as_of", versions).with("observation", outcomes));

    assertThat(csv(revised.date(LocalDate.parse(MIDWAY)).build().weights(), any -> true))
        .isEqualTo(csv(SEASON.weights(), MIDWAY::equals));
    assertThat(csv(revised.date(LocalDate.of(2024, 2, 3)).build().weights(), any -> true))
        .isNotEqualTo(csv(SEASON.weights(), "2024-02-03"::equals));
  }

  @Test
  void startsEqualAndLearnsWhereEachModelIsGood() {
    assertThat(weight("2023-11-04", "01", "metro")).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(weight("2023-12-02", "06", "metro"))
        .isGreaterThan(weight("2023-12-02", "01", "metro") + 0.1);
    assertThat(SEASON.latestWeights().keySet()).startsWith("newcomer");
    assertThat(SEASON.typedWarnings()).extracting(Warning::code).containsExactly("equal-weights");
    assertThat(Arrays.stream(SEASON.weights().column("weight").numbers()).sum())
        .isCloseTo(14 * 8, within(1e-9));

    EnsembleResult.Review review = SEASON.reviews().get(0);
    assertThat(review.scoredTasks()).isEqualTo(14 * 8 - 12);
    assertThat(review.wis()).isLessThan(0.9 * review.equalWis());
  }

  @Test
  void narrowsForecastsThatWereTooWideButWidensOnlyALittle() {
    assertThat(SEASON.reviews().get(0).narrowing()).isBetween(0.5, 0.95);
    double[] surge = Arrays.stream(TRUTH.column("observation").numbers()).map(y -> 2 * y).toArray();
    Ensemble surprised =
        Ensemble.of(HUB, TRUTH.with("observation", surge)).date(LocalDate.parse(MIDWAY));
    assertThat(surprised.build().reviews().get(0).narrowing()).isEqualTo(1.1);
  }

  @Test
  void mixesDistributionsAndDoesNotAverageQuantiles() {
    // Two far-apart normals: the mixture's quartiles are their medians.
    Table output =
        Table.builder()
            .add("model_id", new String[] {"low", "low", "high", "high"})
            .add("origin_date", "2024-01-06 ".repeat(4).split(" "))
            .add("output_type", "quantile ".repeat(4).split(" "))
            .add("output_type_id", new double[] {0.25, 0.75, 0.25, 0.75})
            .add("value", new double[] {-51, -49, -11, -9})
            .build();
    Table quantiles =
        Ensemble.of(ModelOutput.of(output), TRUTH.rows(new int[] {0})).build().quantiles();
    assertThat(quantiles.columnNames()).isEqualTo(output.columnNames());
    assertThat(quantiles.column("value").numbers())
        .containsExactly(new double[] {-50, -10}, within(1e-9));
  }

  @Test
  void readsOracleOutputAndPlainSeriesAlike() {
    int count = TRUTH.rowCount();
    Table oracle = TRUTH.rows(IntStream.range(0, 2 * count).map(i -> i % count).toArray());
    double[] values = oracle.column("observation").numbers();
    Arrays.fill(values, count, 2 * count, 1);
    oracle =
        oracle
            .select(List.of("target_end_date", "target", "location"))
            .with("output_type", ("quantile ".repeat(count) + "pmf ".repeat(count)).split(" "))
            .with("oracle_value", values);
    Table series =
        Table.builder()
            .add("Date", TRUTH.column("target_end_date").texts())
            .add("location", TRUTH.column("location").numbers())
            .add("value", TRUTH.column("observation").numbers())
            .build();
    for (Table layout : List.of(oracle, series)) {
      Table quantiles = Ensemble.of(HUB, layout).date(LocalDate.parse(MIDWAY)).build().quantiles();
      assertThat(csv(quantiles, any -> true)).isEqualTo(csv(SEASON.quantiles(), MIDWAY::equals));
    }
  }

  @Test
  void refusesOutcomesThatItCannotTellApart() {
    assertThatThrownBy(
            () -> Ensemble.of(HUB, TRUTH.select(List.of("target_end_date", "observation"))))
        .hasMessageContaining("an earlier row has another outcome");
    Table onePlace = TRUTH.rows(rows(TRUTH, "location", "01"::equals));
    assertThatThrownBy(
            Ensemble.of(HUB, onePlace.select(List.of("target_end_date", "observation")))::build)
        .hasMessageContaining("which location");
  }

  private static double weight(String date, String location, String model) {
    Table table = SEASON.weights();
    table = table.rows(rows(table, "reference_date", date::equals));
    table = table.rows(rows(table, "location", location::equals));
    return table.column("weight").numbers()[rows(table, "model_id", model::equals)[0]];
  }

  private static String csv(Table table, Predicate<String> referenceDate) {
    StringBuilder text = new StringBuilder();
    table.rows(rows(table, "reference_date", referenceDate)).write(text);
    return text.toString();
  }

  private static int[] rows(Table table, String column, Predicate<String> wanted) {
    String[] cells = table.column(column).texts();
    return IntStream.range(0, cells.length).filter(row -> wanted.test(cells[row])).toArray();
  }
}
