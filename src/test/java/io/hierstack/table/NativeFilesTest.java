package io.hierstack.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.Warning;
import io.hierstack.internal.io.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet, workbooks and R's files, as the real programs wrote them. */
class NativeFilesTest extends WithFiles {
  static final Path FILES = Path.of("testdata/formats/tables");

  private static final Table TWIN = Table.read(FILES.resolve("table.csv"));

  private static Table odd(String name) {
    return odd(name, DEFAULTS);
  }

  private static Table odd(String name, ReadOptions options) {
    return Table.read(FILES.resolve("odd").resolve(name), options);
  }

  private static void assertSameAsTwin(Table table) {
    assertThat(table.columnNames()).containsExactlyInAnyOrderElementsOf(TWIN.columnNames());
    assertThat(csv(table.select(TWIN.columnNames()))).isEqualTo(csv(TWIN));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pandas-gzip.parquet",
        "polars.parquet",
        "duckdb.parquet",
        "hive",
        "xlsxwriter-report.xlsx",
        "xlsxwriter-formulas.xlsx",
        "r-data-frame.rds",
        "r-data-frame-v2.rds",
        "r-tibble.rds"
      })
  void readsAsItsCsvTwin(String name) {
    assertSameAsTwin(Table.read(FILES.resolve(name)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"polars.parquet", "xlsxwriter-formulas.xlsx", "r-data-frame.rds"})
  void standardInputIsRecognisedAndHashed(String name) throws IOException {
    InputStream before = System.in;
    try (InputStream piped = Files.newInputStream(FILES.resolve(name))) {
      System.setIn(piped);
      Table table = Table.read(Path.of("-"));
      assertSameAsTwin(table);
      assertThat(table.sha256()).isEqualTo(Sha256.of(FILES.resolve(name)));
    } finally {
      System.setIn(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"brotli", "lz4", "delta", "lengths", "duckdb-v2", "spark-lz4"})
  void parquetCodecsAndEncodings(String name) {
    StringBuilder expected = new StringBuilder("whole,real,text,truth\n");
    for (int i = 0; i < 300; i++) {
      String whole = i % 7 == 0 ? "NA" : String.valueOf(i % 2 == 0 ? i * i : -i * i);
      expected.append(
          whole + "," + i / 8.0 + ",név" + i / 3 + (i % 3 == 0 ? ",TRUE\n" : ",FALSE\n"));
    }
    assertThat(csv(odd(name + ".parquet"))).isEqualTo(csv(read(expected.toString())));
  }

  @Test
  void parquetTypes() {
    Table table = odd("types.parquet");
    assertThat(csv(table))
        .isEqualTo(
            """
            list,struct.a,half,id,money,int96
            ,1,0.5,18446744073709551615,-12.34,1969-12-31T06:00
            ,NA,-Inf,1,0.1,2020-03-01
            """);
    assertRefused(() -> table.column("list").levels(), "column 'list'", "holds lists");
    assertThat(odd("index.parquet").column("id").numbers()).containsExactly(10, 12);
  }

  @Test
  void aFolderSkipsMarksAndRefusesStrangers() throws IOException {
    Path part = Files.createDirectory(folder.resolve("g=__HIVE_DEFAULT_PARTITION__"));
    read("x\n1\n").write(part.resolve("part-0.parquet"));
    read("y,x\n5,2\n")
        .write(Files.createDirectory(folder.resolve("g=a%2Fb+")).resolve("0.parquet"));
    Files.createFile(folder.resolve("_SUCCESS"));
    assertRefused(() -> Table.read(folder), "t.csv is not Parquet");
    Files.delete(folder.resolve("t.csv"));
    assertThat(csv(Table.read(folder))).isEqualTo("x,y,g\n1,NA,NA\n2,5,a/b+\n");
    Files.createDirectory(folder.resolve("_delta_log"));
    assertRefused(() -> Table.read(folder), "Delta Lake");
  }

  @Test
  void parquetThatWeWriteReadsBackTheSame() {
    Table table =
        read(
            """
            id,g,day,time,truth,count,lpd
            007,"NA",2016-03-04,2016-03-04T10:30,TRUE,3,-Inf
            12345678901234567890,'=1+1,NA,NA,NA,NA,-0.1
            8,NA,1960-01-01,1960-01-01,FALSE,-4,NA
            """);
    Table large = Table.builder().add("x", new int[70_000]).build();
    for (Table written : new Table[] {table, TWIN, large}) {
      Path path = folder.resolve("out.parquet");
      written.write(path);
      assertThat(path).content(ISO_8859_1).startsWith("PAR1");
      assertThat(csv(Table.read(path))).isEqualTo(csv(written));
    }
  }

  @Test
  void severalTablesNeedASheet() {
    assertRefused(() -> odd("sheets.xlsx"), "train, test", "--sheet");
    assertRefused(() -> odd("sheets.xlsx", DEFAULTS.withSheet("tset")), "Did you mean 'test'");
    Table test = odd("sheets.xlsx", DEFAULTS.withSheet("Test"));
    assertThat(csv(test)).isEqualTo("g,day,x\ntest,2020-03-01,1\n\"NA\",2020-03-02,2\n");
    assertThat(test.warnings()).singleElement().asString().contains("(sheet test), row 5: skipped");
    assertThat(csv(odd("sheets.xlsx", DEFAULTS.withSheet("3")))).isEqualTo(csv(test));
  }

  @Test
  void formulasWithoutResultsAreRefusedOnlyWhenUsed() {
    Table table = Table.read(FILES.resolve("openpyxl-uncomputed.xlsx"));
    assertThat(table.column("lpd_line").numbers()).isEqualTo(TWIN.column("lpd_line").numbers());
    assertRefused(() -> table.column("lpd_curve").logDensities(), "row 2", "Open the workbook");
    assertRefused(() -> odd("1904.xlsx").column("formula").numbers(), "never computed");
  }

  @Test
  void stylesTellDatesAndFormulasTellTotals() {
    assertThat(csv(odd("1904.xlsx"))).endsWith("\n2020-03-01T06:00,1.25,\n");
    assertThat(odd("1904.xlsx", DEFAULTS.withDecimal(',')).column("length").numbers())
        .containsExactly(1.25);
    assertThat(csv(odd("totals.xlsx"))).isEqualTo("g,x\na,1\nb,2\n");
  }

  @Test
  void aDataFrameReadsAsWriteCsvWouldSaveIt() {
    String expected =
        """
        column1,x,latin1,time,deferred,wrapped,m.1,m.2,list
        a,-Inf,ü,2020-06-01,1,1,1,3,
        b,NA,NA,2020-01-01T12:30,2,3,2,4,
        """;
    assertThat(csv(odd("odd.rds"))).isEqualTo(expected);
    assertThat(csv(odd("workspace.RData", DEFAULTS.withSheet("odd")))).isEqualTo(expected);
    assertRefused(() -> odd("workspace.RData"), "odd, other", "--sheet");
  }

  @Test
  void optionsThatCannotApplyAreNotIgnoredInSilence() {
    assertThat(odd("index.parquet", DEFAULTS.withHeaderRow(2).withSheet("a")).typedWarnings())
        .extracting(Warning::code)
        .containsExactly("ignored-option", "ignored-option");
  }

  @Test
  void otherFormatsGetARecipe() {
    assertRefused(() -> Table.read(file("ARROW1\0\0".getBytes(ISO_8859_1))), "read_feather");
    assertRefused(() -> Table.read(file("\200\5\225".getBytes(ISO_8859_1))), "read_pickle");
    assertThat(read("PAR1,PAR2\n1,2\n").columnNames()).containsExactly("PAR1", "PAR2");
  }
}
