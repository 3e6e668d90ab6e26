package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twelve sites of six rows, whose exact leave-site-out scores are known. */
class GroupedDrawsTest {
  private static final String CASE = "testdata/faults/grouped-draws/";
  private static final String DATA = "--data=" + CASE + "data.csv";
  private static final String POOLED = "--model=pooled=" + CASE + "pooled-by-site.csv";
  private static final String SITES = "--model=sites=" + CASE + "sites-by-site.csv";
  private static final String SITES_BY_ROW = "--model=sites=" + CASE + "sites.nc";

  @TempDir Path folder;

  private Path jointTable(String data) {
    Path table = folder.resolve("joint.csv");
    Cli.run("loo", POOLED, SITES, data, "--group=site", "--out", table, "--force").assertOk();
    return table;
  }

  @Test
  void jointDensitiesGiveTheExactScores() {
    JsonNode json = Cli.run("loo", POOLED, SITES, DATA, "--group=site", "--json").json();
    assertThat(json.at("/models/0/elpd_loo").asDouble()).isCloseTo(-110.04, within(0.3));
    assertThat(json.at("/models/1/elpd_loo").asDouble()).isCloseTo(-136.19, within(0.3));
    assertThat(json.get("warnings")).isEmpty();
  }

  @Test
  void groupsArePairedByLabel() throws IOException {
    double[] inOrder = Table.read(jointTable(DATA)).column("lpd_sites").numbers();
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of(CASE, "data.csv")));
    Collections.reverse(lines.subList(1, lines.size()));
    Table reversed =
        Table.read(jointTable("--data=" + Files.write(folder.resolve("r.csv"), lines)));
    assertThat(reversed.column("site").texts()[0]).isEqualTo("s12");
    assertThat(reversed.column("lpd_sites").numbers())
        .containsExactly(IntStream.range(0, 12).mapToDouble(i -> inOrder[11 - i]).toArray());
  }

  @Test
  void aFitStacksWholeGroupsAndRefusesAnInputThatVariesWithinThem() {
    Path table = jointTable(DATA);
    JsonNode fit =
        Cli.run("fit", table, "--group=site", "--method=complete-pooling", "--json").json();
    assertThat(fit.get("rows").asInt()).isEqualTo(12);
    assertThat(fit.at("/model_elpd/sites").asDouble()).isCloseTo(-110.04, within(0.3));
    assertThat(fit.get("warnings")).isEmpty();
    Cli.run("fit", table, "--group=site", "--by=linear(x)")
        .assertRefused("x", "varies within the groups of 'site'");
    assertThat(Cli.run("explore", table, "--group=site").assertOk().err())
        .contains("Left out 'x': it varies within");
  }

  @Test
  void aModelGivenByRowIsAddedUpBesideOneGivenByGroup() {
    JsonNode json = Cli.run("loo", SITES_BY_ROW, POOLED, DATA, "--group=site", "--json").json();
    assertThat(json.get("observations").asInt()).isEqualTo(12);
    assertThat(json.at("/models/1/elpd_loo").asDouble()).isCloseTo(-136.19, within(0.3));
    assertThat(json.at("/verdict/answer").asText()).isEqualTo("withheld");
  }

  @Test
  void drawsByGroupWithoutTheGroupsColumnAreToldWhatToAdd() {
    Cli.run("loo", SITES, DATA, "--out", folder.resolve("t.csv")).assertRefused("--group site");
  }

  @Test
  void columnsNamedForGroupsRaiseNoDoubt() throws IOException {
    Path draws = folder.resolve("draws.csv");
    Path data = folder.resolve("data.csv");
    Files.writeString(
        draws, Files.readString(Path.of(CASE, "sites-by-site.csv")).replace("s01", "Oslo"));
    Files.writeString(data, Files.readString(Path.of(CASE, "data.csv")).replace("s01", "Oslo"));
    assertThat(Cli.run("loo", draws, "--data", data, "--group=site").assertOk().err()).isEmpty();
  }

  @Test
  void sumsOverGroupsAreNotTakenForAMissingJacobian() {
    assertThat(Cli.run("loo", POOLED, SITES).assertOk().err()).doesNotContain("Jacobian");
  }

  @Test
  void aTableWhoseGroupsFailedIsNotCalledReady() {
    Path table = folder.resolve("t.csv");
    Cli run = Cli.run("loo", SITES_BY_ROW, DATA, "--group=site", "--out", table).assertOk();
    assertThat(run.err()).contains("11 of 12 groups", "joint density").doesNotContain("ready");
    assertThat(Table.read(table).columnNames()).contains("pareto_k_sites");
  }

  @Test
  void aSortedTableIsRefusedByTheObservedData() {
    Path table = folder.resolve("t.csv");
    Cli.run("loo", SITES_BY_ROW, "--data=" + CASE + "sorted.csv", "--out", table)
        .assertRefused("sorted.csv", "'y'", "order");
    assertThat(table).doesNotExist();
    assertThat(Cli.run("loo", SITES_BY_ROW, DATA, "--out", table).assertOk().err())
        .doesNotContain("order");
  }
}
