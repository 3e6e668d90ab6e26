package io.hierstack.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Seeded fuzzing. Raise the property {@code fuzz.cases} to search longer. */
class TableFuzzTest extends WithFiles {
  private static final int CASES = Integer.getInteger("fuzz.cases", 1000);
  private static final List<String> PIECES =
      List.of(
          ",",
          ",",
          ";",
          "\t",
          " ",
          "|",
          "\n",
          "\n",
          "\r",
          "\"",
          "\"\"",
          "\\",
          "'",
          "#",
          "=",
          "-",
          ".",
          "e",
          "%",
          "(",
          ")",
          "$",
          "0",
          "1",
          "234",
          "1,234",
          "0.5",
          "1e999",
          "NA",
          "-Inf",
          "a",
          "Total",
          "sep=",
          "03/04/2016",
          "2016-02-29",
          "31 Jan 99",
          " 23:59",
          "+99:99",
          "\u00a0",
          "\u2212",
          "\ufeff",
          "\uffff",
          "\0",
          "é",
          "İ",
          "```");
  private static final String VALID = "g,d,x\n\"a, b\",2016-03-04,-1.5\nc,2016-03-05,2\nd,NA,3\n";

  private final Random random = new Random(20240101);

  @Test
  void onlyInputExceptionsComeOut() {
    int accepted = 0;
    for (int i = 0; i < CASES; i++) {
      StringBuilder text = new StringBuilder(i % 2 == 0 ? VALID : pieces(20));
      for (int edits = random.nextInt(4); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(at, at + random.nextInt(4), pieces(3));
      }
      byte[] bytes = text.toString().getBytes(UTF_8);
      if (bytes.length > 0 && i % 5 == 0) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Path path = file(bytes);
      try {
        accepted += succeeds(() -> useEverything(Table.read(path, options()))) ? 1 : 0;
      } catch (RuntimeException e) {
        throw new AssertionError("Crashed on: " + text, e);
      }
    }
    assertThat(accepted).isBetween(CASES / 5, CASES * 4 / 5);
  }

  @Test
  void whatWeWriteReadsBackTheSame() {
    for (int i = 0; i < CASES / 4; i++) {
      Table.Builder builder = Table.builder().add("lpd", new double[] {-0.5, -1, -2.25});
      for (int column = random.nextInt(3); column >= 0; column--) {
        builder.add(pieces(2) + "n" + column, new String[] {pieces(4), pieces(4), pieces(4)});
      }
      Table table = builder.build();
      String written = csv(table);
      Table back = read(written);
      assertThat(back.columnNames()).as(written).isEqualTo(table.columnNames());
      for (String name : table.columnNames()) {
        assertThat(back.column(name).texts()).as(written).isEqualTo(table.column(name).texts());
      }
    }
  }

  private ReadOptions options() {
    return switch (random.nextInt(10)) {
      case 0 -> DEFAULTS.withDelimiter(" \\#N.".charAt(random.nextInt(5)));
      case 1 -> DEFAULTS.withHeaderRow(1 + random.nextInt(3));
      case 2 -> DEFAULTS.withDecimal(',').withDateOrder(ReadOptions.DateOrder.YMD);
      default -> DEFAULTS;
    };
  }

  private String pieces(int most) {
    StringBuilder text = new StringBuilder();
    for (int count = random.nextInt(most + 1); count > 0; count--) {
      text.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    return text.toString();
  }

  private static void useEverything(Table table) {
    assertThat(csv(table)).isNotEmpty();
    for (String name : table.columnNames()) {
      Column column = table.column(name);
      succeeds(column::levels);
      succeeds(column::logDensities);
      succeeds(() -> assertThat(column.numbers()).doesNotContain(Double.NaN));
    }
  }

  private static boolean succeeds(Runnable action) {
    try {
      action.run();
      return true;
    } catch (InputException e) {
      assertThat(e).hasMessageContaining("t.csv");
      return false;
    }
  }
}
