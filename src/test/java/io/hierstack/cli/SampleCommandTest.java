package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.cmdstan.CmdStan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("cmdstan")
class SampleCommandTest {
  private static final String ARSENIC = "testdata/example/arsenic.json";

  @TempDir Path folder;

  private Cli sample(Object data, String out, Object... flags) {
    List<Object> args = new ArrayList<>(List.of("sample", "testdata/example/logistic.stan"));
    args.addAll(List.of("--data", data, "--out", folder.resolve(out), "--chains", 2));
    args.addAll(List.of(flags));
    return Cli.run(args.toArray());
  }

  @Test
  void writesChainsWithDiagnostics() {
    JsonNode result = sample(ARSENIC, "my fit [1]", "--json").json();
    assertThat(result.at("/diagnostics/max_rhat").asDouble()).isBetween(0.99, 1.01);
    assertThat(result.at("/diagnostics/divergences").asInt(-1)).isZero();
    assertThat(Path.of(result.at("/files/1").asText())).isNotEmptyFile();
    assertThat(folder.resolve("my fit [1]").toFile().list())
        .containsOnly(
            "chain-1.csv", "chain-1.log", "chain-2.csv", "chain-2.log", "data.json", "sample.json");
  }

  @Test
  void looComparesTwoSampledModels() throws IOException {
    sample(ARSENIC, "arsenic", "--draws", 200).assertOk();
    sample("testdata/example/distance.json", "distance", "--draws", 200).assertOk();
    Path table = folder.resolve("table.csv");
    Cli.run(
            "loo",
            "--model",
            "arsenic=" + folder.resolve("arsenic/*.csv"),
            "--model",
            "distance=" + folder.resolve("distance/*.csv"),
            "--data",
            "testdata/example/households.csv",
            "--out",
            table)
        .assertOk();
    assertThat(Files.readAllLines(table))
        .hasSize(401)
        .first()
        .asString()
        .contains("lpd_arsenic", "lpd_distance");
  }

  @Test
  void anEarlierSampleSurvivesEverythingButASuccessfulForce() throws IOException {
    Cli first = sample(ARSENIC, "out", "--draws", 20).assertOk();
    assertThat(first.out()).contains("alpha", "beta.1", "R-hat").doesNotContain("log_lik");
    assertThat(first.err()).contains("warning:", "ESS");
    Path chain = folder.resolve("out/chain-1.csv");
    String before = Files.readString(chain);

    sample(ARSENIC, "out").assertRefused("--force");
    Path broken = Files.writeString(folder.resolve("broken"), "{\"N\": 1,");
    sample(broken, "out", "--force").assertRefused(broken + ": Stan refuses the data", "JSON");
    Cli late = sample(ARSENIC, "out", "--force", "--warmup", 1_000_000, "--timeout", 0.2);
    assertThat(late.status()).isEqualTo(1);
    assertThat(late.err()).contains("within 0.2 s");
    assertThat(chain).hasContent(before);

    sample(folder.resolve("out/data.json"), "out", "--force", "--draws", 30).assertOk();
    assertThat(Files.readString(chain)).contains("num_samples = 30");
    assertThat(folder.toFile().list()).containsOnly("out", "broken");
  }

  @Test
  void forceReplacesOnlyWhatTheEarlierSampleWrote() throws IOException {
    sample(ARSENIC, "out", "--draws", 10).assertOk();
    Path out = folder.resolve("out");
    for (String name : List.of("notes.txt", "chain-9.csv", "data.R")) {
      Files.writeString(out.resolve(name), "mine");
    }
    Cli.run(
            "sample",
            "testdata/example/logistic.stan",
            "--data",
            ARSENIC,
            "--out",
            out,
            "--chains",
            1,
            "--draws",
            10,
            "--force")
        .assertOk();
    assertThat(out.toFile().list())
        .containsOnly(
            "chain-1.csv",
            "chain-1.log",
            "data.json",
            "sample.json",
            "notes.txt",
            "chain-9.csv",
            "data.R");
  }

  @Test
  void takesRsDumpFormat() throws IOException {
    String dump =
        """
        N <- 2
        P <- 1
        X <- structure(c(0.5, 1.5), .Dim = c(2, 1))
        y <- c(0, 1)
        N_new <- 1
        X_new <- structure(c(1.0), .Dim = c(1, 1))
        """;
    Path data = Files.writeString(folder.resolve("two rows.data.R"), dump);
    assertThat(sample(data, "out", "--draws", 50).assertOk().out())
        .contains("2 chains of 50 draws");
  }

  @Test
  void takesDataWithAByteOrderMark() throws IOException {
    Path data = folder.resolve("from Windows.JSON");
    Files.writeString(data, "\uFEFF" + Files.readString(Path.of(ARSENIC)));
    sample(data, "out", "--draws", 10).assertOk();
    assertThat(folder.resolve("out/data.json")).hasSameBinaryContentAs(Path.of(ARSENIC));
  }

  @Test
  void refusesWrongArguments() throws IOException {
    sample("absent.json", "out").assertRefused("absent.json");
    sample(ARSENIC, "out", "--timeout", "NaN").assertRefused("--timeout");
    Files.createFile(Files.createDirectory(folder.resolve("thesis")).resolve("chapter"));
    sample(ARSENIC, "thesis", "--force").assertRefused("not even --force");
    Cli.run("cmdstan").assertRefused("install", "status");
  }

  /** The cache cannot be made, so the fit ends where it would begin to compile. */
  @Test
  void aFitOffersTheEmbeddedSamplerBeforeItCompiles() throws IOException {
    ProcessBuilder fit = Cli.process(List.of(), "fit", "testdata/gp/train.csv", "--by=linear(x)");
    fit.environment().put("HIERSTACK_CACHE", Files.createFile(folder.resolve("file")).toString());
    Process process = fit.redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .containsSubsequence("--engine jvm", "compiles nothing", "Cannot use the cache");
  }

  @Test
  void statusTellsWhatIsInstalled() throws IOException {
    JsonNode status = Cli.run("cmdstan", "status", "--json").json();
    assertThat(status.get("ready").asBoolean()).isTrue();
    assertThat(status.get("version").asText()).isEqualTo(CmdStan.require().version());

    ProcessBuilder bare = Cli.process(List.of(), "cmdstan", "status");
    bare.environment().clear();
    bare.environment().put("HOME", folder.toString());
    assertThat(bare.start().getInputStream()).asString(UTF_8).contains("Found no CmdStan");
  }
}
