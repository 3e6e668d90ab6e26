package io.hierstack.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Building, slicing and writing. */
class TableTest extends WithFiles {
  @Test
  void theWellsHaveTheirKnownShape() {
    Table wells = Table.read(Path.of("testdata/wells/train.csv"));
    assertThat(wells.rowCount()).isEqualTo(2000);
    assertThat(wells.column("dist100").numbers()).startsWith(0.20966999, 0.21486);
    assertThat(wells.column("edu").levels()).contains("none", "high");
    assertThat(wells.warnings()).isEmpty();
    assertRefused(() -> wells.column("dist10"), "train.csv", "Did you mean 'dist100'?");
  }

  @Test
  void derivedTablesNameTheOriginalRows() {
    Table part =
        read("g,x\na,1\n\nb,2\nc,oops\n")
            .rows(new int[] {2, 0, 1})
            .select(List.of("x"))
            .rows(new int[] {2, 0})
            .with("y", new double[] {Double.NaN, 1});
    assertThat(part.columnNames()).containsExactly("x", "y");
    assertRefused(part.column("x")::numbers, "t.csv, row 5, column 'x'");
    assertRefused(part.column("y")::numbers, "t.csv, row 4, column 'y'");
  }

  @Test
  void arraysAreCopiedAndChecked() {
    double[] x = {1, 2};
    Table table = Table.builder().add("x", x).add("n", new int[] {3, 4}).source("mine").build();
    x[0] = 9;
    table.column("x").numbers()[1] = 9;
    assertThat(csv(table)).isEqualTo("x,n\n1,3\n2,4\n");
    assertThat(csv(table.with("x", new String[] {"a", null}))).isEqualTo("x,n\na,3\nNA,4\n");
    assertThat(table.sha256()).isEqualTo(read(csv(table)).sha256());
    assertRefused(() -> table.with("y", new double[3]), "mine", "'y' has 3 rows");
    assertRefused(() -> Table.builder().add("x", x).add("x", x).build(), "two columns named");
  }

  @Test
  void everyDoubleSurvivesAGzippedRoundTrip() throws IOException {
    double[] x =
        new Random(1)
            .longs(2000)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .toArray();
    x[0] = -0.0;
    x[1] = Double.NEGATIVE_INFINITY;
    x[2] = 999_999_999_999_999.0;
    Path path = folder.resolve("with space [1].csv.gz");
    Table.builder().add("x", x).build().write(path);
    assertThat(Files.readAllBytes(path)).startsWith(0x1f, 0x8b);
    assertThat(Table.read(path).column("x").logDensities()).isEqualTo(x);
  }

  @Test
  void spreadsheetsDoNotRunOurOutput() {
    String[] texts = {"=1+1", "'=1+1", "@x", "-2+3", "-2.5", "-", "it's", "a,\"b\"\nc", "NA"};
    Table table = Table.builder().add("=name", texts).build();
    assertThat(csv(table))
        .isEqualTo(
            "'=name\n'=1+1\n''=1+1\n'@x\n'-2+3\n-2.5\n-\nit's\n\"a,\"\"b\"\"\nc\"\n\"NA\"\n");
    assertThat(read(csv(table)).column("=name").texts()).containsExactly(texts);
  }

  @Test
  void aRowMustMatchItsHeader() {
    CsvOutput csv = new CsvOutput(new StringBuilder(), List.of("a", "b"));
    assertThatIllegalStateException().isThrownBy(() -> csv.cell(1).endRow());
  }
}
