package io.hierstack.predictive;

import static java.lang.Math.log;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.draws.VariableDraws;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScoringTest {
  private static final Scoring Y = Scoring.of("y");

  @Test
  void theFlightsPredictionsGiveSciPysLogDensities() {
    Predictions flights = Y.score(Table.read(Path.of("testdata/predictions/flights.csv.gz")));
    Table expected = Table.read(Path.of("testdata/predictions/flights-lpd.csv.gz"));
    assertThat(flights.models()).containsExactly("ridge", "gam", "forest", "boost", "hetero");
    for (String model : flights.models()) {
      // Five digits in each of y, the mean and the sd leave about three decimals in the tails.
      assertThat(lpd(flights, model))
          .containsExactly(expected.column("lpd_" + model).numbers(), within(2e-3));
    }
    assertThat(flights.warnings()).isEmpty();
  }

  @Test
  void aChanceScoresTheObservedClass() {
    for (String outcomes : List.of("1 0", "True False", "yes no", "1.0 -1.0")) {
      assertThat(lpd(Y.score(table("y " + outcomes, "p_a 0.8 0.3")), "a"))
          .containsExactly(new double[] {log(0.8), log(0.7)}, within(1e-12));
    }
    Table mail = table("y spam ham", "p_a 0.8 0.3", "p_b_ham 0.4 0.9", "P_c_1 0 0.5");
    refuses(() -> Y.score(mail), "--positive");
    refuses(() -> Y.positive("span").score(mail), "Did you mean 'spam'");
    Predictions scored = Y.positive("spam").score(mail);
    assertThat(scored.models()).containsExactly("a", "b", "c_1");
    assertThat(lpd(scored, "b")).containsExactly(new double[] {log(0.6), log(0.9)}, within(1e-12));
    assertThat(lpd(scored, "c_1")[0]).isEqualTo(log(1e-6));
    assertThat(codes(scored)).containsExactly("zero-probability");
    refuses(() -> Y.score(table("y 1 0", "p_a 80 30")), "p_a", "not a probability");
  }

  @Test
  void classesAndModelsMayHaveUnderscoresAndAClassMayGoUnobserved() {
    Table table =
        table(
            "y big_cat dog",
            "p_rf_big_cat 0.5 0.1",
            "p_rf_dog 0.3 0.7",
            "p_rf_eel 0.2 0.2",
            "p_rf_2_dog 0.1 0.6",
            "p_rf_2_eel 0 0.1",
            "p_rf_2_big_cat 0.9 0.3");
    Predictions scored = Y.score(table);
    assertThat(scored.classes()).containsExactly("big_cat", "dog", "eel");
    assertThat(lpd(scored, "rf")).containsExactly(new double[] {log(0.5), log(0.7)}, within(1e-12));
    assertThat(lpd(scored, "rf_2"))
        .containsExactly(new double[] {log(0.9), log(0.6)}, within(1e-12));
    assertThat(lpd(Y.score(table, List.of("rf"), Map.of()), "rf")).isEqualTo(lpd(scored, "rf"));
    refuses(() -> Y.score(table.with("p_rf_eel", new double[] {0.2, 0.5})), "row 2", "sum to 1");
    refuses(
        () ->
            Y.score(table.rows(new int[] {0, 1, 1}).with("y", new String[] {"eel", "dog", "Dog"})),
        "class 'Dog'");
  }

  @Test
  void oneCountModelMakesEveryScoreAProbability() {
    Table table =
        table("y 4 0", "mean_p 3.2 3.2", "mean_nb 3.2 3.2", "sd_nb 5 5", "mean_n 1 1", "sd_n 2 2");
    Predictions scored =
        Y.family("p", Family.POISSON).family("nb", Family.NEGATIVE_BINOMIAL).score(table);
    assertThat(lpd(scored, "p")[1]).isCloseTo(-3.2, within(1e-12));
    assertThat(lpd(scored, "nb")[0]).isEqualTo(Predictive.negativeBinomial(3.2, 5).logDensity(4));
    assertThat(lpd(scored, "n")[1]).isEqualTo(log(Predictive.normal(1, 2).cdf(0.5)));
    assertThat(lpd(Y.score(table, List.of("n"), Map.of()), "n")[1])
        .isEqualTo(Predictive.normal(1, 2).logDensity(0));
    refuses(
        () -> Y.family(Family.POISSON).score(table.with("y", new double[] {4, 0.5})),
        "whole number");
    refuses(() -> Y.family("np", Family.POISSON).score(table), "Did you mean");
  }

  @Test
  void aLogNormalIsReadOnEitherScale() {
    Predictive truth = Predictive.logNormal(3, 0.5);
    Table table =
        table("y 15 30", "mean_log 3 3", "sd_log 0.5 0.5")
            .with("mean_raw", new double[] {truth.mean(), truth.mean()})
            .with("sd_raw", new double[] {truth.sd(), truth.sd()});
    Predictions scored = Y.family(Family.LOG_NORMAL).score(table);
    Predictions later = Scoring.parse(scored.scoring().toString()).read(table, scored.models());
    for (int k = 0; k < 2; k++) {
      assertThat(later.get(1, k).orElseThrow().logDensity(30))
          .isCloseTo(truth.logDensity(30), within(1e-12));
    }
  }

  @Test
  void pointForecastsRecoverTheSpreadOfOtherFamilies() {
    Map<Family, Predictive> truths =
        Map.of(
            Family.LOG_NORMAL,
            Predictive.logNormal(3, 0.7),
            Family.NEGATIVE_BINOMIAL,
            Predictive.negativeBinomial(8, 6));
    truths.forEach(
        (family, truth) -> {
          double[] y =
              IntStream.range(0, 500).mapToDouble(i -> truth.quantile((i + 0.5) / 500)).toArray();
          double[] mean = Arrays.stream(y).map(value -> truth.mean()).toArray();
          Predictions scored =
              Y.family(family).score(Table.builder().add("y", y).add("mean_a", mean).build());
          Predictions later = scored.scoring().read(scored.table(), List.of("a"));
          assertThat(later.get(250, 0).orElseThrow().sd() / truth.sd()).isCloseTo(1, within(0.02));
        });
  }

  @Test
  void quantileLevelsAreReadAsPeopleWriteThem() {
    for (String names :
        List.of(
            "q02.5 q50 q97.5",
            "Q2.5 Q50 Q97.5",
            "q025 q500 q975",
            "q025 q50 q975",
            "q0.025 q0.5 q0.975")) {
      String[] q = names.split(" ");
      Predictions scored =
          Y.score(
              table(
                  "y 0.5 -1",
                  q[0] + "_a -1.959964 0",
                  q[1] + "_a 0 -1.959964",
                  q[2] + "_a 1.959964 1.959964",
                  "q1_survey 1 2",
                  "q2_survey 3 4"));
      assertThat(scored.models()).containsExactly("a");
      assertThat(lpd(scored, "a"))
          .as(names)
          .containsExactly(new double[] {-1.0439385, -1.4189385}, within(1e-6));
      assertThat(codes(scored)).containsExactly("crossing-quantiles");
    }
  }

  @Test
  void quantilesTakeTheOutcomesSupport() {
    Table quantiles = table("q10_a 0 0 0", "q50_a 0 1 2", "q90_a 3 4 5");
    assertThat(Y.score(quantiles.with("y", new double[] {0, 2, 7})).support())
        .isEqualTo(Support.COUNTS);
    Predictions rain = Y.score(quantiles.with("y", new double[] {0, 0, 1.5}));
    assertThat(rain.support()).isEqualTo(Support.atLeast(0));
    assertThat(lpd(rain, "a")[0]).isCloseTo(log(0.5), within(1e-12));
  }

  @Test
  void drawsOfClassesGiveTheirFrequencies() {
    double[][] draws =
        IntStream.range(0, 99)
            .mapToObj(s -> new double[] {s < 66 ? 1 : 0, 0})
            .toArray(double[][]::new);
    Predictions scored =
        Y.score(table("y 1 1", "p_a 0.5 0.5"), List.of(), Map.of("b", VariableDraws.of(draws, 1)));
    assertThat(lpd(scored, "b"))
        .containsExactly(new double[] {log(0.665), log(0.005)}, within(1e-12));
  }

  @Test
  void aMissingForecastHasNoScoreButAHalfMissingOneIsRefused() {
    Predictions scored =
        Y.score(table("y 1.5 2", "mean_a 1 NA", "sd_a 1 NA", "mean_b 0 5", "sd_b 1 1"));
    assertThat(scored.table().column("lpd_a").isMissing(1)).isTrue();
    assertThat(scored.mixture(1, new double[] {0.9, 0.1}).mean()).isEqualTo(5);
    refuses(() -> Y.score(table("y 1.5 2", "mean_a 1 2", "sd_a 1 NA")), "row 2", "sd_a");
  }

  @Test
  void longTablesAreMatchedByWhatTheModelsShare() {
    Table wide =
        Predictions.wide(
            table(
                "index 0 1 2 3 4",
                "id 7 8 9 9 7",
                "Model a a a b b",
                "seconds 3 3 3 5 5",
                "y 1 2 3 3 1",
                "mean 1 2 3 4 5"));
    assertThat(wide.columnNames()).containsExactly("id", "y", "mean_a", "mean_b");
    assertThat(wide.column("mean_b").texts()).containsExactly("5", "", "4");
    assertThat(
            Predictions.wide(
                    table("model a a b b", "quantile 0.025 0.9 0.9 0.025", "value 1 2 4 3"))
                .columnNames())
        .containsExactly("q2.5_a", "q90_a", "q90_b", "q2.5_b");
    refuses(
        () -> Predictions.wide(table("id 1 1 1", "model a b a", "lpd -1 -2 -3")),
        "row 3",
        "more often");
    assertThat(
            Predictions.wide(table("model a b c", "type tree tree line", "lpd -1 -2 -3"))
                .rowCount())
        .isOne();
    Table cars = table("model golf polo", "y 1 0", "p_a 0.9 0.2", "p_b 0.6 0.5");
    assertThat(Predictions.wide(cars)).isSameAs(cars);
  }

  @Test
  void inSampleAndFarOffPredictionsDrawWarningsButABetterModelDoesNot() {
    Random random = new Random(1);
    double[] signal =
        IntStream.range(0, 300).mapToDouble(i -> 9 + 3 * random.nextGaussian()).toArray();
    double[] y = Arrays.stream(signal).map(mean -> mean + random.nextGaussian()).toArray();
    double[] rough = Arrays.stream(signal).map(mean -> mean + 2 * random.nextGaussian()).toArray();
    double[] leaked =
        IntStream.range(0, 300).mapToDouble(i -> 0.63 * y[i] + 0.37 * signal[i]).toArray();
    Table sound =
        Table.builder().add("y", y).add("mean_good", signal).add("mean_rough", rough).build();
    assertThat(codes(Y.score(sound))).isEmpty();
    assertThat(Y.score(sound.with("mean_forest", leaked)).warnings())
        .singleElement()
        .asString()
        .contains("of forest look in-sample");
    assertThat(codes(Y.score(sound.with("mean_age", Arrays.stream(y).map(v -> 40).toArray()))))
        .containsExactly("predictions-far-off");

    double[] classes = Arrays.stream(y).map(v -> v > 9 ? 1 : 0).toArray();
    double[] chance =
        Arrays.stream(signal).map(mean -> 1 / (1 + Math.exp(1.7 * (9 - mean)))).toArray();
    Table binary = Table.builder().add("y", classes).add("p_a", chance).build();
    assertThat(codes(Y.score(binary))).isEmpty();
    assertThat(codes(Y.positive("0").score(binary))).containsExactly("predictions-far-off");
    assertThat(
            codes(
                Y.score(
                    binary.with("p_b", Arrays.stream(classes).map(c -> 0.2 + 0.6 * c).toArray()))))
        .containsExactly("in-sample-predictions");
  }

  @Test
  void theRecordKeepsAnyName() {
    Scoring scoring = Scoring.of("a&b=c/d %é").positive("=1+1").family("m/1", Family.POISSON);
    assertThat(Scoring.parse(scoring.toString())).isEqualTo(scoring);
    refuses(() -> Scoring.parse("outcome=%z"), "damaged");
  }

  /** Each column is its name and its cells, between spaces. */
  private static Table table(String... columns) {
    Table.Builder table = Table.builder();
    for (String column : columns) {
      String[] words = column.replace("NA", "NaN").split(" ");
      table.add(words[0], Arrays.copyOfRange(words, 1, words.length));
    }
    return table.build();
  }

  private static double[] lpd(Predictions scored, String model) {
    return scored.table().column("lpd_" + model).logDensities();
  }

  private static List<String> codes(Predictions scored) {
    return scored.typedWarnings().stream().map(Warning::code).toList();
  }

  private static void refuses(Runnable action, String... parts) {
    assertThatThrownBy(action::run)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(parts);
  }
}
