package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.common.Warning;
import io.hierstack.model.MissingModels;
import io.hierstack.predictive.ScoredTable;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns of predictions as other tools name them, and columns that are easy to misread. */
class ColumnFaultsTest {
  private static final Scoring Y = Scoring.of("y");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "forecasts-as-scores/cv, y, 120, AutoETS, 0.946, -321.7",
    "native-exports/stacks, churn, 200, rf_1_1, 0.991, -88.6",
    "native-exports/h2o, y, 200, gbm, 0.991, -88.6",
    "native-exports/fable, actual, 120, AutoETS, 0.941, -322.0",
    "prefixed-classes/oof, y, 200, gbm, 0.991, -88.6",
    "spread-ignored/percentiles, target, 150, DeepAR, 1, -371.0",
    "spread-ignored/variances, target, 150, DeepAR, 1, -371.0",
    "long-hard-class/oof, churn, 200, rand_forest, 0.991, -88.6",
    "long-bare-quantiles/backtest, target, 120, AutoETS, 0.946, -321.7"
  })
  void exportsAreReadAsTheyStand(
      String file, String outcome, int rows, String first, double weight, double elpd) {
    ScoredTable scored = ScoredTable.of(read(file), Scoring.of(outcome), List.of());
    assertThat(scored.warnings()).isEmpty();
    double[] lpd = scored.table().column("lpd_" + first).numbers();
    assertThat(lpd).hasSize(rows);
    assertThat(Arrays.stream(lpd).sum()).isCloseTo(elpd, within(0.06));
    StackingFit fit = pool(scored);
    assertThat(fit.models()).hasSize(2).startsWith(first);
    assertThat(fit.trainingWeights().row(0)[0]).isCloseTo(weight, within(0.002));
    assertThat(fit.blend(read(file))).hasSize(rows);
  }

  @Test
  void listedForecastsAreNotTakenForLogDensities() {
    JsonNode fit =
        fit("forecasts-as-scores/cv", "y", "--models", "AutoETS,SeasonalNaive").assertOk().json();
    assertThat(fit.at("/weights/AutoETS").asDouble()).isCloseTo(0.946, within(0.001));
  }

  @Test
  void bareColumnsAreToldApartByTheirValues() {
    Table table = points().select(List.of("y"));
    double[] y = table.column("y").numbers();
    for (double bias : new double[] {0, 30}) {
      Table bare =
          table
              .with("a", shifted(points(), "mean_a", bias))
              .with("b", shifted(points(), "mean_b", bias));
      assertThat(ScoredTable.of(bare, Y, List.of("a", "b")).predictions()).isPresent();
    }
    double[] lpd = Arrays.stream(y).map(value -> -3 - Math.pow(value - 50, 2) / 50).toArray();
    Table scores = table.with("a", lpd).with("b", lpd);
    assertThat(ScoredTable.of(scores, Y, List.of("a", "b")).predictions()).isEmpty();
  }

  @Test
  void columnsThatLookLikeAModelsAndGoUnusedAreNamed() {
    double[] ones = new double[100];
    Arrays.fill(ones, 1);
    assertThat(Y.score(points().with("sd_bb", ones).with("std_a", ones)).warnings())
        .anyMatch(text -> text.contains("sd_bb"))
        .anyMatch(text -> text.contains("std_a"));
    Table nixtla =
        points()
            .select(List.of("y"))
            .with("unique_id", ones)
            .with("ds", IntStream.range(0, 100).asDoubleStream().toArray())
            .with("Theta", shifted(points(), "mean_a", 0))
            .with("Naive", shifted(points(), "mean_b", 0))
            .with("ZeroModel", new double[100]);
    assertThat(Y.score(nixtla).models()).containsExactly("Theta", "Naive");
    assertThat(Y.score(nixtla).warnings()).singleElement().asString().contains("ZeroModel");
  }

  @Test
  void modelsThatDisagreeOnTheOutcomeAreRefused() {
    fit("long-two-outcomes/forecasts", "observed").assertRefused("'observed'", "SeasonalNaive");
  }

  @Test
  void predictionsThatAreUnrelatedToTheOutcomeDrawAWarning() {
    assertThat(Scoring.of("grade").score(read("classes-permuted/oof")).warnings())
        .singleElement()
        .asString()
        .contains("rf, svm", "-469.2", "a constant -197.6");
    assertThat(Y.score(read("rows-shuffled/oof")).warnings())
        .singleElement()
        .asString()
        .contains("of glm are", "a constant -416", "order of the rows");
  }

  @Test
  void anEmptyModelIsLeftOut() {
    StackingFit fit = pool(ScoredTable.of(read("empty-learner/oof"), Y, List.of()));
    assertThat(fit.models()).containsExactly("glm", "gam");
    assertThat(fit.trainingWeights().row(0)[0]).isCloseTo(0.98, within(0.02));
    assertThat(Warning.messages(fit.typedWarnings())).anyMatch(text -> text.contains("broken"));
  }

  @Test
  @Tag("slow")
  void anAbsentColumnBlendsAsAnEmptyOneDoes() {
    ScoredTable scored = ScoredTable.of(read("absent-model-column/miss"), Y, List.of());
    StackingFit fit = Stacking.of(scored, MissingModels.RENORMALISE).by("auto").fit();
    Table absent = read("absent-model-column/new");
    Table empty = absent.with("mean_a", new String[absent.rowCount()]);
    assertThat(fit.blend(absent).columns().get("q95"))
        .isEqualTo(fit.blend(empty).columns().get("q95"));
    assertThat(fit.weights(absent).row(0)).isEqualTo(fit.weights(empty).row(0)).startsWith(0);
  }

  @Test
  void aMissingModelHasNoWeightHoweverItsColumnIsCapitalised() {
    StackingFit fit = pool(ScoredTable.of(points(), Y, List.of())).renormalising();
    Table row =
        Table.builder()
            .add("Mean_a", new double[] {Double.NaN})
            .add("Mean_b", new double[] {50})
            .build();
    assertThat(fit.weights(row).row(0)).containsExactly(0, 1);
    assertThat(fit.blend(row).get(0).mean()).isEqualTo(50);
  }

  @Test
  void aFitSavesOnlyTheColumnsThatItUsed() {
    double[] zeros = new double[100];
    Table table =
        points().with("patient_address", zeros).with("date_birth", zeros).with("pareto_k_a", zeros);
    pool(ScoredTable.of(table, Y, List.of())).save(folder.resolve("fit"), false);
    assertThat(Table.read(folder.resolve("fit/training.csv.gz")).columnNames())
        .containsExactlyInAnyOrder(
            "y", "mean_a", "mean_b", "lpd_a", "lpd_b", "pareto_k_a", Scoring.COLUMN);
  }

  @Test
  void percentagesWithAGapAreAveraged() {
    pool(ScoredTable.of(points(), Y, List.of())).save(folder.resolve("fit"), false);
    Path rows = folder.resolve("new.csv");
    Table.builder()
        .add("p_a", new String[] {"20%", ""})
        .add("p_b", new String[] {"20%", "40%"})
        .build()
        .write(rows);
    JsonNode means =
        Cli.run(
                "blend",
                folder.resolve("fit"),
                rows,
                "--columns",
                "p_",
                "--missing-models",
                "renormalise",
                "--json")
            .assertOk()
            .json()
            .at("/columns/mean");
    assertThat(new double[] {means.get(0).asDouble(), means.get(1).asDouble()})
        .containsExactly(new double[] {0.2, 0.4}, within(1e-12));
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"age_q, '?', 6", "mixedcol, n/a, 12"})
  void marksAmongNumbersAreGapsAndAreNamed(String file, String mark, int rows) {
    Table table = read("marks-among-numbers/" + file);
    Column x = table.column("x");
    assertThat(x.kind()).isEqualTo(Column.Kind.NUMBER);
    assertThat(x.levels()).contains(mark);
    StackingFit fit =
        Stacking.of(table.with("pareto_k_a", shifted(table, "z", 1)), Y).by("auto").fit();
    assertThat(fit.formula().columns()).contains("x").doesNotContain("pareto_k_a");
    assertThat(fit.typedWarnings())
        .filteredOn(warning -> warning.kind() == Warning.Kind.MARKS_AS_MISSING)
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("'x'", mark, rows + " rows"));
    assertThat(fit.blend(table.rows(new int[] {0}).with("x", new String[] {mark}))).hasSize(1);
  }

  @Test
  @Tag("slow")
  void levelsThatAutoHasNotSeenAreMarked() {
    Path fit = folder.resolve("fit");
    Cli.run("fit", path("unseen-level/reg"), "--by", "auto", "--out", fit).assertOk();
    Cli predicted = Cli.run("predict", fit, path("unseen-level/regn")).assertOk();
    assertThat(predicted.err()).contains("North, South, west");
    assertThat(predicted.out().lines().limit(6).map(line -> line.replaceAll(".*,", "")))
        .containsExactly("unseen", "0", "0", "1", "1", "1");
  }

  private static Table points() {
    Random random = new Random(1);
    double[] centres = random.doubles(100, 30, 70).toArray();
    Table.Builder table = Table.builder();
    for (String name : List.of("y", "mean_a", "mean_b")) {
      table.add(
          name, Arrays.stream(centres).map(centre -> centre + random.nextGaussian()).toArray());
    }
    return table.build();
  }

  private static double[] shifted(Table table, String column, double shift) {
    return Arrays.stream(table.column(column).numbers()).map(value -> value + shift).toArray();
  }

  private static StackingFit pool(ScoredTable scored) {
    return Stacking.of(scored, MissingModels.REFUSE).method(Method.COMPLETE_POOLING).fit();
  }

  private static Cli fit(String file, String outcome, String... flags) {
    Stream<Object> words =
        Stream.of(
            "fit", path(file), "--outcome", outcome, "--method", "complete-pooling", "--json");
    return Cli.run(Stream.concat(words, Arrays.stream(flags)).toArray());
  }

  private static Table read(String name) {
    return Table.read(path(name));
  }

  private static Path path(String name) {
    return Path.of("testdata/predictions/faults", name + ".csv.gz");
  }
}
