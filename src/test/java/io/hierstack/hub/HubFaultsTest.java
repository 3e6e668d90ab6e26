package io.hierstack.hub;

import static io.hierstack.hub.SimulatedHub.FIRST;
import static io.hierstack.hub.SimulatedHub.LAST;
import static io.hierstack.hub.SimulatedHub.leadersLast;
import static io.hierstack.hub.SimulatedHub.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hierstack.common.Warning;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The mistakes that teams and a hub's keepers make, each beside the same hub without it. */
@Tag("slow")
class HubFaultsTest {
  private static final EnsembleResult CLEAN = new SimulatedHub().last();
  private static final EnsembleResult WITHOUT_LEADER =
      new SimulatedHub().drop(leadersLast()).last();

  @Test
  void soundInputRaisesNoDoubtAndFollowsTheLeader() {
    assertThat(CLEAN.typedWarnings()).isEmpty();
    assertThat(CLEAN.latestWeights().get("good-a")).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e200, 100, 7, 4, 1 / 7.0, 0.01, 0, -1})
  void theLeadersFileInOtherUnitsIsNamedAndSetAside(double factor) {
    EnsembleResult result = new SimulatedHub().change(leadersLast(), v -> v * factor).last();
    assertThat(only(result, "wild-forecasts").models()).containsExactly("good-a");
    assertThat(result.latestWeights()).containsOnlyKeys("high-a", "low-a");
    assertClose(values(result), values(WITHOUT_LEADER), 3);
  }

  @Test
  void oneWildLocationOrTailCostsOnlyThoseTasks() {
    Predicate<Map<String, String>> place = leadersLast().and(where("location", "36"));
    for (var cells : List.of(place, place.and(where("output_type_id", 0.975)))) {
      EnsembleResult result = new SimulatedHub().change(cells, v -> 100 * v).last();
      assertThat(only(result, "wild-forecasts").message()).contains("2 forecasts", "location 36");
      assertThat(result.weights().rowCount()).isEqualTo(6 * 3 - 2);
    }
  }

  @Test
  void aTeamsModelsCannotVouchForEachOther() {
    SimulatedHub hub = new SimulatedHub();
    for (Map<String, String> row : List.copyOf(hub.forecasts)) {
      if (row.get("model_id").equals("good-a")) {
        hub.forecasts.add(new LinkedHashMap<>(row));
        row.put("model_id", "good-b");
      }
    }
    hub.change(
        where("reference_date", LAST).and(row -> row.get("model_id").startsWith("good")),
        v -> 100 * v);
    assertThat(only(hub.last(), "wild-forecasts").models()).containsExactly("good-a", "good-b");
  }

  @Test
  void outcomesDecideBetweenTwoTeamsAndJudgeALoneOne() {
    SimulatedHub two =
        new SimulatedHub().drop(where("model_id", "high-a")).change(leadersLast(), v -> 100 * v);
    assertThat(two.last().latestWeights()).containsOnlyKeys("low-a");

    two.drop(where("model_id", "low-a").and(where("location", "36")));
    assertThat(two.last().quantiles().column("location").texts()).containsOnly("01", "06");
  }

  @Test
  void twoTeamsFarApartWithNoOutcomesAreBothNamed() {
    SimulatedHub hub =
        new SimulatedHub().drop(where("model_id", "high-a")).change(leadersLast(), v -> 100 * v);
    hub.outcomes.removeIf(row -> LocalDate.parse(row.get("target_end_date")).isBefore(LAST));
    assertThat(only(hub.last(), "wild-forecasts").models()).containsExactly("good-a", "low-a");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e200, 100, 0})
  void anEarlierWildFileDoesNotSpoilLaterRounds(double factor) {
    var earlier = where("model_id", "low-a").and(where("reference_date", LAST.minusWeeks(2)));
    EnsembleResult result = new SimulatedHub().change(earlier, v -> v * factor).last();
    assertThat(result.typedWarnings()).isEmpty();
    assertClose(values(result), values(CLEAN), 3);
  }

  @Test
  void aSurgeThatAllTeamsForeseeIsKept() {
    EnsembleResult result =
        new SimulatedHub().change(where("reference_date", LAST), v -> 10 * v).last();
    assertThat(result.typedWarnings()).isEmpty();
  }

  @Test
  void aTeamThatDatesItsFilesSundayJoinsMondaysRound() {
    EnsembleResult result =
        new SimulatedHub()
            .edit(
                where("model_id", "good-a"),
                row ->
                    row.compute("reference_date", (c, d) -> "" + LocalDate.parse(d).minusDays(1)))
            .last();
    assertThat(only(result, "moved-forecasts").models()).containsExactly("good-a");
    assertThat(values(result)).isEqualTo(values(CLEAN));
  }

  @Test
  void aTeamThatCountsHorizonsFromZeroJoinsByTargetDate() {
    EnsembleResult result =
        new SimulatedHub()
            .edit(
                where("model_id", "good-a"),
                row -> row.compute("horizon", (c, h) -> "" + (Integer.parseInt(h) - 1)))
            .last();
    assertThat(only(result, "moved-forecasts").models()).containsExactly("good-a");
    assertThat(result.quantiles().column("horizon").texts()).containsOnly("1", "2");
    assertThat(values(result)).isEqualTo(values(CLEAN));
  }

  @Test
  void weeklyTotalsAreNotJudgedBySingleDays() {
    SimulatedHub hub = new SimulatedHub();
    hub.outcomes.forEach(row -> row.compute("observation", (c, y) -> "" + Integer.parseInt(y) / 7));
    EnsembleResult result = hub.ensemble().build();
    assertThat(only(result, "outcome-units").message()).contains("single days");
    assertThat(result.reviews().get(0).verdict()).isEmpty();
    assertThat(result.weights().column("weight").numbers()).containsOnly(1.0 / 3);
  }

  @Test
  void aLocationThatTheOutcomesSpellOtherwiseIsNamed() {
    SimulatedHub hub = new SimulatedHub();
    hub.outcomes.forEach(row -> row.replace("location", "06", "CA"));
    assertThat(only(hub.last(), "unmatched-outcomes").message()).contains("location 06", "CA");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 0.975})
  void oneCellOutOfOrderMovesNoOtherQuantile(double level) {
    var cell = leadersLast().and(where("output_type_id", level)).and(where("location", "01"));
    EnsembleResult result = new SimulatedHub().change(cell, v -> 3).last();
    assertThat(only(result, "crossing-quantiles").models()).containsExactly("good-a");
    assertClose(values(result), values(CLEAN), 1);
  }

  @Test
  void quantilesInReverseAreSorted() {
    EnsembleResult result =
        new SimulatedHub()
            .edit(
                leadersLast(),
                row -> row.compute("output_type_id", (c, p) -> "" + (1 - Double.parseDouble(p))))
            .last();
    assertThat(only(result, "crossing-quantiles").message()).contains("6 forecasts");
    assertThat(values(result)).isEqualTo(values(CLEAN));
  }

  @Test
  void anOraclesAsOfIsNotAVersion() {
    SimulatedHub hub = new SimulatedHub();
    for (Map<String, String> row : hub.outcomes) {
      row.put("oracle_value", row.remove("observation"));
      boolean first = LocalDate.parse(row.get("target_end_date")).isBefore(FIRST);
      row.put("as_of", first ? FIRST.toString() : "2025-06-01");
    }
    EnsembleResult result = hub.last();
    assertThat(result.typedWarnings()).isEmpty();
    assertThat(result.latestWeights()).isEqualTo(CLEAN.latestWeights());
  }

  private static Warning only(EnsembleResult result, String code) {
    List<Warning> found = new ArrayList<>(result.typedWarnings());
    found.removeIf(warning -> !warning.code().equals(code));
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  private static double[] values(EnsembleResult result) {
    return result.quantiles().column("value").numbers();
  }

  private static void assertClose(double[] found, double[] expected, double percent) {
    assertThat(found).hasSameSizeAs(expected);
    for (int i = 0; i < found.length; i++) {
      assertThat(found[i]).isCloseTo(expected[i], withinPercentage(percent));
    }
  }
}
