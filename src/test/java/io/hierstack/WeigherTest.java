package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.cli.Cli;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class WeigherTest {
  private static final SamplerSettings BRIEF =
      SamplerSettings.defaults().withChains(2).withWarmup(150).withDraws(300);
  private static final Table TRAIN = Simulated.table(50, 3, 1);
  private static final Table NEW = Simulated.table(40, 3, 2);
  private static final StackingFit FIT = stacking("cells(a:b) + relu(x)").fit();
  private static final Weigher WEIGHER = FIT.weigher();
  private static final Map<String, Object> ROW = Map.of("a", "north", "b", 1, "x", 0.3);

  @Test
  @Tag("slow")
  void onTheWellsItIsSmallAndClose() {
    StackingFit fit =
        Stacking.of(Table.read(Path.of("testdata/wells/train.csv")))
            .by("cells(edu:assoc) + relu(dist100, log_arsenic)")
            .engine(Engine.JVM)
            .fit();
    Weigher weigher = fit.weigher();
    assertThat(bytes(weigher).length).isLessThan(250_000);
    double error = meanError(weigher, fit, Table.read(Path.of("testdata/wells/test.csv")));
    assertThat(error).isLessThan(0.005);
    assertThat(weigher.meanError()).isBetween(error / 2, error * 2);
  }

  @ParameterizedTest
  @MethodSource("terms")
  @Tag("slow")
  void itCoversEveryTerm(String formula) {
    StackingFit fit = stacking(formula).fit();
    assertThat(meanError(copy(fit.weigher()), fit, NEW)).isLessThan(0.01);
  }

  static Stream<String> terms() {
    return Stream.concat(Simulated.EVERY_TERM.stream(), Stream.of("gp(x, basis=exact)"));
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void itCoversEveryMethod(Method method) {
    StackingFit fit = stacking("cells(a)").method(method).fit();
    assertThat(meanError(copy(fit.weigher()), fit, NEW)).isLessThan(0.005);
  }

  @Test
  void valuesMeanWhatTheyWouldInAFile() {
    assertThat(WEIGHER.weights(Map.of("a", " north", "b", "1.0", "x", 0.3f, "extra", new Object())))
        .containsExactly(WEIGHER.weights(ROW));
    Map<String, Object> arrays =
        Map.of(
            "a", new String[] {"east", "north"}, "b", new int[] {0, 1}, "x", new double[] {2, 0.3});
    assertThat(WEIGHER.batchWeights(arrays)[1]).containsExactly(WEIGHER.weights(ROW));
  }

  @Test
  void itFlagsUnseenLevelsAndNamesMissingKeys() {
    assertThat(WEIGHER.isUnseen(ROW)).isFalse();
    assertThat(WEIGHER.isUnseen(Map.of("a", "west", "b", 1, "x", 0))).isTrue();
    assertThatThrownBy(() -> WEIGHER.weights(Map.of("a", "north", "b", 1)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'x'");
  }

  @Test
  void itMixesPredictionsWithOrWithoutAllModels() {
    double[] w = WEIGHER.weights(ROW);
    assertThat(WEIGHER.mix(ROW, 1, 10, 100))
        .isCloseTo(w[0] + 10 * w[1] + 100 * w[2], within(1e-12));
    assertThatThrownBy(() -> WEIGHER.mix(ROW, 1, Double.NaN, 3)).hasMessageContaining("m2");
    assertThat(WEIGHER.renormalising().mix(ROW, Double.NaN, 7, Double.NaN)).isEqualTo(7);
    assertThat(
            WEIGHER
                .renormalising()
                .weights(Map.of("a", "north", "b", 1, "x", 0.3, "p_m1", 0.5, "p_m3", 0.1)))
        .containsExactly(WEIGHER.weights(ROW, List.of("m2")));
  }

  /** Never regenerate this file: it is what users' servers hold. */
  @Test
  void theFirstFormatOpensAndPredictsTheSame() throws IOException {
    Path saved = Path.of("testdata/fits/format-2");
    try (InputStream in = Files.newInputStream(saved.resolve("trees.weigher"))) {
      Weights weights =
          Weigher.read(in).predict(Table.read(saved.resolve("new.csv")), Progress.NONE).weights();
      assertThat(weights.mean("a"))
          .containsExactly(
              Table.read(saved.resolve("trees-predicted.csv")).column("w_a").numbers(),
              within(1e-9));
    }
  }

  @Test
  void javaSerializationCarriesIt() throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(WEIGHER);
    }
    Weigher shipped =
        (Weigher) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(shipped.weights(ROW)).containsExactly(WEIGHER.weights(ROW));
  }

  @Test
  void itStartsNoThreadAndMayBeShared() {
    byte[] bytes = bytes(WEIGHER);
    long started = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
    Weigher weigher = Weigher.read(new ByteArrayInputStream(bytes));
    double[] expected = weigher.weights(ROW);
    weigher.predict(NEW, Progress.NONE);
    assertThat(ManagementFactory.getThreadMXBean().getTotalStartedThreadCount()).isEqualTo(started);
    assertThat(
            IntStream.range(0, 2000)
                .parallel()
                .allMatch(i -> Arrays.equals(weigher.weights(ROW), expected)))
        .isTrue();
  }

  @Test
  void anyChangedByteOrEarlyEndIsRefused() {
    byte[] whole = bytes(WEIGHER);
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      int place = trial < 30 ? trial : random.nextInt(whole.length);
      byte[] changed = whole.clone();
      changed[place] ^= (byte) (1 + random.nextInt(255));
      for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, place))) {
        assertThatThrownBy(() -> Weigher.read(new ByteArrayInputStream(damaged)))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("weigher");
      }
    }
  }

  @Test
  void predictAcceptsWhatExportWrites(@TempDir Path folder) {
    FIT.save(folder.resolve("fit"), false);
    NEW.write(folder.resolve("new.csv"));
    Cli.run("export", folder.resolve("fit"), "--out", folder.resolve("w")).assertOk();
    JsonNode served =
        Cli.run("predict", folder.resolve("w"), folder.resolve("new.csv"), "--json").json();
    assertThat(served.at("/columns/w_m1/0").asDouble())
        .isCloseTo(FIT.meanWeights(NEW).row(0)[0], within(0.01));
    Cli.run("predict", folder.resolve("new.csv"), folder.resolve("new.csv"))
        .assertRefused("not a weigher");
  }

  private static Stacking stacking(String formula) {
    return Stacking.of(TRAIN).by(formula).engine(Engine.JVM).sampler(BRIEF);
  }

  private static byte[] bytes(Weigher weigher) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    weigher.write(bytes);
    return bytes.toByteArray();
  }

  private static Weigher copy(Weigher weigher) {
    return Weigher.read(new ByteArrayInputStream(bytes(weigher)));
  }

  private static double meanError(Weigher weigher, StackingFit fit, Table table) {
    Weights exact = fit.meanWeights(table);
    Map<String, String[]> columns = new HashMap<>();
    table.columnNames().forEach(name -> columns.put(name, table.column(name).texts()));
    double[][] served = weigher.batchWeights(columns);
    return IntStream.range(0, served.length)
        .boxed()
        .flatMapToDouble(
            row ->
                IntStream.range(0, served[row].length)
                    .mapToDouble(k -> Math.abs(served[row][k] - exact.row(row)[k])))
        .average()
        .orElseThrow();
  }
}
