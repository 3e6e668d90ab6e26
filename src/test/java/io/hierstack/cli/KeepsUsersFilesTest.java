package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.StackingFit;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Sha256;
import io.hierstack.testing.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeepsUsersFilesTest {
  private static final List<String> MINE =
      List.of("notes.txt", "draws-7.csv", "draws-7_config.json", "plots/fit.json", ".hidden");

  @TempDir Path folder;
  private Path run;
  private Path table;

  @BeforeEach
  void writeTable() {
    run = folder.resolve("run");
    table = folder.resolve("train.csv");
    Simulated.table(40, 2, 1).write(table);
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-1/hierarchical", "format-2/trees"})
  void forceRemovesTheOldFitAndNothingElse(String old) throws IOException {
    copy(old);
    addMine(run);
    table = Files.move(table, run.resolve("train.csv"));
    fit().assertOk();
    assertMine(run);
    assertThat(table).exists();
    assertThat(run.resolve("draws-2.csv")).doesNotExist();
    assertThat(run.resolve("draws-2_config.json")).doesNotExist();
    assertThat(StackingFit.load(run).models()).hasSize(2);
    assertThat(contents(run).keySet()).noneMatch(name -> name.matches("\\.(old|partial).*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"report.html", "weights.csv", "loo.csv", "training.csv.gz"})
  void aUsersFileWithOneOfOurNamesStopsTheFit(String name) throws IOException {
    copy("format-2/trees");
    Files.writeString(run.resolve(name), "mine");
    Map<String, String> before = contents(run);
    fit().assertRefused(name, "Move it");
    assertThat(contents(run)).isEqualTo(before);
  }

  @Test
  void aClashFoundAfterFittingChangesNothing() throws IOException {
    fit().assertOk();
    Files.writeString(run.resolve("draws-2.csv"), "mine");
    Map<String, String> before = contents(run);
    StackingFit twoChains = StackingFit.load(Path.of("testdata/fits/format-2/trees"));
    assertThatThrownBy(() -> twoChains.save(run, true)).hasMessageContaining("draws-2.csv");
    assertThat(contents(run)).isEqualTo(before);
  }

  @Test
  void staleAttachmentsGoUnlessTheyWereEdited() throws IOException {
    fit().assertOk();
    StackingFit fit = StackingFit.load(Path.of("testdata/fits/format-2/trees"));
    fit.save(run, true, Map.of("a.txt", "a", "b.txt", "b"));
    assertThat(run.resolve("report.html")).doesNotExist();
    Files.writeString(run.resolve("b.txt"), "edited");
    fit.save(run, true);
    assertThat(run.resolve("a.txt")).doesNotExist();
    assertThat(run.resolve("b.txt")).hasContent("edited");
  }

  @Test
  void reportReplacesOnlyItsOwnPage() throws IOException {
    fit().assertOk();
    Cli.run("report", run).assertOk();
    Files.writeString(run.resolve("report.html"), "mine");
    Cli.run("report", run, "--force").assertRefused("report.html");
    assertThat(run.resolve("report.html")).hasContent("mine");
  }

  @Test
  void stanKeepsOtherFiles() throws IOException {
    Cli.run("stan", table, "--by", "linear(x)", "--out", run).assertOk();
    addMine(run);
    Cli.run("stan", table, "--by", "cells(a)", "--out", run, "--force").assertOk();
    assertMine(run);
  }

  @Test
  void reproduceKeepsOtherFiles() throws IOException {
    Cli.run("reproduce", "toy", "--quick", "--out", run).assertOk();
    addMine(run.resolve("results"));
    Cli.run("reproduce", "toy", "--quick", "--out", run, "--force").assertOk();
    assertMine(run.resolve("results"));
  }

  @Test
  void severalFilesStayAsTheyWereIfOneCannotBeWritten() throws IOException {
    Path other = Files.writeString(folder.resolve("other.csv"), "old");
    Map<String, String> before = contents(folder);
    Map<Path, AtomicOutput.Content> files = new LinkedHashMap<>();
    files.put(other, file -> Files.writeString(file, "new"));
    files.put(table, file -> Files.writeString(file.resolve("impossible"), "new"));
    assertThatThrownBy(() -> AtomicOutput.files(files, true)).hasMessageContaining("train.csv");
    assertThat(contents(folder)).isEqualTo(before);

    // This content leaves no file, so it is the last rename that fails.
    files.put(table, file -> {});
    assertThatThrownBy(() -> AtomicOutput.files(files, true)).hasMessageContaining("Cannot write");
    assertThat(contents(folder)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x.nc", "x.XLSX", "x.tsv.gz", "x.parquet.gz"})
  void refusesAFormatThatIsNotWritten(String name) {
    Cli.run("predict", run, table, "--out", folder.resolve(name)).assertRefused(name, "Parquet");
  }

  private Cli fit() {
    return Cli.run("fit", table, "--method", "complete-pooling", "--out", run, "--force");
  }

  private void copy(String saved) throws IOException {
    Path source = Path.of("testdata/fits", saved);
    Files.createDirectories(run);
    for (String name : contents(source).keySet()) {
      Files.copy(source.resolve(name), run.resolve(name));
    }
  }

  private static void addMine(Path output) throws IOException {
    Files.createDirectories(output.resolve("plots"));
    for (String name : MINE) {
      Files.writeString(output.resolve(name), "mine");
    }
  }

  private static void assertMine(Path output) {
    MINE.forEach(name -> assertThat(output.resolve(name)).hasContent("mine"));
  }

  private static Map<String, String> contents(Path root) throws IOException {
    Map<String, String> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        hashes.put(root.relativize(file).toString(), Sha256.of(file));
      }
    }
    return hashes;
  }
}
