package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.io.Json;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SavedFitTest {
  private static final Table TRAIN = Simulated.table(40, 3, 1);
  private static final String EVERY_TERM = String.join(" + ", Simulated.EVERY_TERM);
  private static final Stacking BRIEF =
      Stacking.of(TRAIN)
          .engine(Engine.JVM)
          .sampler(SamplerSettings.defaults().withChains(2).withWarmup(40).withDraws(10));

  @TempDir Path folder;

  /** Never regenerate these folders: they are what users' disks hold. */
  @ParameterizedTest
  @CsvSource({
    "1, hierarchical",
    "1, no-pooling-cells",
    "1, no-pooling-features",
    "1, pseudo-bma",
    "2, groups-and-gaps",
    "2, pointwise-selection",
    "2, trees"
  })
  void everyFormatOpensAndPredictsTheSame(int format, String name) throws IOException {
    Path saved = Path.of("testdata/fits/format-" + format);
    StackingFit fit = StackingFit.load(saved.resolve(name));
    Map<String, double[]> predicted =
        fit.predict(Table.read(saved.resolve("new.csv")), Progress.NONE).columns();
    Table expected = Table.read(saved.resolve(name + "-predicted.csv"));
    assertThat(predicted.keySet()).containsAll(expected.columnNames());
    for (String column : expected.columnNames()) {
      assertThat(predicted.get(column))
          .as(column)
          .containsExactly(expected.column(column).numbers(), within(1e-9));
    }
    double elpd =
        Json.read(Files.readString(saved.resolve(name + "/fit.json"))).get("elpd_loo").asDouble();
    assertThat(fit.loo().elpd()).isCloseTo(elpd, within(1e-6));
  }

  @ParameterizedTest
  @EnumSource
  void everyMethodComesBackWhole(Method method) {
    String formula = method == Method.HIERARCHICAL ? EVERY_TERM : "cells(a) + relu(x)";
    StackingFit fit = BRIEF.by(formula).method(method).rowWeights("w").recency("t", 0.5).fit();
    fit.save(folder, false);
    StackingFit loaded = StackingFit.load(folder);

    Table rows = Simulated.table(10, 3, 2);
    rows = rows.with("a", Simulated.column(10, i -> i));
    assertThat(Json.write(loaded.predict(rows, Progress.NONE).columns()))
        .isEqualTo(Json.write(fit.predict(rows, Progress.NONE).columns()));
    assertThat(Json.write(loaded.summary())).isEqualTo(Json.write(fit.summary()));
    assertThat(loaded.provenance()).containsEntry("data_sha256", TRAIN.sha256());
  }

  @Test
  void scoresThatAreLostOrEditedAreMadeAgain() throws IOException {
    StackingFit fit = BRIEF.method(Method.COMPLETE_POOLING).fit();
    fit.save(folder, false);
    Path scores = folder.resolve("loo.csv");
    List<String> lines = new ArrayList<>(Files.readAllLines(scores));
    lines.set(3, "-99");
    Files.write(scores, lines);
    assertThat(StackingFit.load(folder).loo().pointwise()).isEqualTo(fit.loo().pointwise());
    Files.delete(scores);
    assertThat(StackingFit.load(folder).loo().pointwise()).isEqualTo(fit.loo().pointwise());
  }

  @Test
  void predictingNeedsNeitherTrainingDataNorTheCorrelationFile() throws IOException {
    Path omega = Files.copy(Path.of("testdata/correlated/omega.csv"), folder.resolve("o.csv"));
    StackingFit fit = BRIEF.by("cells(region, corr='" + omega + "')").fit();
    Path saved = folder.resolve("fit");
    fit.save(saved, false);
    Files.delete(omega);
    Files.delete(saved.resolve("training.csv.gz"));
    StackingFit loaded = StackingFit.load(saved);
    assertThat(loaded.weights(TRAIN).mean("m1")).isEqualTo(fit.weights(TRAIN).mean("m1"));
    assertThatThrownBy(loaded::loo).hasMessageContaining("still predicts");
  }

  @Test
  void refusesANewerFormatWithBothNumbers() throws IOException {
    assertRefused(
        "fit.json",
        json -> json.replace("\"format_version\" : 3", "\"format_version\" : 7"),
        "has format 7, and this hierstack reads formats up to 3");
  }

  @Test
  void refusesDamage() throws IOException {
    assertRefused("fit.json", json -> json.substring(0, 200), "not valid JSON");
    assertRefused("fit.json", json -> json.replace("\"encodings\"", "\"x\""), "encodings");
    assertRefused("draws-2.csv", csv -> csv.substring(0, csv.length() / 2), "draws-2.csv");
    assertRefused("draws-1.csv", csv -> csv.replace("mu.1", "nu.1"), "damaged");
    Files.delete(folder.resolve("draws-1.csv"));
    assertThatThrownBy(() -> StackingFit.load(folder)).hasMessageContaining("draws-1.csv");
    assertThatThrownBy(() -> StackingFit.load(Path.of("src"))).hasMessageContaining("not a fit");
  }

  @Test
  void aMangledManifestOpensOrFailsCleanly() throws IOException {
    BRIEF.by(EVERY_TERM).fit().save(folder, false);
    List<String> lines = Files.readAllLines(folder.resolve("fit.json"));
    List<String> values = List.of("null", "-1", "0", "1e99", "\"x\"", "[ ]", "[ [ ] ]", "{ }");
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      String[] mangled = lines.toArray(String[]::new);
      int at = random.nextInt(mangled.length);
      String value = values.get(random.nextInt(values.size()));
      mangled[at] = mangled[at].replaceFirst(" : .*?(,?)$", " : " + value + "$1");
      Files.write(folder.resolve("fit.json"), List.of(mangled));
      try {
        assertThat(StackingFit.load(folder).meanWeights(TRAIN.rows(new int[] {0})).row(0))
            .as(mangled[at])
            .doesNotContain(Double.NaN);
      } catch (InputException clean) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  private void assertRefused(String file, UnaryOperator<String> damage, String message)
      throws IOException {
    BRIEF.by("cells(a)").fit().save(folder, true);
    Files.writeString(folder.resolve(file), damage.apply(Files.readString(folder.resolve(file))));
    assertThatThrownBy(() -> StackingFit.load(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
