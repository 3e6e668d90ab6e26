package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.cli.Cli;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.predictive.Predictive;
import io.hierstack.predictive.Scoring;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import io.hierstack.testing.JavaProgram;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A weigher's whole forecasts. {@link WeigherTest} covers its weights and its file. */
@Tag("slow")
class WeigherBlendTest {
  private static final SamplerSettings BRIEF =
      SamplerSettings.defaults().withChains(2).withWarmup(150).withDraws(200);
  private static final Table NEW = table(200, 2);
  private static final StackingFit FIT = fit("y", "mean_");
  private static final Weigher WEIGHER = copy(FIT.weigher());

  @TempDir Path folder;

  @Test
  void itStaysCloseToTheCalibratedFitOnNewRows() {
    Blended whole = FIT.blend(NEW);
    Blended plain = FIT.uncalibrated().blend(NEW);
    assertThat(distance(WEIGHER.blend(NEW), whole)).isLessThan(0.05);
    assertThat(distance(WEIGHER.uncalibrated().blend(NEW), plain)).isLessThan(0.05);
    assertThat(distance(plain, whole)).isGreaterThan(0.2);
    assertThat(WEIGHER.blendError()).isBetween(0.0, 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"y mean_", "high p_"})
  void aRowAnArrayAndATableGiveOneForecast(String columns) {
    Weigher weigher =
        columns.startsWith("y") ? WEIGHER : copy(fit(columns.split(" ")[0], "p_").weigher());
    Table table = NEW.select(names(columns.split(" ")[1]));
    Map<String, Object> arrays = new HashMap<>(Map.of("ignored", "no array"));
    table.columnNames().forEach(name -> arrays.put(name, table.column(name).texts()));
    Blended byTable = weigher.blend(table);
    Blended byArrays = weigher.batchBlend(arrays);
    for (int i = 0; i < table.rowCount(); i++) {
      assertSame(weigher.blend(row(table, i)), byTable.get(i));
      assertSame(byArrays.get(i), byTable.get(i));
    }
  }

  @Test
  void aMissingModelIsRefusedUnlessTheOthersMayShareItsWeight() {
    List<String> names = names("mean_").stream().filter(name -> !name.equals("mean_b")).toList();
    Table without = NEW.select(names);
    Map<String, Object> row = row(without, 0);
    assertThatThrownBy(() -> WEIGHER.blend(row))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no prediction of b");
    Weigher sharing = copy(WEIGHER.renormalising());
    assertSame(sharing.blend(row), sharing.blend(without).get(0));
    assertThat(sharing.weights(row))
        .containsExactly(sharing.predict(without, Progress.NONE).weights().row(0), within(1e-12));
    assertThat(sharing.weights(row)[1]).isZero();
    row.put("mean_b", null);
    assertSame(sharing.blend(row), sharing.blend(without).get(0));
  }

  @Test
  void aRowOfAPanelGetsItsHorizonFromItsOrigin() {
    Random random = new Random(1);
    int[] rows = IntStream.range(0, 120).toArray();
    double[] y = random.doubles(rows.length).toArray();
    Table panel =
        Table.builder()
            .add("unique_id", IntStream.of(rows).map(i -> i / 4).toArray())
            .add("cutoff", new int[rows.length])
            .add("ds", IntStream.of(rows).map(i -> 2 + 2 * (i % 4)).toArray())
            .add("y", y)
            .add(
                "mean_a",
                IntStream.of(rows).mapToDouble(i -> y[i] + i % 4 * random.nextGaussian()).toArray())
            .add(
                "mean_b",
                IntStream.of(rows).mapToDouble(i -> y[i] + random.nextGaussian()).toArray())
            .build();
    Weigher weigher =
        copy(
            Stacking.of(panel, Scoring.of("y"))
                .by("linear(horizon)")
                .engine(Engine.JVM)
                .sampler(BRIEF)
                .fit()
                .weigher());
    assertSame(weigher.blend(row(panel, 2)), weigher.blend(panel).get(2));
    assertThatThrownBy(() -> weigher.blend(Map.of("ds", 6, "mean_a", 0, "mean_b", 1)))
        .hasMessageContaining("'horizon'");
  }

  @Test
  void aBadValueIsNamed() {
    Map.of("x", Double.POSITIVE_INFINITY, "day", 45_000, "mean_a", "twelve")
        .forEach(
            (name, value) -> {
              Map<String, Object> row = row(NEW, 0);
              row.put(name, value);
              assertThatThrownBy(() -> WEIGHER.blend(row))
                  .isInstanceOf(InputException.class)
                  .hasMessageContaining(name);
            });
  }

  @Test
  void theBlendCommandTakesAWeigher() throws IOException {
    NEW.write(folder.resolve("new.csv"));
    try (OutputStream out = Files.newOutputStream(folder.resolve("w"))) {
      WEIGHER.write(out);
    }
    assertThat(
            Cli.run("blend", folder.resolve("w"), folder.resolve("new.csv"), "--json")
                .json()
                .at("/columns/q95/0")
                .asDouble())
        .isCloseTo(WEIGHER.blend(row(NEW, 0)).quantile(0.95), within(1e-9));
  }

  @Test
  void itIsShippedAndServesWithoutJackson() throws Exception {
    Map<String, Object> row = row(NEW, 0);
    row.replaceAll((name, value) -> name.equals("x") ? "0.12345678901234567e0" : value);
    try (var out = new ObjectOutputStream(Files.newOutputStream(folder.resolve("shipped")))) {
      out.writeObject(WEIGHER);
      out.writeObject(row);
    }
    Files.writeString(
        folder.resolve("Serve.java"),
        """
        public class Serve {
          public static void main(String[] args) throws Exception {
            var in = new java.io.ObjectInputStream(new java.io.FileInputStream("shipped"));
            var weigher = ((io.hierstack.Weigher) in.readObject()).renormalising();
            var row = new java.util.HashMap<String, Object>();
            ((java.util.Map<?, ?>) in.readObject()).forEach((k, v) -> row.put((String) k, v));
            System.out.print(weigher.blend(row).quantile(0.95));
          }
        }
        """);
    String classPath =
        Arrays.stream(JavaProgram.CLASS_PATH.split(File.pathSeparator))
            .filter(entry -> !entry.contains("jackson"))
            .collect(Collectors.joining(File.pathSeparator));
    assertThat(classPath).isNotEqualTo(JavaProgram.CLASS_PATH);
    assertThat(Double.parseDouble(JavaProgram.run(folder, "-cp", classPath, "Serve.java")))
        .isCloseTo(WEIGHER.blend(row).quantile(0.95), within(1e-9));
  }

  /** Model a is right where x is low and b where it is high, and all miss the site's effect. */
  private static Table table(int rows, long seed) {
    Random random = new Random(seed);
    double[] x = random.doubles(rows).toArray();
    int[] site = random.ints(rows, 0, 4).toArray();
    double[] truth = random.doubles(rows).map(u -> 6 * u - 3).toArray();
    double[] y = new double[rows];
    Arrays.setAll(y, i -> truth[i] + site[i] + (0.2 + x[i]) * random.nextGaussian());
    Table.Builder table = Table.builder().add("x", x).add("y", y);
    table.add("high", Arrays.stream(y).map(value -> value > 1.5 ? 1 : 0).toArray());
    table.add("site", IntStream.of(site).mapToObj(s -> "site " + s).toArray(String[]::new));
    table.add(
        "day",
        random
            .ints(rows, 19_000, 19_400)
            .mapToObj(d -> LocalDate.ofEpochDay(d).toString())
            .toArray(String[]::new));
    table.add("gappy", random.doubles(rows).map(u -> u < 0.2 ? Double.NaN : u).toArray());
    for (String model : List.of("a", "b", "c")) {
      double[] means = new double[rows];
      Arrays.setAll(
          means,
          i -> truth[i] + (model.equals(x[i] < 0.5 ? "a" : "b") ? 0.1 : 2) * random.nextGaussian());
      table.add("mean_" + model, means);
      table.add("p_" + model, Arrays.stream(means).map(m -> 1 / (1 + Math.exp(-m))).toArray());
    }
    return table.build();
  }

  private static List<String> names(String part) {
    return List.of("x", "site", "day", "gappy", part + "a", part + "b", part + "c");
  }

  private static StackingFit fit(String outcome, String part) {
    Table all = table(500, 1);
    Table table = all.select(names(part)).with(outcome, all.column(outcome).numbers());
    return Stacking.of(table, Scoring.of(outcome)).by("auto").sampler(BRIEF).fit();
  }

  private static Map<String, Object> row(Table table, int row) {
    Map<String, Object> values = new HashMap<>();
    for (String name : table.columnNames()) {
      Column column = table.column(name);
      String text = column.texts()[row];
      values.put(
          name,
          switch (column.kind()) {
            case NUMBER -> text.isEmpty() ? null : Double.valueOf(text);
            case DATE -> LocalDate.parse(text);
            case TEXT -> text;
          });
    }
    return values;
  }

  private static Weigher copy(Weigher weigher) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    weigher.write(bytes);
    return Weigher.read(new ByteArrayInputStream(bytes.toByteArray()));
  }

  /** Between their means, in the second's sds, on average. */
  private static double distance(Blended first, Blended second) {
    return IntStream.range(0, first.size())
        .mapToDouble(i -> Math.abs(first.get(i).mean() - second.get(i).mean()) / second.get(i).sd())
        .average()
        .orElseThrow();
  }

  private static void assertSame(Predictive found, Predictive expected) {
    assertThat(new double[] {found.mean(), found.sd(), found.quantile(0.9)})
        .containsExactly(
            new double[] {expected.mean(), expected.sd(), expected.quantile(0.9)}, within(1e-9));
  }
}
