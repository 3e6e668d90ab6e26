package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.testing.Simulated;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show: signals, full disks, small heaps and pipes. */
@Tag("slow")
@Timeout(600)
class FitProcessTest {
  @TempDir Path folder;
  private Path train;
  private Path fit;
  private String manifest;

  @BeforeEach
  void saveAGoodFit() throws IOException {
    train = folder.resolve("train.csv");
    fit = folder.resolve("fit");
    Simulated.table(2000, 5, 1).write(train);
    FitCommandTest.fit(train, "cells(a) + relu(x)", "--out", fit).assertOk();
    manifest = Files.readString(fit.resolve("fit.json"));
  }

  @Test
  void aSignalWhileSamplingLeavesTheOldFit() throws Exception {
    Process process = refit(List.of(), "gp(x)", "--warmup", "1000000").start();
    try (BufferedReader err = process.errorReader(UTF_8)) {
      assertThat(err.readLine()).contains("Hilbert");
      process.toHandle().destroy();
      assertThat(err.lines()).contains("error: Interrupted.");
    }
    assertThat(process.waitFor()).isNotZero();
    assertOldFitStandsAlone();
  }

  @Test
  void aFullDiskLeavesTheOldFit() throws Exception {
    ProcessBuilder limited = refit(List.of("-XX:-UsePerfData"), "cells(a)", "--draws", "300");
    // A limit on file size makes writes fail as a full disk does, and needs no privileges.
    limited.command().addAll(0, List.of("sh", "-c", "ulimit -f 40; exec \"$@\"", "sh"));
    assertThat(failure(limited)).contains("Cannot write", "free space");
    assertOldFitStandsAlone();
  }

  @Test
  void runningOutOfMemoryNamesTheFlag() throws Exception {
    Simulated.table(400_000, 5, 1).write(train);
    assertThat(failure(refit(List.of("-Xmx32m"), "relu(x)", "--warmup", "0")))
        .contains("Out of memory", "HIERSTACK_OPTS=-Xmx");
    assertOldFitStandsAlone();
  }

  @Test
  void aFullStandardOutputFailsButAClosedPipeIsQuiet() throws Exception {
    ProcessBuilder predict = Cli.process(List.of(), "predict", fit, train, "--quiet");
    Process piped = predict.start();
    piped.getInputStream().close();
    assertThat(piped.getErrorStream()).isEmpty();
    assertThat(piped.waitFor()).isZero();
    assertThat(failure(predict.redirectOutput(new File("/dev/full")))).contains("standard output");
  }

  @Test
  void aMillionRowsArePredictedInAGigabyte() throws Exception {
    Path rows = folder.resolve("rows.csv");
    try (Writer out = Files.newBufferedWriter(rows)) {
      out.write("a,x\n");
      for (int i = 0; i < 1_000_000; i++) {
        out.write("north," + i / 500_000.0 + "\n");
      }
    }
    Path weights = folder.resolve("weights.csv");
    Process process =
        Cli.process(List.of("-Xmx1g"), "predict", fit, rows, "--out", weights, "--quiet").start();
    assertThat(process.getErrorStream()).isEmpty();
    assertThat(process.waitFor()).isZero();
    try (Stream<String> lines = Files.lines(weights)) {
      assertThat(lines.count()).isEqualTo(1_000_001);
    }
  }

  private ProcessBuilder refit(List<String> javaFlags, String formula, String flag, String value) {
    return Cli.process(
        javaFlags,
        "fit",
        train,
        "--by",
        formula,
        "--engine",
        "jvm",
        "--out",
        fit,
        "--force",
        flag,
        value);
  }

  private static String failure(ProcessBuilder command) throws Exception {
    Process process = command.start();
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(err).isEqualTo(1);
    assertThat(err).doesNotContain("\tat ");
    return err;
  }

  private void assertOldFitStandsAlone() {
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("train.csv", "fit");
    assertThat(fit.resolve("fit.json")).hasContent(manifest);
    Cli.run("predict", fit, train).assertOk();
  }
}
