package io.hierstack.table;

import io.hierstack.formats.CellSink;
import io.hierstack.table.Column.Kind;
import io.hierstack.table.ReadOptions.DateOrder;
import io.hierstack.text.DateText;
import io.hierstack.text.NumberText;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * What a cell that was stored as text says.
 *
 * @param value NaN for plain text, and when there is a doubt
 * @param standard the cell as we write it: with a decimal point, or as an ISO date
 * @param doubt why a number or a date has no value, and the remedy
 */
record Meaning(Kind kind, double value, String standard, @Nullable String doubt) {
  /** Marks an unreadable cell, and precedes the reason. Real cells never start with a space. */
  static final String UNREADABLE = " !";

  /** A null order, like {@link Notation#UNKNOWN_MARK}, means that both readings are tried. */
  static Meaning of(String cell, char decimalMark, @Nullable DateOrder order) {
    if (cell.startsWith(UNREADABLE)) {
      return new Meaning(Kind.TEXT, Double.NaN, "", cell.substring(UNREADABLE.length()));
    }
    Meaning number = ofNumber(cell, decimalMark);
    if (number != null) {
      return number;
    }
    DateText date = DateText.parse(cell);
    if (date != null) {
      return ofDate(cell, date, order);
    }
    double truth =
        cell.equalsIgnoreCase("true") ? 1 : cell.equalsIgnoreCase("false") ? 0 : Double.NaN;
    return new Meaning(Kind.TEXT, truth, cell, null);
  }

  /** Null if there is no such day. The order applies only if the date's shape leaves it open. */
  static @Nullable LocalDateTime resolve(DateText date, DateOrder order) {
    return switch (date.isOpen() ? order : DateOrder.YMD) {
      case DMY -> date.on(date.third(), date.second(), date.first());
      case MDY -> date.on(date.third(), date.first(), date.second());
      case YMD -> date.on(date.first(), date.second(), date.third());
    };
  }

  private static @Nullable Meaning ofNumber(String cell, char decimalMark) {
    if (decimalMark != Notation.UNKNOWN_MARK) {
      double value = NumberText.value(cell, decimalMark);
      return Double.isNaN(value)
          ? null
          : new Meaning(Kind.NUMBER, value, NumberText.standard(cell, decimalMark), null);
    }
    Meaning byPoint = ofNumber(cell, '.');
    Meaning byComma = ofNumber(cell, ',');
    if (byPoint == null || byComma == null || byPoint.value == byComma.value) {
      return byPoint != null ? byPoint : byComma;
    }
    return doubtful(
        Kind.NUMBER,
        cell,
        "may be "
            + (byPoint.standard + " or " + byComma.standard)
            + ". Say which with --decimal point or --decimal comma.");
  }

  private static Meaning ofDate(String cell, DateText date, @Nullable DateOrder order) {
    LocalDateTime moment = resolve(date, order != null ? order : DateOrder.DMY);
    LocalDateTime other = order != null ? moment : resolve(date, DateOrder.MDY);
    if (moment != null && other != null && !moment.equals(other)) {
      return doubtful(
          Kind.DATE,
          cell,
          "may be "
              + (CellSink.iso(moment) + " or " + CellSink.iso(other))
              + ". Say which with --date-order dmy or --date-order mdy.");
    }
    if (moment == null) {
      moment = other;
    }
    if (moment == null) {
      String reading = date.isOpen() && order != null ? " in the order " + order : "";
      return doubtful(
          Kind.TEXT, cell, "is not a day of the calendar" + reading + ". Write it as 2016-11-08.");
    }
    String standard = date.hasDay() ? CellSink.iso(moment) : cell;
    return new Meaning(Kind.DATE, DateText.daysSince1970(moment), standard, null);
  }

  private static Meaning doubtful(Kind kind, String cell, String doubt) {
    return new Meaning(kind, Double.NaN, cell, Rows.quote(cell) + " " + doubt);
  }
}
