package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NewRowsTest {
  private static final String FORMULA = "trees(x, day, region)";
  private static final StackingFit GROWING = fit(rows(0, 600, 20, 3), FORMULA);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 20", "3, 0", "3, 20", "5, 5"})
  void namesAModelOnAnotherScaleAndNoOther(int models, double level) {
    StackingFit fit = fit(rows(0, 300, level, models), "1");
    Table fresh = rows(300, 60, level, models);
    assertThat(doubts(fit, fresh)).isEmpty();
    List<DoubleUnaryOperator> faults = List.of(x -> 0, x -> 1000 * x, x -> x / 100);
    for (DoubleUnaryOperator fault : faults) {
      assertThat(doubts(fit, changed(fresh, "mean_b", fault)))
          .singleElement()
          .satisfies(w -> assertThat(w.message()).contains("'mean_b' has"))
          .satisfies(w -> assertThat(w.models()).containsExactly("b"));
    }
  }

  @Test
  void namesALoggedModelAfterSavingAndInPredict() {
    GROWING.save(folder, false);
    Table logged = changed(rows(600, 30, 20, 3), "mean_c", Math::log);
    StackingFit loaded = StackingFit.load(folder);
    assertThat(doubts(loaded, logged)).singleElement().asString().contains("'mean_c'");
    assertThat(loaded.predict(logged, Progress.NONE).typedWarnings())
        .containsAll(doubts(GROWING, logged));
  }

  @Test
  void namesAnInputThatIsAllMissingOrInOtherUnits() {
    Table fresh = rows(600, 30, 20, 3);
    assertThat(doubts(GROWING, changed(fresh, "x", x -> Double.NaN)))
        .singleElement()
        .asString()
        .contains("'x' has no value");
    assertThat(doubts(GROWING, changed(fresh, "x", x -> 1000 * x))).hasSize(1);
  }

  @Test
  void isQuietOnSoundRowsEvenSingleOnesFarAhead() {
    // By then the series is three times as high as it ever was in training.
    Table later = rows(1700, 100, 20, 3);
    assertThat(GROWING.blend(later).typedWarnings()).isEmpty();
    for (int row = 0; row < later.rowCount(); row++) {
      assertThat(GROWING.blend(later.rows(new int[] {row})).typedWarnings()).isEmpty();
    }
  }

  @Test
  void anEarlierFormatIsSummarisedFromItsRows() {
    Path blends = Path.of("testdata/fits/format-2/blends");
    StackingFit fit = StackingFit.load(blends.resolve("points"));
    Table fresh = Table.read(blends.resolve("points-new.csv"));
    assertThat(doubts(fit, fresh)).isEmpty();
    assertThat(doubts(fit, changed(fresh, "mean_a", x -> 0)))
        .singleElement()
        .asString()
        .contains("'mean_a'");
  }

  @Test
  void treesReportUnseenLevels() {
    Table fresh = rows(600, 3, 20, 3).with("region", new String[] {"r1", "R1", "r79"});
    GROWING.save(folder, false);
    Prediction prediction = StackingFit.load(folder).predict(fresh, Progress.NONE);
    assertThat(prediction.columns().get("unseen")).containsExactly(0, 1, 0);
    assertThat(prediction.warnings().get(0)).contains("1 level of region", "R1");
    assertThat(GROWING.blend(fresh).typedWarnings().get(0).rows()).containsExactly(1);
    Weigher weigher = GROWING.weigher();
    LocalDate day = LocalDate.of(2020, 1, 1);
    assertThat(weigher.isUnseen(Map.of("x", 0, "day", day, "region", "west"))).isTrue();
    assertThat(weigher.isUnseen(Map.of("x", 0, "day", day, "region", "r79"))).isFalse();
  }

  private static List<Warning> doubts(StackingFit fit, Table rows) {
    return fit.blend(rows).typedWarnings().stream()
        .filter(warning -> warning.code().equals("unlike-training"))
        .toList();
  }

  private static Table changed(Table rows, String column, DoubleUnaryOperator change) {
    return rows.with(column, Arrays.stream(rows.column(column).numbers()).map(change).toArray());
  }

  private static StackingFit fit(Table rows, String formula) {
    return Stacking.of(Scoring.of("y").score(rows).table())
        .by(formula)
        .engine(Engine.JVM)
        .sampler(SamplerSettings.defaults().withChains(1).withWarmup(40).withDraws(20))
        .fit();
  }

  /** Days of a series that doubles each 700 days, or with level 0 has both signs. */
  private static Table rows(int first, int count, double level, int models) {
    Random random = new Random(first);
    double[] x = Simulated.column(count, i -> random.nextGaussian());
    double[] truth = Simulated.column(count, i -> level * Math.exp((first + i) / 1e3) + 2 * x[i]);
    LocalDate start = LocalDate.of(2020, 1, 1).plusDays(first);
    Table.Builder table =
        Table.builder()
            .add("x", x)
            .add(
                "day",
                IntStream.range(0, count)
                    .mapToObj(i -> start.plusDays(i).toString())
                    .toArray(String[]::new))
            .add(
                "region",
                IntStream.range(0, count).mapToObj(i -> "r" + i % 80).toArray(String[]::new))
            .add("y", Simulated.column(count, i -> truth[i] + random.nextGaussian()));
    for (int k = 0; k < models; k++) {
      table.add(
          "mean_" + (char) ('a' + k),
          Simulated.column(count, i -> truth[i] + 0.4 * random.nextGaussian()));
    }
    return table.build();
  }
}
