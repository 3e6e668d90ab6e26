package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.table.Table;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlendCommandTest {
  @TempDir Path folder;
  private Path fit;
  private Path rows;

  /** Model a has weight 1/2 in the east and 1/4 in the west. */
  @BeforeEach
  void fitWeights() throws IOException {
    Path train =
        Files.writeString(
            folder.resolve("train.csv"),
            "side,lpd_a,lpd_b\neast,0,-Inf\neast,-Inf,0\nwest,0,-Inf\n"
                + "west,-Inf,0\n".repeat(3));
    fit = folder.resolve("fit");
    Cli.run("fit", train, "--by", "cells(side)", "--method", "no-pooling", "--out", fit).assertOk();
    rows =
        Files.writeString(
            folder.resolve("new.csv"),
            "id,side,p_b,p_a,lpd_a,lpd_b\nx,east,0.5,0.99,,\ny,west,0.2,0.6,,\n");
  }

  @Test
  void mixesDrawsRowByRowWhateverTheOrderOfTheModels() throws IOException {
    String a = "a=" + draws("a.csv", 1, 200, 2);
    String b = "b=" + draws("b.csv", 0, 300, 2);
    Path out = folder.resolve("out.csv");
    blend("--model", b, "--model", a, "--keep", "id", "--out", out).assertOk();
    Table blended = Table.read(out);
    assertThat(blended.columnNames())
        .startsWith("id", "mean", "sd", "q05", "q50", "q95", "draw_1")
        .endsWith("draw_200");
    assertThat(blended.column("mean").numbers()).containsExactly(0.5, 0.25);
    assertThat(blend("--model", a, "--model", b, "--keep", "id").assertOk().out())
        .isEqualTo(Files.readString(out));

    JsonNode json = blend("--model", a, "--model", b, "--quantiles", "0.025,0.9", "--json").json();
    assertThat(json.get("columns").fieldNames())
        .toIterable()
        .containsExactly("mean", "sd", "q02.5", "q90");
    blend("--model", a, "--model", b, "--out", out).assertRefused("--force");
  }

  @Test
  void averagesProbabilityColumns() {
    JsonNode means = blend("--columns", "p_", "--json").json().at("/columns/mean");
    assertThat(means.get(0).asDouble()).isCloseTo(0.745, within(1e-8));
    assertThat(means.get(1).asDouble()).isCloseTo(0.3, within(1e-8));
  }

  @Test
  void refusesPredictionsThatDoNotMatch() throws IOException {
    String a = "a=" + draws("a.csv", 1, 20, 2);
    Path longer = draws("b.csv", 0, 20, 3);
    Files.writeString(rows, "side\neast\nwest\n");
    blend().assertRefused("--model", "--columns");
    blend("--model", a).assertRefused("predictions for b");
    blend("--model", a, "--model", "c=" + longer).assertRefused("no model 'c'");
    blend("--model", a, "--model", "b=" + longer).assertRefused("has 2 rows", "3 observations");
    blend("--model", a, "--model", "b=" + longer, "--quantiles", 95).assertRefused("--quantiles");
    blend("--columns", "q_").assertRefused("q_a");
  }

  @Test
  @Tag("slow")
  void blendsMoreDrawsThanTheHeapHolds() throws IOException, InterruptedException {
    // As doubles, the two models' draws take 96 MB and the blended ones 48 MB.
    Files.writeString(rows, "side\n" + "west\n".repeat(6000));
    Path out = folder.resolve("out.csv");
    Path log = folder.resolve("log.txt");
    Process process =
        Cli.process(
                List.of("-Xmx48m"),
                "blend",
                fit,
                rows,
                "--model",
                "a=" + draws("a.csv", 1, 1000, 6000),
                "--model",
                "b=" + draws("b.csv", 0, 1000, 6000),
                "--out",
                out)
            .redirectError(log.toFile())
            .start();
    assertThat(process.waitFor()).as(Files.readString(log)).isZero();
    try (Stream<String> lines = Files.lines(out)) {
      assertThat(lines.filter(line -> line.startsWith("0.25,")).count()).isEqualTo(6000);
    }
  }

  private Cli blend(Object... flags) {
    return Cli.run(Stream.concat(Stream.of("blend", fit, rows), Arrays.stream(flags)).toArray());
  }

  private Path draws(String name, int value, int draws, int rowCount) throws IOException {
    Path file = folder.resolve(name);
    try (Writer text = Files.newBufferedWriter(file)) {
      text.write(
          IntStream.rangeClosed(1, rowCount)
              .mapToObj(i -> ",y_rep." + i)
              .collect(Collectors.joining("", "lp__", "\n")));
      for (int draw = 0; draw < draws; draw++) {
        text.write(-draw + ("," + value).repeat(rowCount) + "\n");
      }
    }
    return file;
  }
}
