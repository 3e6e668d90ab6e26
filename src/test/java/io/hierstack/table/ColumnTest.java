package io.hierstack.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.table.Column.Kind;
import io.hierstack.table.ReadOptions.DateOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What cells mean: numbers, dates, levels and missing values. */
class ColumnTest extends WithFiles {
  private static final double MARCH_14_2016 = 16874;

  private static Column column(String... cells) {
    return Table.builder().add("c", cells).build().column("c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "\"NA\"", "NaN", "nan", "#N/A", "<NA>"})
  void missingValuesSurfaceOnlyWhenTheirColumnIsUsed(String missing) {
    Table table = read("x,y\n1,2\n3," + missing + "\n");
    assertThat(table.column("x").numbers()).containsExactly(1, 3);
    Column y = table.column("y");
    assertThat(y.kind()).isEqualTo(Kind.NUMBER);
    assertThat(y.hasMissing()).isTrue();
    assertThat(y.isMissing(0)).isFalse();
    assertRefused(y::numbers, "row 3, column 'y': the value is missing");
    assertRefused(y::logDensities, "missing");
    assertRefused(y::levels, "missing");
    assertThat(table.rows(new int[] {0}).column("y").numbers()).containsExactly(2);
  }

  @Test
  void onlyLogDensitiesMayBeMinusInfinity() {
    assertThat(column("-inf").logDensities()).containsExactly(Double.NEGATIVE_INFINITY);
    assertRefused(column("1", "-inf")::numbers, "row 2", "-Inf is not finite");
    assertRefused(column("Inf")::logDensities, "cannot be +Inf");
    assertRefused(column("2016-03-14")::logDensities, "not a log density");
    assertRefused(column("-1", "#NAME?")::logDensities, "Excel turns -Inf");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1d", "0x10", "1e", "1.2.3", "--1", "1,23", "(5", "ca. 5", "2016-03-14"})
  void nearNumbersAreNotNumbers(String cell) {
    assertThat(column("1", cell).kind()).isEqualTo(Kind.TEXT);
    assertRefused(column("1", cell)::numbers, "row 2", "'" + cell + "' is not a number");
  }

  @Test
  void groupedThousandsNeedEvidenceOrAFlag() {
    for (String content : List.of("g,x\na,\"1,234\"\n", "g;x\na;1,234\n", "g\tx\na\t1,234\n")) {
      assertRefused(read(content).column("x")::numbers, "row 2", "1234 or 1.234", "--decimal");
      assertThat(read(content, DEFAULTS.withDecimal('.')).column("x").numbers())
          .containsExactly(1234);
      assertThat(read(content, DEFAULTS.withDecimal(',')).column("x").numbers())
          .containsExactly(1.234);
    }
    assertRefused(read("g;x\na;1.234\n").column("x")::numbers, "--decimal");
    assertThat(read("g,x\na,1.234\n").column("x").numbers()).containsExactly(1.234);
    assertThat(read("y;x\n0,5;1,234\n").column("x").numbers()).containsExactly(1.234);
    assertThat(read("y;x\n0.5;1,234\n").column("x").numbers()).containsExactly(1234);
  }

  @Test
  void aDecimalCommaMayFirstShowLate() {
    double[] x =
        read("g\tx\n" + "a\t1\n".repeat(3000) + "b\t1,234\nc\t0,5\n").column("x").numbers();
    assertThat(x).endsWith(1, 1.234, 0.5);
    assertRefused(read("g;x\na;0,5\nb;1,5\nc;2.5\n").column("x")::numbers, "row 4", "one mark");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2016-03-14 | 0
          2016/3/14 | 0
          14/03/2016 | 0
          3/14/16 | 0
          14.03.2016 | 0
          14.03.16 | 0
          14-Mar-16 | 0
          14MAR2016 | 0
          March 14th, 2016 | 0
          Monday, 14 March 2016 | 0
          2016-03-14 00:00:00 | 0
          2016-03-14T18:00:00.000Z | 0.75
          2016-03-14 01:00:00-05:00 | 0.25
          2016-03-14 12:00:00 UTC | 0.5
          3/14/2016 6:00 PM | 0.75
          3/14/2016 12:00:00 AM | 0
          2016-03 | -13
          Mar 2016 | -13
          """)
  void datesAreDays(String cell, double daysLater) {
    assertThat(column(cell).kind()).isEqualTo(Kind.DATE);
    assertThat(column(cell).numbers()).containsExactly(MARCH_14_2016 + daysLater);
    assertThat(column(column(cell).texts()).numbers()).containsExactly(MARCH_14_2016 + daysLater);
  }

  @Test
  void theWholeColumnOrAFlagSettlesTheDateOrder() {
    assertRefused(column("03/04/2016")::numbers, "2016-04-03 or 2016-03-04", "--date-order");
    assertRefused(column("03/04/2016")::levels, "--date-order");
    assertThat(read("d\n03/04/2016\n", DEFAULTS.withDateOrder(DateOrder.MDY)).column("d").levels())
        .containsExactly("2016-03-04");
    assertThat(read("d\n03/04/2016\n13/04/2016\n").rows(new int[] {0}).column("d").levels())
        .containsExactly("2016-04-03");
    assertRefused(column("13/04/2016", "04/13/2016")::numbers, "row 2", "order DMY");
    assertRefused(column("2016-02-28", "2016-02-30")::numbers, "row 2", "not a day");
    assertRefused(column("2016-02-28", "2016-02-29", "42433")::numbers, "row 3", "not a date");
  }

  @Test
  void spellingsOfOneLevelAreMerged() {
    assertThat(column("1", "1.0", " 1 ", "01", "+1", "1e+00").levels()).containsOnly("1");
    assertThat(column("0", "-0.0", "00").levels()).containsOnly("0");
    assertThat(column("TRUE", "True", "true").levels()).containsOnly("TRUE");
    assertThat(column("a é", "a\u00a0 e\u0301").levels()).containsOnly("a é");
    assertThat(column("1.0", "more").levels()).containsExactly("1", "more");
    assertThat(read("g;x\n0,50;1\nmore;2\n").column("g").levels()).containsExactly("0.5", "more");
    assertThat(column("True", "false").numbers()).containsExactly(1, 0);
  }

  @Test
  void idsStayApart() {
    String[] ids = {"9007199254740992", "9007199254740993", "0E12", "0E13", "1.2.10", "2011-12"};
    assertThat(column(ids).levels()).containsExactly(ids);
    assertThat(column("9007199254740993.0").levels()).containsExactly("9007199254740993");
    assertThat(column("007", "+44").texts()).containsExactly("007", "+44");
    String[] many = IntStream.range(0, 40_000).mapToObj(i -> "id" + i).toArray(String[]::new);
    assertThat(column(many).levels()).isEqualTo(many);
  }

  @Test
  void wordsForNothingMayBeLevels() {
    assertThat(read("g\nnone\nNone\nN/A\nnull\n\"NA\"\n").column("g").levels())
        .containsExactly("none", "None", "N/A", "null", "NA");
    assertRefused(read("g\nZA\nNA\n").column("g")::levels, "row 3", "--na-is-level");
    Table table = read("g,x\nZA,1\nNA,NA\n", DEFAULTS.withNaAsLevel(true));
    assertThat(table.column("x").hasMissing()).isTrue();
    assertThat(read(csv(table)).column("g").levels()).containsExactly("ZA", "NA");
  }

  @Test
  void levelsThatDifferInCaseGetAWarning() {
    assertThat(Levels.caseWarning("g", List.of("north", "south", "north"))).isEmpty();
    assertThat(Levels.caseWarning("g", List.of("north", "south", "North")).orElseThrow())
        .contains("'g'", "'north' and 'North'");
  }
}
