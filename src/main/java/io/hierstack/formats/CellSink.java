package io.hierstack.formats;

import io.hierstack.formats.parquet.ParquetType;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;

/** Receives a column's cells in order. What is no number arrives as a CSV export would spell it. */
public interface CellSink {
  /** NaN is a missing value. */
  void number(double value);

  void text(String text);

  /** A cell that is an error only if its column is used. */
  void unreadable(String problemAndRemedy);

  /** Comes before the cells of a Parquet column. */
  default void type(ParquetType type) {}

  default void missing() {
    number(Double.NaN);
  }

  /** One that a double would round, such as a long id, is kept as text. */
  default void integer(long value) {
    if (-1e15 < value && value < 1e15) {
      number((double) value);
    } else {
      text(Long.toString(value));
    }
  }

  default void truth(boolean value) {
    text(value ? "TRUE" : "FALSE");
  }

  default void date(long daysSince1970) {
    text(LocalDate.ofEpochDay(daysSince1970).toString());
  }

  default void moment(LocalDateTime moment) {
    text(iso(moment));
  }

  /** In ISO's form, and without the time at midnight. */
  static String iso(LocalDateTime moment) {
    boolean midnight = moment.toLocalTime().equals(LocalTime.MIDNIGHT);
    return midnight ? moment.toLocalDate().toString() : moment.toString();
  }
}
