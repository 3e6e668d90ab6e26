package io.hierstack.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.formats.Limit;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Odd shapes are understood, and broken ones refused with their place. */
class LayoutTest extends WithFiles {
  @ParameterizedTest
  @ValueSource(
      strings = {
        ",1,2,3\n1,1,0.5,0\n2,0.5,1,0\n3,0,0,1\n",
        "id,1,2,3\n1,1,0.5,0\n2,0.5,1,0\n3,0,0,1\n",
        "1,2,3\n1,0.5,0\n0.5,1,0\n0,0,1\n",
        "\"1\" \"2\" \"3\"\n\"1\" 1 0.5 0\n\"2\" 0.5 1 0\n\"3\" 0 0 1\n",
        "Correlations;;;\n;1;2;3\n1;1;0,5;0\n2;0,5;1;0\n3;0;0;1\n"
      })
  void matricesMayHaveNumbersForNames(String content) {
    Table table = read(content);
    assertThat(table.columnNames()).endsWith("1", "2", "3");
    assertThat(table.column("2").numbers()).containsExactly(0.5, 1, 0);
  }

  @Test
  void unnamedColumnsAreNamedForTheirPosition() {
    assertThat(read(",region\na,north\nb,south\n").columnNames())
        .containsExactly("column1", "region");
    assertThat(read("x,,column2\n1,2,3\n").columnNames())
        .containsExactly("x", "column2_", "column2");
    assertThat(read("#,x\n1,2\n3,4\n").columnNames()).containsExactly("#", "x");
    assertThat(read("# x y\n1 2\n3 4\n").columnNames()).containsExactly("x", "y");
  }

  @Test
  void aNoteBesideTheTableDoesNotMoveTheHeader() {
    Table table = read("g,x,,\na,1,,\nb,2,,check this\nc,3,,\n");
    assertThat(table.columnNames()).containsExactly("g", "x", "column4");
    assertThat(table.column("x").numbers()).containsExactly(1, 2, 3);
  }

  @Test
  void oneColumnIsNotSplit() {
    assertThat(read("x\n-1,5\n2,25\n3\n").column("x").numbers()).containsExactly(-1.5, 2.25, 3);
    assertThat(read("home town\nNew York\nSan Diego\n").column("home town").levels())
        .containsExactly("New York", "San Diego");
    assertThat(read("age band\nunder 30\nover 30\n").columnNames()).containsExactly("age band");
    assertThat(read("poll date\n2016-03-04 10:00\n").columnNames()).containsExactly("poll date");
    assertThat(read("x\n1\n\n2\n").warnings()).singleElement().asString().contains("row 3: blank");
  }

  @Test
  void writeTableMayEscapeQuotesAndUseDecimalCommas() {
    Table table = read("\"g\" \"x\"\n\"1\" \"5\\\" pipe\" 0,5\n\"2\" \"\" 1,5\n");
    assertThat(table.column("g").texts()).containsExactly("5\" pipe", "");
    assertThat(table.column("x").numbers()).containsExactly(0.5, 1.5);
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void doubtfulHeadersGetAWarning() {
    assertThat(read("x,y\na,1,2\nb,3,4\n").warnings().get(0)).contains("one name short");
    assertThat(read("-0.5,-1.5\n-0.2,-0.7\n").warnings().get(0)).contains("add a header");
  }

  @Test
  void datesThatLostTheirFormatGetAWarning() {
    assertThat(read("date,income\n45164,45000\n45366,46000\n").warnings())
        .singleElement()
        .asString()
        .contains("column 'date' looks like Excel's");
  }

  @Test
  void anyDelimiterCanBeDeclared() {
    assertThat(read("a:b\n1:2\n", DEFAULTS.withDelimiter(':')).column("b").numbers())
        .containsExactly(2);
  }

  @Test
  void errorsNameTheLineThatAnEditorShows() {
    Table table = read("Title\r\n\r\ng,x,y\r\n\"two\r\nlines\",1,1\r\n\r\nb,oops,1\r\n");
    assertRefused(() -> table.column("x").numbers(), "t.csv, row 7, column 'x': 'oops' is not");
  }

  @Test
  void brokenShapesAreRefused() {
    assertRefused(() -> read(""), "t.csv is empty");
    assertRefused(() -> read("\n,,\n"), "t.csv is empty");
    assertRefused(() -> read("a,b\n"), "row 1", "no rows");
    assertRefused(() -> read("a,b, a\n1,2,3\n"), "row 1", "columns 1 and 3 are both named 'a'");
    assertRefused(() -> read("a,b,c\n1,2,3\n4,5\n"), "row 3", "2 cells", "Column 'c'");
    assertRefused(() -> read("a,b\n1,2\n3,4,5\n6,7\n"), "row 3", "3 cells", "--delimiter");
    assertRefused(() -> read("a,b\n1,2,3,4\n5,6,7,8\n"), "row 2", "4 cells");
    assertRefused(() -> read("a,b\n1,2\n\"3,4\n5,6\n"), "row 3", "Close its quote");
    assertRefused(() -> read("a,b\n\"1,2\n\"3\",4\n"), "row 2", "Close its quote");
  }

  @Test
  void whatIsNotATextFileIsRefused() {
    assertRefused(() -> Table.read(folder), "is a folder");
    assertRefused(() -> Table.read(folder.resolve("absent.csv")), "no such file");
    assertRefused(
        () -> Table.read(file("PK\3\4\24\0".getBytes(ISO_8859_1))), "damaged or cut short");
    assertRefused(() -> Table.read(file(new byte[100])), "not a text file");
  }

  @Test
  void limitsAreEnforced() {
    assertRefused(() -> read(",".repeat(Limit.COLUMNS.most()) + "a\n1\n"), "limit is 100,000");
    String rows = "a,b\n" + "1,2\n".repeat(2_000);
    assertRefused(
        () -> read(rows + "3," + "x".repeat(Limit.CELL_CHARACTERS.most() + 1)),
        "row 2002, column 'b'");
    assertRefused(
        () -> read(rows + "\"" + "x".repeat(Limit.ROW_CHARACTERS.most() + 100_000)),
        "row 2002",
        "limit of 10,000,000");
  }

  @Test
  void anInterruptCancelsReading() {
    var path = file("a\n1\n".getBytes(ISO_8859_1));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Table.read(path)).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
