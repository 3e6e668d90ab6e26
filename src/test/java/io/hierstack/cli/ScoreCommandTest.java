package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.StackingFit;
import io.hierstack.evaluate.Blend;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.predictive.Support;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From held-out predictions, through a saved fit, to blended ones. */
class ScoreCommandTest {
  private static final String COUNTS =
      """
      y,mean_a,mean_b,q10_c,q50_c,q90_c
      0,0.5,3,0,0,2
      4,3.5,9,0,1,3
      21,6,20,2,5,9
      2,2.5,1,5,7,12
      8,2,3,6,8,10
      35,9,31,1,2,3
      """;

  @TempDir Path folder;

  @Test
  void scoringFirstOrInPassingGivesTheSameBlend() throws IOException {
    Path held = write("held.csv", COUNTS);
    Path table = folder.resolve("table.csv");
    Cli score =
        Cli.run("score", held, "--outcome", "y", "--family", "a=poisson", "--out", table)
            .assertOk();
    assertThat(score.err())
        .contains("a: poisson", "b: a point forecast, mean_b", "c: 3 quantiles", "count");
    Path rows = write("new.csv", "mean_a,mean_b,q10_c,q50_c,q90_c\n2,4,0,1,6\n");
    JsonNode blended = blend(fit(table), rows).json().get("columns");
    Path fit = fit(held, "--outcome", "y", "--family", "a=poisson");
    assertThat(blend(fit, rows).json().get("columns")).isEqualTo(blended);

    double[] weights = StackingFit.load(fit).trainingWeights().row(0);
    Scoring saved = StackingFit.load(fit).scoring().orElseThrow();
    Predictive point = saved.read(Table.read(rows), List.of("b")).get(0, 0).orElseThrow();
    assertThat(point.isDiscrete()).isTrue();
    assertThat(point.mean()).isCloseTo(4, within(0.05));
    Predictive mixture =
        Predictive.mixture(
            weights,
            List.of(
                Predictive.poisson(2),
                point,
                Predictive.fromQuantiles(
                    new double[] {0.1, 0.5, 0.9}, new double[] {0, 1, 6}, Support.COUNTS)));
    assertThat(blended.at("/mean/0").asDouble()).isCloseTo(mixture.mean(), within(1e-4));
    assertThat(blended.at("/sd/0").asDouble()).isCloseTo(mixture.sd(), within(1e-4));
    assertThat(blended.at("/q95/0").asDouble()).isEqualTo(mixture.quantile(0.95));
    blend(fit, rows, "--family", "log-normal").assertRefused("family.a=poisson");
    Cli.run("fit", table, "--outcome", "y", "--family", "poisson").assertRefused("no effect");
  }

  @Test
  void theLibraryTakesTheSamePath() throws IOException {
    Table rows = Table.read(write("held.csv", COUNTS));
    Stacking.of(Scoring.of("y").score(rows).table())
        .method(Method.COMPLETE_POOLING)
        .fit()
        .save(folder.resolve("saved"), false);
    StackingFit fit = StackingFit.load(folder.resolve("saved"));
    List<Predictive> forecasts =
        Blend.of(fit.meanWeights(rows))
            .mixtures(fit.scoring().orElseThrow().read(rows, fit.models()));
    assertThat(
            blend(folder.resolve("saved"), folder.resolve("held.csv"))
                .json()
                .at("/columns/q05/2")
                .asDouble())
        .isEqualTo(forecasts.get(2).quantile(0.05));
  }

  @Test
  void classesAreBlendedInOneRunEvenFromLongTablesWithGaps() throws IOException {
    Path held =
        write(
            "held.csv",
            """
            id,y,model,p_cat,p_dog,p_eel
            1,cat,a,0.8,0.1,0.1
            1,cat,b,0.2,0.4,0.4
            2,dog,b,0.1,0.8,0.1
            2,dog,a,0.4,0.2,0.4
            3,eel,a,0.1,0.1,0.8
            """);
    Path fit = fit(held, "--outcome", "y", "--missing-models", "renormalise");
    Path rows =
        write("new.csv", "id,model,p_cat,p_dog,p_eel\nx,a,1,0,0\nx,b,0.2,0.8,0\nz,b,0.1,0.2,0.7\n");
    JsonNode columns = blend(fit, rows, "--keep", "id").json().get("columns");
    assertThat(columns.fieldNames())
        .toIterable()
        .containsExactly("id", "p_cat", "p_dog", "p_eel", "class");
    assertThat(columns.at("/p_cat/0").asDouble()).isCloseTo(0.6, within(1e-4));
    assertThat(columns.at("/p_eel/1").asDouble()).isCloseTo(0.7, within(1e-12));
    assertThat(columns.get("class").toString()).isEqualTo("[\"cat\",\"eel\"]");
    blend(fit, rows, "--quantiles", 0.5).assertRefused("classes");
  }

  @Test
  void theFitRemembersThePositiveClass() throws IOException {
    Path held = write("held.csv", "y,p_a,p_b\nham,0.8,0.2\nspam,0.8,0.2\n");
    Path fit = fit(held, "--outcome", "y", "--positive", "ham");
    assertThat(Cli.run("blend", fit, write("new.csv", "p_a,p_b\n1,1\n")).assertOk().out())
        .isEqualTo("p_ham,p_spam,class\n1,0,ham\n");
  }

  @Test
  void drawsAreScoredAndBlendedBesideColumns() throws IOException {
    Path held = write("held.csv", "y,mean_a,sd_a\n0.1,0,1\n10.1,0,1\n");
    String b = "b=" + draws("y_rep.1,y_rep.2", 10);
    JsonNode score = Cli.run("score", held, "--outcome", "y", "--model", b, "--json").json();
    assertThat(score.at("/models/1/read_as").asText()).isEqualTo("400 predictive draws");
    Path fit = fit(held, "--outcome", "y", "--model", b);
    assertThat(blend(fit, held, "--model", b).json().at("/columns/mean/0").asDouble())
        .isCloseTo(5, within(0.01));
    blend(fit, held).assertRefused("predictions for b");
  }

  @Test
  void blendTakesPredictionsFromArvizFramesAndNeverLogLikelihoods() throws IOException {
    Path fit = fit(write("table.csv", "lpd_a,lpd_b\n-1,-2\n-3,-9\n"));
    Path rows = write("new.csv", "id\n1\n");
    String likelihood = "\"('log_likelihood', 'y[0]', 0)\"";
    blend(fit, rows, "--variable", "y", "--model", "a=" + draws(likelihood, -4))
        .assertRefused("predict");
    Path both =
        write(
            "both.csv",
            likelihood + ",\"('posterior_predictive', 'y[0]', 0)\"\n" + "-4,7\n".repeat(20));
    assertThat(
            blend(fit, rows, "--variable", "y", "--model", "a=" + both)
                .json()
                .at("/columns/mean/0")
                .asDouble())
        .isEqualTo(7);
  }

  private Path draws(String header, double mean) throws IOException {
    int width = header.startsWith("y_rep") ? 2 : 1;
    return write(
        "draws.csv",
        IntStream.range(0, 400)
            .mapToObj(
                s ->
                    ("," + Predictive.normal(mean, 1).quantile((s + 0.5) / 400))
                        .repeat(width)
                        .substring(1))
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private Path fit(Path table, Object... flags) {
    Path fit = folder.resolve("fit");
    run(Stream.of("fit", table, "--method", "complete-pooling", "--out", fit, "--force"), flags)
        .assertOk();
    return fit;
  }

  private static Cli blend(Path fit, Path rows, Object... flags) {
    return run(Stream.of("blend", fit, rows, "--json"), flags);
  }

  private static Cli run(Stream<Object> words, Object... flags) {
    return Cli.run(Stream.concat(words, Arrays.stream(flags)).toArray());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
