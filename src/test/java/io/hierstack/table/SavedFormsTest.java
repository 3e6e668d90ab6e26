package io.hierstack.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.internal.io.Sha256;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in many ways, always reads the same. */
class SavedFormsTest extends WithFiles {
  private static final Path SAVED = Path.of("testdata/tables");
  private static final String CLEAN =
      """
      region,day,income,urban,lpd_a,lpd_b
      Zürich,2016-03-04,1234.5,TRUE,-1.25,-Inf
      São Paulo,2016-04-15,25000,FALSE,-0.5,-2
      none,2016-11-08,980,TRUE,-1.0E-5,-0.75
      """;

  private static void assertSameAsClean(Table table) {
    assertThat(table.column("region").levels()).containsExactly("Zürich", "São Paulo", "none");
    assertThat(table.column("day").numbers())
        .containsExactly(16864, 16906, (double) LocalDate.of(2016, 11, 8).toEpochDay());
    assertThat(table.column("income").numbers()).containsExactly(1234.5, 25000, 980);
    assertThat(table.column("urban").levels()).containsExactly("TRUE", "FALSE", "TRUE");
    assertThat(table.column("lpd_a").logDensities()).containsExactly(-1.25, -0.5, -1e-5);
    assertThat(table.column("lpd_b").logDensities())
        .containsExactly(Double.NEGATIVE_INFINITY, -2, -0.75);
  }

  @ParameterizedTest
  @ValueSource(strings = {"en-US", "de-DE", "tr-TR"})
  void filesFromRPandasAndExcelReadAlikeInEveryLocale(String language) throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(language));
    try (Stream<Path> listing = Files.list(SAVED)) {
      List<Path> files = listing.filter(path -> path.toString().matches(".*\\.(csv|txt)")).toList();
      assertThat(files).hasSizeGreaterThan(5);
      for (Path path : files) {
        Table table = Table.read(path);
        assertSameAsClean(table);
        assertSameAsClean(read(csv(table)));
      }
      assertThat(csv(read(CLEAN))).isEqualTo(CLEAN);
      assertSameAsClean(
          read(CLEAN.replace("-Inf", "-INFINITY").replace("2016-04-15", "15 april 2016")));
    } finally {
      Locale.setDefault(before);
    }
  }

  static Stream<String> editedForms() {
    String semicolons = CLEAN.replace(',', ';');
    return Stream.of(
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.strip(),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "\u00a0,").replace("o P", "o\u00a0P"),
        CLEAN.replace(",-", ",\u2212"),
        CLEAN.replace("ü", "u\u0308"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", ",\n").replaceFirst(",\n", "\n"),
        CLEAN.replaceFirst("\n", ",,\n"),
        "\n \n" + CLEAN.replace("\n", "\n\n,,,,,\n") + "\u001a",
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        CLEAN.replace("1234.5", "\"1,234.50\"").replace("25000", "\"$25,000\""),
        CLEAN.replace("-1.25", "(1.25)").replace("-0.5", "-50%"),
        "# made by a, b, c, d, e, f, g\n" + CLEAN.replaceFirst("\n", "\n# a note\n") + "# end\n",
        "# " + CLEAN,
        "```csv\n" + CLEAN + "```\n",
        "sep=;\n" + semicolons,
        semicolons.replace('.', ','),
        semicolons.replace('.', ',').replace("1234,5", "1.234,5").replace("25000", "25.000"),
        semicolons.replace('.', ',').replace("1234,5", "1234.5"),
        CLEAN.replaceAll("(-?\\d+)\\.([-\\dE]+)", "\"$1,$2\""),
        CLEAN.replace("São Paulo", "\"São Paulo\"").replace(",", "   "));
  }

  @ParameterizedTest
  @MethodSource("editedForms")
  void editedFormsNeedNoWarning(String content) {
    Table table = read(content);
    assertSameAsClean(table);
    assertThat(table.columnNames()).hasSize(6);
    assertThat(table.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Scores\n",
        "Scores,,,,,\n,,,,,\n",
        "Scores, by region; 2016\nExported,2017-01-01\n\n",
        "Place,,,,Models,\n"
      })
  void textAboveTheHeaderIsSkippedWithAWarning(String title) {
    Table table = read(title + CLEAN);
    assertSameAsClean(table);
    assertThat(table.warnings()).singleElement().asString().contains("--header-row");
  }

  @Test
  void headerRowSettlesWhatCannotBeDetected() {
    Table table = read("\"unclosed\na,b,c,d,e,f\n" + CLEAN, DEFAULTS.withHeaderRow(3));
    assertSameAsClean(table);
    assertThat(table.error(0, "x")).hasMessageContaining("row 4:");
    assertRefused(() -> read(CLEAN, DEFAULTS.withHeaderRow(9)), "ends before --header-row 9");
  }

  @Test
  void totalsAreSkippedOnlyWhenTheyAddUp() {
    Table table = read(CLEAN + "Total,,27214.5,,-1.75,\n");
    assertSameAsClean(table);
    assertThat(table.warnings()).singleElement().asString().contains("row 5: skipped");
    assertThat(read("g,x\na,1\nb,2\nTotal,9\n").rowCount()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void byteOrderMarksAreObeyed(String encoding) {
    assertSameAsClean(Table.read(file(("\ufeff" + CLEAN).getBytes(Charset.forName(encoding)))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16NeedsNoMark(String encoding) {
    assertSameAsClean(Table.read(file(CLEAN.getBytes(Charset.forName(encoding)))));
  }

  @Test
  void aCodePageIsGuessedWithAWarningHoweverLateItShows() {
    Charset czech = Charset.forName("windows-1250");
    Path path = file(("city\n" + "Brno\n".repeat(20_000) + "Plzeň\n").getBytes(czech));
    assertThat(Table.read(path).warnings()).singleElement().asString().contains("--encoding");
    Table declared = Table.read(path, DEFAULTS.withEncoding(czech));
    assertThat(declared.column("city").levels()[20_000]).isEqualTo("Plzeň");
    assertThat(declared.warnings()).isEmpty();
  }

  @Test
  void lettersSurviveBlockBoundaries() {
    Table table = read("city\n" + "東京\n".repeat(30_000));
    assertThat(Arrays.stream(table.column("city").levels()).distinct()).containsExactly("東京");
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void gzipIsKnownByItsContent() throws IOException {
    byte[] packed = gzip(CLEAN);
    assertSameAsClean(Table.read(file(packed)));
    assertRefused(() -> Table.read(file(Arrays.copyOf(packed, 60))), "t.csv", "cut short");
  }

  @Test
  void standardInputMayHoldSeveralGzipMembers() throws IOException {
    InputStream before = System.in;
    try {
      System.setIn(
          new SequenceInputStream(
              new ByteArrayInputStream(gzip(CLEAN.substring(0, 50))),
              new ByteArrayInputStream(gzip(CLEAN.substring(50)))));
      Table table = Table.read(Path.of("-"));
      assertSameAsClean(table);
      assertThat(table.source()).isEqualTo("standard input");
    } finally {
      System.setIn(before);
    }
  }

  @Test
  void theHashIsOfTheFilesBytes() {
    String content = "x;y\r\n" + "1,5;2\r\n".repeat(20_000);
    assertThat(read(content).sha256()).isEqualTo(Sha256.of(content));
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
