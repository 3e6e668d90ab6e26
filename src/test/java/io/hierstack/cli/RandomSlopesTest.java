package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.cmdstan.StanData;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two mixed models of repeated measures go from Stan through sample, loo and fit. */
@Tag("cmdstan")
class RandomSlopesTest {
  private static final int SUBJECTS = 24;
  private static final double[] DAYS = {-2.5, -1.5, -0.5, 0.5, 1.5, 2.5};
  private static final double[][] Y = new double[SUBJECTS][DAYS.length];

  @TempDir static Path folder;

  @BeforeAll
  static void sampleBothModels() throws IOException {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("subject,arm,day,y\n");
    for (int j = 0; j < SUBJECTS; j++) {
      double intercept = random.nextGaussian();
      double slope = 0.5 + 0.7 * random.nextGaussian();
      for (int t = 0; t < DAYS.length; t++) {
        Y[j][t] = intercept + slope * DAYS[t] + 0.7 * random.nextGaussian();
        rows.append(j + 1)
            .append(j % 2 == 0 ? ",a," : ",b,")
            .append(DAYS[t] + "," + Y[j][t] + "\n");
      }
    }
    Files.writeString(folder.resolve("rows.csv"), rows);
    sample("slopes", 1, 0);
    sample("intercepts", 0, 0);
  }

  private static void sample(String name, int slopes, int leftOut) throws IOException {
    Map<String, Object> data =
        Map.of(
            "J",
            SUBJECTS,
            "T",
            DAYS.length,
            "day",
            DAYS,
            "y",
            Y,
            "random_slopes",
            slopes,
            "left_out",
            leftOut);
    Path file = Files.writeString(folder.resolve(name + ".json"), StanData.json(data));
    Cli.run(
            "sample",
            "testdata/example/slopes.stan",
            "--data=" + file,
            "--out=" + folder.resolve(name),
            "--chains=2")
        .assertOk();
  }

  private static JsonNode loo(Path table, String... flags) {
    List<Object> args =
        new ArrayList<>(List.of("loo", "--json", "--group=subject", "--out", table));
    List.of("slopes", "intercepts")
        .forEach(m -> args.add("--model=" + m + "=" + folder.resolve(m)));
    args.add("--data=" + folder.resolve("rows.csv"));
    args.addAll(List.of(flags));
    return Cli.run(args.toArray()).json();
  }

  private static Cli fit(Path table, String formula) {
    return Cli.run(
        "fit", table, "--group=subject", "--by", formula, "--engine=jvm", "--draws=300", "--json");
  }

  @Test
  void rowsCannotScoreANewSubjectAndTheFitSaysSo() {
    Path table = folder.resolve("by-row.csv");
    assertThat(loo(table).at("/verdict/answer").asText()).isEqualTo("withheld");
    assertThat(fit(table, "linear(day)").json().at("/verdict/code").asText())
        .isEqualTo("unreliable-psis");
  }

  @Test
  void jointDensitiesAgreeWithARefitAndAreStackedBySubject() throws IOException {
    Path table = folder.resolve("by-subject.csv");
    JsonNode scores = loo(table, "--variable=log_lik_subject");
    assertThat(scores.at("/models/0/name").asText()).isEqualTo("slopes");
    assertThat(scores.at("/verdict/answer").asText()).isEqualTo("yes");

    sample("refit", 1, 1);
    Path exact = folder.resolve("exact.csv");
    Cli.run(
            "loo",
            folder.resolve("refit"),
            "--holdout",
            "--variable=log_lik_subject",
            "--pointwise",
            exact)
        .assertOk();
    assertThat(Table.read(table).column("lpd_slopes").numbers()[0])
        .isCloseTo(Table.read(exact).column("elpd_loo").numbers()[0], within(0.1));

    JsonNode fit = fit(table, "cells(arm)").json();
    assertThat(fit.get("rows").asInt()).isEqualTo(SUBJECTS);
    assertThat(fit.at("/weights/slopes").asDouble()).isGreaterThan(0.5);
    fit(table, "linear(day)").assertRefused("day", "varies within");
  }
}
