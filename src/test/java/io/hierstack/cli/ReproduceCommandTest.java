package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import io.hierstack.table.Table;
import io.hierstack.testing.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproduceCommandTest {
  @TempDir Path folder;

  @Test
  void refusesWrongArgumentsAndWritesNothing() throws IOException {
    Path out = folder.resolve("out");
    Cli.run("reproduce", "well", "--out", out).assertRefused("Did you mean 'wells'?");
    Cli.run("reproduce", "toy", "--engine", "stan", "--out", out).assertRefused("stan");
    Cli.run("reproduce", "toy", "--seed", -1, "--out", out).assertRefused("seed");
    Cli.run("reproduce", "wells", "--data", "x.csv", "--out", out)
        .assertRefused("Leave out --data");
    Cli.run("reproduce", "gp", "--out", out)
        .assertRefused("hierarchical-stacking-code", "--data", "--quick");
    Cli.run("reproduce", "election-check", "--engine", "jvm", "--out", out)
        .assertRefused("CmdStan alone");
    Cli.run("reproduce", "toy", "--sixth-model", "--out", out).assertRefused("Only the wells");
    assertThat(out).doesNotExist();
    Cli.run("reproduce", "toy", "--out", Files.createFile(out)).assertRefused("is a file");
  }

  @Test
  void saysWhatIsWrongWithNealsFile() throws IOException {
    Path data = folder.resolve("odata.txt");
    Object[] command = {"reproduce", "gp", "--data", data, "--out", folder.resolve("out")};
    Cli.run(command).assertRefused("does not exist");
    Files.writeString(data, " -0.1 +1.1\n0.2 NaN\n");
    Cli.run(command).assertRefused("line 2", "two numbers");
    Files.writeString(data, "0.1 1.1\n");
    Cli.run(command).assertRefused("has 1 row", "200");
    Files.writeString(data, "0.1 1.1\n".repeat(200));
    Cli.run(command).assertRefused("must vary");
  }

  @Test
  @Tag("slow")
  void toyRunsAndKeepsItsResultsUnlessForced() {
    assertThat(quick("toy").assertOk().out()).contains("holds", "0.755", "report.html");
    assertThat(Table.read(results("toy").resolve("curves.csv")).columnNames())
        .contains("closed_form");
    quick("toy").assertRefused("--force");
    assertThat(quick("toy", "--force").assertOk().err()).contains("6 of 6 saved");
  }

  @Test
  @Tag("slow")
  void wellsResumesToTheSameResults() throws IOException {
    JsonNode whole = quick("wells", "--json").json();
    assertJudged(whole, 16);
    String scores = Files.readString(results("wells").resolve("scores.csv"));

    // This is what an interrupt leaves: some checkpoints, and no results.
    AtomicOutput.deleteQuietly(results("wells"));
    try (Stream<Path> files = Files.walk(folder)) {
      Files.delete(
          files
              .filter(file -> file.endsWith("weights-on-300-rows-1.json"))
              .findFirst()
              .orElseThrow());
    }
    Cli resumed = quick("wells", "--json");
    assertThat(resumed.err()).contains("Resuming weights on 300 rows: 2 of 3 saved.");
    assertThat(resumed.json()).isEqualTo(whole);
    assertThat(results("wells").resolve("scores.csv")).hasContent(scores);
    assertThat(Json.read(Files.readString(results("wells").resolve("study.json"))))
        .isEqualTo(whole);

    JsonNode withSixth = quick("wells", "--sixth-model", "--force", "--json").json();
    assertJudged(withSixth, 20);
    assertThat(withSixth.get("claims")).containsAll(whole.get("claims"));
  }

  @Test
  @Tag("slow")
  void gpRunsOnSimulatedData() {
    JsonNode result = quick("gp", "--json").json();
    assertJudged(result, 6);
    assertThat(result.get("setup").asText()).contains("simulated");
    assertThat(Table.read(results("gp").resolve("scores.csv")).column("mean_lpd").numbers())
        .hasSize(12 * 16);
  }

  @Test
  @Tag("browser")
  void everyPageDraws() throws Exception {
    try (Browser browser = new Browser()) {
      for (String study : List.of("toy", "wells", "gp", "shift")) {
        quick(study).assertOk();
        assertThat(browser.open(results(study).resolve("report.html"))).as(study).isGreaterThan(1);
      }
    }
  }

  private Cli quick(String study, String... more) {
    return Cli.run(
        Stream.concat(
                Stream.of("reproduce", study, "--quick", "--out", folder.resolve(study)),
                Stream.of(more))
            .toArray());
  }

  private Path results(String study) {
    return folder.resolve(study).resolve("results");
  }

  private static void assertJudged(JsonNode result, int claims) {
    assertThat(result.get("warnings").get(0).asText()).contains("quick run");
    assertThat(result.get("claims"))
        .hasSize(claims)
        .allSatisfy(
            claim ->
                assertThat(claim.get("figure").isNumber() && claim.get("se").isNumber())
                    .as("%s", claim)
                    .isTrue());
  }
}
