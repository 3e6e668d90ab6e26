package io.hierstack.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BlendTest {
  private static final List<String> TWO = List.of("a", "b");
  private static final Blend EVEN = Blend.of(TWO, new double[][] {{0.5, 0.5}});

  @Test
  void averagesProbabilitiesNotLogits() {
    assertThat(EVEN.mean(Map.of("b", new double[] {0.5}, "a", new double[] {0.99}))[0])
        .isCloseTo(0.745, within(1e-15));
  }

  @Test
  void thirdsOfAThousandDrawsMakeAThousand() {
    Blend thirds = Blend.of(List.of("a", "b", "c"), new double[][] {{1.0 / 3, 1.0 / 3, 1.0 / 3}});
    double[] draws =
        thirds
            .mix(
                Map.of(
                    "a",
                    counting(0, 1000, 1),
                    "b",
                    counting(1000, 1000, 1),
                    "c",
                    counting(2000, 1000, 1)))
            .get(0)
            .draws();
    assertThat(draws).hasSize(1000).doesNotHaveDuplicates();
    for (int model = 0; model < 3; model++) {
      assertThat(countFrom(draws, 1000 * model, 1000)).isBetween(333L, 334L);
    }
  }

  @Test
  void roundingIsUnbiasedAndNeverUsesAModelWithoutWeight() {
    double[] weights = {0, 0.004, 0.333, 0, 0.663, 0};
    double[] means = new double[weights.length];
    int repeats = 20_000;
    for (int seed = 0; seed < repeats; seed++) {
      int[] quotas = RowMixer.allocate(weights, 10, Seeds.stream(seed));
      Arrays.setAll(means, k -> means[k] + quotas[k] / (double) repeats);
    }
    assertThat(means)
        .containsExactly(
            new double[] {0, 0.04, 3.33, 0, 6.63, 0}, within(4 * 0.5 / Math.sqrt(repeats)));
    assertThat(new double[] {means[0], means[3], means[5]}).containsOnly(0);
    assertThat(Stats.sum(means)).isCloseTo(10, within(1e-9));
  }

  @Test
  void theOrderHidesTheSourceAndFollowsTheSeed() {
    Map<String, VariableDraws> models =
        Map.of("a", counting(0, 4000, 1), "b", counting(4000, 4000, 1));
    double[] draws = EVEN.mix(models).get(0).draws();
    assertThat(countFrom(Arrays.copyOf(draws, 1000), 0, 4000)).isBetween(440L, 560L);
    assertThat(countFrom(draws, 0, 2000)).as("from a's early draws").isBetween(930L, 1070L);
    assertThat(EVEN.mix(models).get(0).draws()).isEqualTo(draws);
    assertThat(EVEN.seed(2).mix(models).get(0).draws()).isNotEqualTo(draws);
  }

  @Test
  void unequalDrawCountsLeaveTheWeightsAlone() {
    Map<String, VariableDraws> models = Map.of("a", counting(0, 10, 1), "b", counting(100, 900, 1));
    assertThat(EVEN.mix(models).get(0).draws()).hasSize(10);
    double[] draws = EVEN.draws(200).mix(models).get(0).draws();
    for (int draw = 0; draw < 10; draw++) {
      assertThat(countFrom(draws, draw, 1)).isEqualTo(10);
    }
  }

  @Test
  void eachRowHasItsOwnWeightsAndSummaries() {
    List<BlendedRow> rows =
        Blend.of(TWO, new double[][] {{1, 0}, {0, 1}})
            .mix(Map.of("a", counting(0, 101, 2), "b", counting(1000, 101, 2)));
    assertThat(rows.get(0).mean()).isEqualTo(50);
    assertThat(rows.get(1).quantiles(0.05, 0.95)).containsExactly(1005, 1095);
  }

  @Test
  void needsEveryModelWithWeightAndNoOther() {
    VariableDraws one = counting(0, 5, 1);
    assertThat(Blend.of(TWO, new double[][] {{0, 1}}).mix(Map.of("b", one))).hasSize(1);
    assertRefused(() -> EVEN.mix(Map.of("a", one)), "Give predictions for b");
    assertRefused(() -> EVEN.mix(Map.of("a", one, "B", one)), "Did you mean 'b'");
    assertRefused(() -> EVEN.mix(Map.of("a", one, "b", counting(0, 5, 2))), "predicts 2 rows");
    assertRefused(() -> EVEN.mix(Map.of("a", one, "b", counting(Double.NaN, 5, 1))), "finite");
    assertRefused(() -> Blend.of(TWO, new double[][] {{0.5, 0.6}}), "sum to 1");
  }

  /** The draws first, first + 1, ..., the same in every row. */
  private static VariableDraws counting(double first, int draws, int rows) {
    double[][] values = new double[draws][rows];
    for (int draw = 0; draw < draws; draw++) {
      Arrays.fill(values[draw], first + draw);
    }
    return VariableDraws.of(values, 1);
  }

  private static long countFrom(double[] draws, double first, int length) {
    return Arrays.stream(draws).filter(draw -> draw >= first && draw < first + length).count();
  }

  private static void assertRefused(Runnable call, String part) {
    assertThatThrownBy(call::run).isInstanceOf(InputException.class).hasMessageContaining(part);
  }
}
