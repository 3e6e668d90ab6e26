package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
  @TempDir Path folder;

  @Test
  void rebuildsThePageThatFitWrote() throws Exception {
    Path fit = folder.resolve("fit");
    Path page = fit.resolve("report.html");
    Cli.run(
            "fit",
            "testdata/gp/train.csv",
            "--by=relu(x)",
            "--engine=jvm",
            "--warmup=50",
            "--draws=50",
            "--out",
            fit)
        .assertOk();
    String written = Files.readString(page);
    Files.writeString(page, "my own notes");
    Cli.run("report", fit).assertRefused("not hierstack's");
    Files.writeString(page, written.replace("<h2", "<h3"));

    assertThat(Cli.run("report", fit, "--json").json().get("report").asText())
        .isEqualTo(page.toString());

    assertThat(Files.readString(page).lines()).containsExactlyElementsOf(written.lines().toList());
    Cli.run("report", fit, "--out", fit.resolve("fit.json")).assertRefused("--force");
  }

  @Test
  void writesNothingInAFolderThatHoldsNoFit() {
    Cli.run("report", folder).assertRefused("fit.json");
    assertThat(folder).isEmptyDirectory();
  }
}
