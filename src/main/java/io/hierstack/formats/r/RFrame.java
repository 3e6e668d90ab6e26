package io.hierstack.formats.r;

import io.hierstack.formats.CellSink;
import io.hierstack.formats.ColumnSource;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;

/** A data frame, or a matrix with column names, as the columns that write.csv would give. */
public final class RFrame implements ColumnSource {
  private static final int BLOCK = 4096;
  private static final long NA_INTEGER64 = Long.MIN_VALUE;

  /** Classes that say nothing of what the stored numbers mean. */
  private static final Set<String> WRAPPERS = Set.of("AsIs", "vctrs_vctr", "double");

  /** These count days from 1970; all but the first are tsibble's. */
  private static final Set<String> DATES = Set.of("Date", "yearmonth", "yearquarter", "yearweek");

  /** The other classes that are decoded here, and those whose numbers are what R shows. */
  private static final Pattern KNOWN =
      Pattern.compile(
          "factor|POSIXct|integer64|numeric|integer|logical|matrix|array|table|ts|difftime|Duration"
              + "|units|(haven_)?labelled|pillar_num|hardhat_case_weights");

  /** A column starts within its vector if that is a matrix. */
  private record Slice(RObject vector, long start) {}

  private final List<String> names = new ArrayList<>();
  private final List<Slice> slices = new ArrayList<>();
  private final boolean isFrame;
  private final int rowCount;

  /** The object must be one that {@link #isTable}. */
  public RFrame(RObject table) throws IOException {
    this.isFrame = table.type() == RObject.Type.LIST;
    this.rowCount = Limit.ROWS.check(isFrame ? countRows(table) : table.dim()[0]);
    RObject rowNames =
        isFrame ? table.attribute("row.names") : RObject.ofStrings(table.dimNames(0));
    if (rowNames.type() == RObject.Type.STRING && rowNames.length() > 0) {
      add("", rowNames);
    }
    add("", table);
  }

  public static boolean isTable(RObject object) throws IOException {
    return object.type() == RObject.Type.LIST
        ? object.inherits("data.frame")
        : object.dim().length == 2 && !object.dimNames(1).isEmpty();
  }

  @Override
  public List<String> names() {
    return List.copyOf(names);
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public void read(int column, CellSink sink) throws IOException {
    RObject vector = slices.get(column).vector;
    long start = slices.get(column).start;
    if (vector.hasNumbers() && isFrame && !isKnown(vector.classes())) {
      refuse(
          sink,
          "its class, "
              + vector.classes().get(0)
              + ", is not read. Convert it in R to numbers, dates or text.");
    } else if (vector.hasNumbers()) {
      try {
        readNumbers(vector, start, decoder(vector, sink));
      } catch (DateTimeException | IndexOutOfBoundsException e) {
        throw FormatException.damaged(
            "'" + names.get(column) + "' has an impossible date or level");
      }
    } else if (vector.type() == RObject.Type.STRING) {
      long[] row = {-start};
      vector.forEachString(
          text -> {
            if (row[0] >= 0 && row[0] < rowCount) {
              sink.text(text == null ? "" : text);
            }
            row[0]++;
          });
    } else {
      String remedy = vector.inherits("POSIXlt") ? "as.POSIXct" : "unlist";
      refuse(sink, "the column is not a plain vector. Convert it in R, with " + remedy + ".");
    }
  }

  private static boolean isKnown(List<String> classes) {
    return WRAPPERS.containsAll(classes)
        || classes.stream().anyMatch(KNOWN.asMatchPredicate().or(DATES::contains));
  }

  private void add(String name, RObject column) throws IOException {
    String prefix = name.isEmpty() ? "" : name + ".";
    boolean isVector = column.hasNumbers() || column.type() == RObject.Type.STRING;
    int[] dim = column.dim();
    if (column.type() == RObject.Type.LIST && column.inherits("data.frame")) {
      List<String> inner = column.names();
      for (int i = 0; i < column.items().size(); i++) {
        add(prefix + (inner.isEmpty() ? "V" + (i + 1) : inner.get(i)), column.items().get(i));
      }
    } else if (isVector
        && dim.length == 2
        && dim[0] == rowCount
        && (dim[1] > 1 || name.isEmpty())) {
      List<String> inner = column.dimNames(1);
      Limit.OBJECTS.check(names.size() + (long) dim[1]);
      for (int i = 0; i < dim[1]; i++) {
        names.add(prefix + (inner.isEmpty() ? String.valueOf(i + 1) : inner.get(i)));
        slices.add(new Slice(column, (long) i * rowCount));
      }
    } else {
      FormatException.require(
          !isVector || column.length() == rowCount || dim.length > 2, "columns differ in length");
      names.add(name);
      slices.add(new Slice(isVector && column.length() != rowCount ? RObject.OTHER : column, 0));
    }
  }

  /** R writes the row names 1 to n as NA and then n, or minus n. */
  private static long countRows(RObject frame) throws IOException {
    RObject rowNames = frame.attribute("row.names");
    double[] pair = rowNames.length() == 2 ? rowNames.numbers() : new double[0];
    if (pair.length == 2 && Double.isNaN(pair[0])) {
      return (long) Math.abs(pair[1]);
    }
    boolean isNamed = rowNames.length() > 0 || frame.items().isEmpty();
    return isNamed ? rowNames.length() : frame.items().get(0).length();
  }

  private void readNumbers(RObject vector, long start, DoubleConsumer each) throws IOException {
    double[] block = new double[Math.min(BLOCK, rowCount)];
    for (int row = 0; row < rowCount; row += BLOCK) {
      int count = Math.min(BLOCK, rowCount - row);
      vector.read(start + row, block, count);
      for (int i = 0; i < count; i++) {
        each.accept(block[i]);
      }
    }
  }

  private static DoubleConsumer decoder(RObject vector, CellSink sink) throws IOException {
    if (vector.inherits("integer64")) {
      return stored -> {
        long value = Double.doubleToRawLongBits(stored);
        if (value == NA_INTEGER64) {
          sink.missing();
        } else {
          sink.integer(value);
        }
      };
    }
    DoubleConsumer finite = finiteDecoder(vector, sink);
    DoubleConsumer other = sink::number;
    return stored -> (Double.isFinite(stored) ? finite : other).accept(stored);
  }

  private static DoubleConsumer finiteDecoder(RObject vector, CellSink sink) throws IOException {
    if (vector.inherits("factor")) {
      List<String> levels = new ArrayList<>();
      if (vector.attribute("levels").type() == RObject.Type.STRING) {
        Limit.ROWS.check(vector.attribute("levels").length());
        vector.attribute("levels").forEachString(level -> levels.add(level == null ? "" : level));
      }
      return code -> sink.text(levels.get((int) code - 1));
    }
    if (vector.classes().stream().anyMatch(DATES::contains)) {
      return days -> sink.date((long) Math.floor(days));
    }
    if (vector.inherits("POSIXct")) {
      ZoneId zone = zone(vector.attribute("tzone").strings());
      return seconds -> {
        Instant moment = Instant.EPOCH.plus(Math.round(seconds * 1e6), ChronoUnit.MICROS);
        sink.moment(LocalDateTime.ofInstant(moment, zone));
      };
    }
    return vector.type() == RObject.Type.LOGICAL ? value -> sink.truth(value != 0) : sink::number;
  }

  /** With no zone named, R shows its session's, which the file does not record. */
  private static ZoneId zone(List<String> named) {
    try {
      return named.isEmpty() ? ZoneOffset.UTC : ZoneId.of(named.get(0), ZoneId.SHORT_IDS);
    } catch (DateTimeException e) {
      return ZoneOffset.UTC;
    }
  }
}
