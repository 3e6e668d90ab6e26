package io.hierstack.table;

import static io.hierstack.table.NativeFilesTest.FILES;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/**
 * Types and layouts that few writers produce. Where no writer is at hand, the bytes are spelled.
 */
class RareFilesTest extends WithFiles {
  private static final String MERGED = "g,h,x\na,u,1\na,u,2\na,v,NA\nb,w,4\nNA,w,5\n";

  @Test
  void mergedCellsAreFilledDownAndOtherGapsStay() {
    assertThat(csv(Table.read(FILES.resolve("odd/merged.xlsx")))).isEqualTo(MERGED);
  }

  @Test
  void aWorkbookIsReadHoweverItsPartsAreNamed() throws IOException {
    assertThat(csv(repacked(name -> name.replace('/', '\\'), text -> text))).isEqualTo(MERGED);
    assertThat(csv(repacked(name -> name.replace("xl/", "XL/"), text -> text))).isEqualTo(MERGED);
    UnaryOperator<String> moved = text -> text.replace("xl/", "book/");
    assertThat(csv(repacked(moved, moved))).isEqualTo(MERGED);
  }

  @Test
  void arrowsOwnTypesAreNotTakenForIntegers() {
    Table table = Table.read(FILES.resolve("odd/arrow-types.parquet"));
    assertThat(table.column("x").numbers()).containsExactly(1, 2);
    assertThat(table.column("in.n").numbers()).containsExactly(3, 4);
    assertRefused(() -> table.column("month").numbers(), "column 'month'", "pandas.period");
    assertRefused(() -> table.column("wait").numbers(), "duration");
    assertRefused(() -> table.column("in.wait").levels(), "duration");
  }

  @Test
  void bareListsKeepTheirNamesAndATotalOfZeroRowsIsIgnored() {
    // The group g holds the repeated integers a and b.
    Table table =
        parquet(
            "4c 480172 1502 00  3500 180167 1504 00  1502 2504 180161 00  1502 2504 180162 00", "");
    assertThat(table.columnNames()).containsExactly("g.a", "g.b");
    assertThat(table.rowCount()).isEqualTo(3);
    assertRefused(() -> table.column("g.b").numbers(), "holds lists");
  }

  @Test
  void anIntegerOfAnUnknownLogicalTypeIsRefused() {
    // Members 19 and 40 of the union LogicalType.
    for (String member : List.of("0c26", "0c50")) {
      Table table = parquet("2c 480172 1502 00  1502 2500 180161 6c" + member + "0000 00", "");
      assertRefused(() -> table.column("a").numbers(), "its type is not read");
    }
  }

  @Test
  void encryptionIsNamed() {
    assertRefused(() -> read("PARE-\0\0\0secret"), "encrypted Parquet");
    assertThat(read("PARENT,x\n1,2\n").columnNames()).containsExactly("PARENT", "x");
    // The footer is plain, and its one chunk has crypto_metadata.
    Table table = parquet("2c 480172 1502 00  1502 2500 180161 00", "8c00");
    assertRefused(() -> table.column("a").numbers(), "is encrypted");
  }

  @Test
  void rsClassesAreReadOnlyIfKnown() {
    assertRefused(() -> rColumn(rNumbers("Period")).numbers(), "column 'x'", "Period");
    assertRefused(() -> rColumn(rNumbers("money", "vctrs_vctr", "double")).numbers(), "money");
    assertThat(rColumn(rNumbers("AsIs")).numbers()).containsExactly(0, 31);
    assertThat(rColumn(rNumbers("hms", "difftime")).numbers()).containsExactly(0, 31);
    assertThat(rColumn(rNumbers("yearmonth", "vctrs_vctr")).kind()).isEqualTo(Column.Kind.DATE);
  }

  @Test
  void aVectorThatRsArrowMadeIsRead() {
    String type =
        ints(2) + rSymbol("arrow::array_dbl_vector") + ints(2) + rSymbol("arrow") + ints(254);
    assertThat(rColumn(ints(238) + type + rNumbers() + ints(254)).numbers()).containsExactly(0, 31);
  }

  private Table repacked(UnaryOperator<String> name, UnaryOperator<String> content)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile zip = new ZipFile(FILES.resolve("odd/merged.xlsx").toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        out.putNextEntry(new ZipEntry(name.apply(entry.getName())));
        String text = new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1);
        out.write(content.apply(text).getBytes(ISO_8859_1));
      }
    }
    return Table.read(file(bytes.toByteArray()));
  }

  /** A footer, in Thrift's compact protocol, with a total of 0 rows and one group of 3. */
  private Table parquet(String schema, String chunk) {
    String hex = "1502 19" + schema + "1600 191c 191c" + chunk + "00 2606 00 00";
    byte[] footer = HexFormat.of().parseHex(hex.replace(" ", ""));
    byte[] magic = "PAR1".getBytes(ISO_8859_1);
    ByteBuffer bytes = ByteBuffer.allocate(footer.length + 12).order(ByteOrder.LITTLE_ENDIAN);
    return Table.read(file(bytes.put(magic).put(footer).putInt(footer.length).put(magic).array()));
  }

  /** The one column, x, of a data frame in version 2 of R's format. */
  private Column rColumn(String vector) {
    String attributes =
        rAttribute("names", "x")
            + rAttribute("class", "data.frame")
            + rAttribute("row.names", "a", "b")
            + ints(254);
    String rds = "X\n" + ints(2, 0, 0, 0x313, 1) + vector + attributes;
    return Table.read(file(rds.getBytes(ISO_8859_1))).column("x");
  }

  /** The integers 0 and 31. */
  private static String rNumbers(String... classes) {
    return classes.length == 0
        ? ints(13, 2, 0, 31)
        : ints(0x30d, 2, 0, 31) + rAttribute("class", classes) + ints(254);
  }

  private static String rAttribute(String name, String... values) {
    StringBuilder bytes = new StringBuilder(ints(0x402) + rSymbol(name) + ints(16, values.length));
    Arrays.stream(values).forEach(value -> bytes.append(ints(9, value.length())).append(value));
    return bytes.toString();
  }

  private static String rSymbol(String name) {
    return ints(1, 9, name.length()) + name;
  }

  private static String ints(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
    bytes.asIntBuffer().put(values);
    return new String(bytes.array(), ISO_8859_1);
  }
}
