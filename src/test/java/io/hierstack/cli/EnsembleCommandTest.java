package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnsembleCommandTest {
  private static final Path HUB = Path.of("testdata/hub/model-output");
  private static final String DATE = "2023-11-25";

  @TempDir Path folder;

  @Test
  void writesTheHubsOwnFormatWithTheWeightsBeside() throws IOException {
    assertThat(ensemble(HUB).assertOk().out()).contains("admissions", "equal mixture", "metro");
    List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
    assertThat(lines).hasSize(1 + 8 * 7).startsWith(Files.readAllLines(file("flat", DATE)).get(0));
    assertThat(lines.get(1)).matches("2023-11-25,admissions,0,01,2023-11-25,quantile,0.05,\\d+");
    assertThat(Table.read(folder.resolve("out-weights.csv")).columnNames())
        .endsWith("model_id", "weight");
  }

  @Test
  @Tag("slow")
  void readsOneLongFileWithoutTargetDates() throws IOException {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "model_id,origin_date,target,horizon,location,output_type,output_type_id,value"));
    for (Path file : files()) {
      String model = file.getParent().getFileName().toString();
      Files.readAllLines(file).stream()
          .skip(1)
          .forEach(
              line -> lines.add(model + "," + line.replaceFirst(",[\\d-]+,quantile", ",quantile")));
    }
    double[] expected = values(ensemble(HUB));
    assertThat(values(ensemble(Files.write(folder.resolve("long.csv"), lines))))
        .isEqualTo(expected);
  }

  @Test
  @Tag("slow")
  void saysWhatItSkippedAndUsesTheRest() throws IOException {
    Path messy = folder.resolve("model-output");
    for (Path file : files()) {
      Files.createDirectories(messy.resolve(HUB.relativize(file)).getParent());
      Files.copy(file, messy.resolve(HUB.relativize(file)));
    }
    Files.writeString(messy.resolve("README.md"), "Submit here.");
    Files.writeString(messy.resolve("flat/notes.docx"), "?");
    Files.writeString(messy.resolve("flat/2023-10-28-flat.csv"), "a,b\n1,2\n");
    Files.writeString(
        messy.resolve("vague/" + DATE + "-vague.csv"),
        Files.readString(file("vague", DATE)).replace(",01,", ",1,")
            + """
            2023-11-25,trend,0,01,2023-11-25,pmf,large_increase,0.4
            2023-11-25,admissions,0,01,2023-11-25,mean,NA,90
            2023-11-25,admissions,0,99,2023-11-25,quantile,0.5,90
            2023-11-25,peak,NA,01,NA,quantile,0.25,200
            2023-11-25,peak,NA,01,NA,quantile,0.75,400
            """);
    double[] expected = values(ensemble(HUB));

    JsonNode json = ensemble(messy, "--json").json();
    assertThat(json.get("typed_warnings").findValuesAsText("code"))
        .containsExactly(
            "skipped-file",
            "skipped-file",
            "skipped-output-types",
            "skipped-forecasts",
            "equal-weights");
    assertThat(json.get("targets").findValuesAsText("target"))
        .containsExactly("admissions", "peak");
    assertThat(Table.read(folder.resolve("out.csv")).column("value").numbers())
        .startsWith(expected);
    assertThat(Files.readString(folder.resolve("out.csv")))
        .contains("peak,NA,01,NA,quantile,0.25,200")
        .doesNotContain(",1,2023");
  }

  @Test
  void withNoOutcomesYetTheWeightsAreEqual() throws IOException {
    Path truth = Files.writeString(folder.resolve("truth.csv"), "date,location,observation\n");
    Cli run =
        Cli.run(
            "ensemble", HUB, "--truth", truth, "--date", DATE, "--out", folder.resolve("out.csv"));
    assertThat(run.assertOk().err()).contains("are equal");
    assertThat(Table.read(folder.resolve("out-weights.csv")).column("weight").numbers())
        .containsOnly(1.0 / 3);
  }

  @Test
  @Tag("slow")
  void takesColumnsOrAFormula() {
    for (String by : List.of("horizon", "cells(horizon)")) {
      ensemble(HUB, "--by", by, "--exclude", "vague").assertOk();
      Table weights = Table.read(folder.resolve("out-weights.csv"));
      assertThat(weights.column("model_id").texts()).containsOnly("flat", "metro");
      assertThat(Arrays.stream(weights.column("weight").numbers()).distinct())
          .hasSizeBetween(2, 2 * 2);
    }
  }

  @Test
  void theWeightsCanGoElsewhereOrNowhere() {
    ensemble(HUB, "--no-weights").assertOk();
    assertThat(folder.toFile().list()).containsExactly("out.csv");
    ensemble(HUB, "--weights", folder.resolve("w.csv")).assertOk();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out.csv", "w.csv");
    ensemble(HUB, "--weights", folder.resolve("out.csv")).assertRefused("two different files");
  }

  @Test
  void ignoresTheIndexThatPandasWrote() throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add(",model_id," + Files.readAllLines(file("flat", DATE)).get(0));
    for (Path file : files()) {
      String model = file.getParent().getFileName().toString();
      Files.readAllLines(file).stream()
          .skip(1)
          .forEach(line -> lines.add(lines.size() - 1 + "," + model + "," + line));
    }
    double[] expected = values(ensemble(HUB));
    assertThat(values(ensemble(Files.write(folder.resolve("indexed.csv"), lines))))
        .isEqualTo(expected);
  }

  @Test
  @Tag("slow")
  void aFullDiskReplacesNeitherFile() throws Exception {
    Path out = Files.writeString(folder.resolve("out.csv"), "old");
    Path weights = Files.writeString(folder.resolve("out-weights.csv"), "old");
    ProcessBuilder limited =
        Cli.process(
            List.of("-XX:-UsePerfData"),
            "ensemble",
            HUB,
            "--truth",
            "testdata/hub/target-data.csv",
            "--date",
            DATE,
            "--force",
            "--out",
            out);
    // Four blocks of 512 bytes hold the weights, but not the quantiles.
    limited.command().addAll(0, List.of("sh", "-c", "ulimit -f 4; exec \"$@\"", "sh"));
    Process process = limited.redirectErrorStream(true).start();
    assertThat(process.getInputStream()).asString(UTF_8).contains("Cannot write");
    assertThat(process.waitFor()).isNotZero();
    assertThat(List.of(Files.readString(out), Files.readString(weights))).containsOnly("old");
  }

  @Test
  void refusesWhatTheHubLacks() {
    ensemble(HUB, "--by", "locaton").assertRefused("Did you mean 'location'");
    ensemble(HUB, "--exclude", "flot").assertRefused("Did you mean 'flat'");
    ensemble(HUB, "--target", "deaths").assertRefused("admissions");
    ensemble(file("flat", DATE)).assertRefused("model_id");
    ensemble(folder).assertRefused("no usable quantile forecasts");
  }

  private Cli ensemble(Path output, Object... flags) {
    Stream<Object> common =
        Stream.of(
            "ensemble",
            output,
            "--truth",
            "testdata/hub/target-data.csv",
            "--date",
            DATE,
            "--force",
            "--out",
            folder.resolve("out.csv"));
    return Cli.run(Stream.concat(common, Arrays.stream(flags)).toArray());
  }

  private double[] values(Cli run) {
    run.assertOk();
    return Table.read(folder.resolve("out.csv")).column("value").numbers();
  }

  private static Path file(String model, String date) {
    return HUB.resolve(model).resolve(date + "-" + model + ".csv");
  }

  private static List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(HUB)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }
}
