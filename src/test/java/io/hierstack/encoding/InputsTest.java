package io.hierstack.encoding;

import static io.hierstack.testing.Simulated.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.internal.math.Stats;
import io.hierstack.model.Coding;
import io.hierstack.model.Formula;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ranks, missing values and model-specific inputs. */
class InputsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "auto",
        "cells(site) + auto(x, `a b`, mean_*)",
        "intercept(scale=2, coding=symmetric) + trees(x, own(mean_*, `p_*_not sure`))",
        "relu(rank(x), log(y), missing=allow) + gp(rank(t)) + cells(a:b, missing=allow)",
        "own(log(sd_*), rank(mean_*), scale=0.5, standardise=no)"
      })
  void formulasReadBackAsWritten(String text) {
    assertThat(Formula.parse(text)).hasToString(text);
  }

  @Test
  void aPatternNeedsAStarAndStandsForEachModelsColumn() {
    assertThatThrownBy(() -> Formula.parse("own(mean)")).hasMessageContaining("as in mean_*");
    assertThat(Formula.parse("own(sd_*)").forModels(List.of("a", "b")).columns())
        .containsExactly("sd_a", "sd_b");
  }

  @Test
  void ranksCountHalfOfTheirTiesAndAreFlatBeyondTheData() {
    Ranks ranks = Ranks.learn(new double[] {10, 20, Double.NaN, 20, 40});
    assertThat(ranks.of(new double[] {-5, 10, 20, 30, 40, 99}))
        .containsExactly(0.125, 0.125, 0.5, 0.6875, 0.875, 0.875);
  }

  @Test
  void ranksKeepFewKnotsAndStayNearTheExactOnes() {
    double[] values = column(10_000, i -> Math.exp(i / 500.0));
    assertThat(Ranks.learn(values).knots()).hasSizeLessThan(130);
    assertThat(Ranks.within(values))
        .containsExactly(column(10_000, i -> (i + 0.5) / 10_000), within(0.001));
  }

  @Test
  void missingValuesGetAnEffectOfTheirOwnWhenAllowed() {
    Random random = new Random(1);
    Table inputs =
        Table.builder()
            .add("x", column(400, i -> i % 4 == 0 ? Double.NaN : random.nextGaussian()))
            .build();
    Table table = Simulated.withWinners(inputs, i -> i % 4 == 0 ? 2 : -1, random);
    double[] lpd = table.column("lpd_one").logDensities();
    double won = IntStream.range(0, 100).filter(i -> lpd[4 * i] == -1).count() / 100.0;
    Stacking unpooled = Stacking.of(table).method(Method.NO_POOLING);
    assertThat(unpooled.by("relu(x, missing=allow)").fit().weights(table).row(0)[0])
        .isCloseTo(won, within(1e-3));
    assertThatThrownBy(() -> unpooled.by("relu(x)").fit()).hasMessageContaining("missing=allow");
  }

  /** With two models and one winner a row, this is logistic regression on the difference. */
  @ParameterizedTest
  @EnumSource(Coding.class)
  void aSharedSlopeIsThatOfTheDifference(Coding coding) {
    Random random = new Random(2);
    double[] one = column(300, i -> random.nextGaussian());
    double[] two = column(300, i -> random.nextGaussian());
    double[] difference = column(300, i -> one[i] - two[i]);
    Table inputs = Table.builder().add("s_one", one).add("s_two", two).add("d", difference).build();
    Table table = Simulated.withWinners(inputs, i -> 0.5 - difference[i], random);
    Stacking unpooled = Stacking.of(table).method(Method.NO_POOLING).coding(coding);
    StackingFit shared = unpooled.by("own(s_*, standardise=no)").fit();
    assertThat(shared.weights(table).mean("one"))
        .containsExactly(unpooled.by("linear(d)").fit().weights(table).mean("one"), within(1e-4));
    assertThat(Stats.mean(shared.draws().column("coef_1.1"))).isCloseTo(-1, within(0.35));
  }
}
