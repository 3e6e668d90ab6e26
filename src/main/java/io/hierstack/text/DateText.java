package io.hierstack.text;

import io.hierstack.internal.strings.Numbers;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell that has the shape of a date. Unlike {@link java.time.format.DateTimeFormatter}, it tries
 * many shapes without exceptions, and leaves the order of 03/04/2016 open.
 *
 * @param isOpen whether the order of the fields is unknown; if not, it is year, month, day
 * @param time from midnight, in UTC if the cell has an offset
 * @param hasDay false for a month such as 2016-03, which stands for its first day
 */
public record DateText(
    int first, int second, int third, boolean isOpen, Duration time, boolean hasDay) {
  private static final int SHORTEST = "1/1/16".length();
  private static final int LONGEST = 64;

  /** Two-digit years run from 1969 to 2068, as in R and Python. */
  private static final int FIRST_SHORT_YEAR = 69;

  /** Null if the cell has no such shape. */
  public static @Nullable DateText parse(String cell) {
    if (!mayBeDate(cell)) {
      return null;
    }
    String text = Row.tidy(cell).toUpperCase(Locale.ROOT);
    Matcher clock = Shapes.TIME.matcher(text);
    if (!clock.find()) {
      return parseDay(text, Duration.ZERO);
    }
    return parseDay(text.substring(0, clock.start()), time(clock));
  }

  public static double daysSince1970(LocalDateTime moment) {
    double nanosPerDay = (double) Duration.ofDays(1).toNanos();
    return moment.toLocalDate().toEpochDay() + moment.toLocalTime().toNanoOfDay() / nanosPerDay;
  }

  /** Null if there is no such day. */
  public @Nullable LocalDateTime on(int writtenYear, int month, int day) {
    int century = writtenYear >= 100 ? 0 : writtenYear >= FIRST_SHORT_YEAR ? 1900 : 2000;
    int year = century + writtenYear;
    if (month < 1 || month > 12 || day < 1 || day > Month.of(month).length(Year.isLeap(year))) {
      return null;
    }
    return LocalDate.of(year, month, day).atStartOfDay().plus(time);
  }

  private static boolean mayBeDate(String cell) {
    if (cell.length() < SHORTEST || cell.length() > LONGEST || cell.indexOf('_') >= 0) {
      return false;
    }
    int digits = 0;
    boolean separated = false;
    for (int i = 0; i < cell.length(); i++) {
      digits += Numbers.isDigit(cell.charAt(i)) ? 1 : 0;
      separated |= "-/. \u00a0".indexOf(cell.charAt(i)) >= 0;
    }
    return digits >= 3 && (separated || Numbers.isDigit(cell.charAt(0)));
  }

  private static @Nullable DateText parseDay(String text, Duration time) {
    Matcher m = Shapes.YEAR_FIRST.matcher(text);
    if (m.matches()) {
      return new DateText(number(m, 1), number(m, 2), number(m, 3), false, time, true);
    }
    if (m.usePattern(Shapes.YEAR_MONTH).matches()) {
      return new DateText(number(m, 1), number(m, 2), 1, false, time, false);
    }
    if (m.usePattern(Shapes.DOTTED).matches()) {
      return new DateText(number(m, 3), number(m, 2), number(m, 1), false, time, true);
    }
    if (m.usePattern(Shapes.ANY_ORDER).matches()) {
      return new DateText(number(m, 1), number(m, 2), number(m, 3), true, time, true);
    }
    if (m.usePattern(Shapes.DAY_MONTH_YEAR).matches()) {
      return named(m.group(1), m.group(2), m.group(3), time);
    }
    if (m.usePattern(Shapes.MONTH_DAY_YEAR).matches()) {
      return named(m.group(2), m.group(1), m.group(3), time);
    }
    if (m.usePattern(Shapes.MONTH_YEAR).matches()) {
      return named(null, m.group(1), m.group(2), time);
    }
    return null;
  }

  private static @Nullable DateText named(
      @Nullable String day, String monthName, String year, Duration time) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(monthName)) {
        return new DateText(
            Integer.parseInt(year),
            month.getValue(),
            day == null ? 1 : Integer.parseInt(day),
            false,
            time,
            day != null);
      }
    }
    return null;
  }

  private static Duration time(Matcher clock) {
    int hour = number(clock, 1);
    if (clock.group(5) != null) {
      hour = hour % 12 + (clock.group(5).equals("PM") ? 12 : 0);
    }
    String fraction = clock.group(4) == null ? "" : clock.group(4);
    Duration offset = Duration.ofHours(number(clock, 7)).plusMinutes(number(clock, 8));
    return Duration.ofHours(hour)
        .plusMinutes(number(clock, 2))
        .plusSeconds(number(clock, 3))
        .plusNanos(Long.parseLong(fraction + "0".repeat(9 - fraction.length())))
        .minus("-".equals(clock.group(6)) ? offset.negated() : offset);
  }

  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }

  /** Compiled on first use. They match upper-case text. */
  private static final class Shapes {
    private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?";
    private static final String DAY = "(\\d\\d?)(?:ST|ND|RD|TH|\\.)?";
    private static final String MONTH = "([A-Z]{3,9})\\.?";
    private static final String YEAR = "([1-9]\\d{3}|\\d\\d)";

    static final Pattern YEAR_FIRST = Pattern.compile("([1-9]\\d{3})[-/.](\\d\\d?)[-/.](\\d\\d?)");
    static final Pattern YEAR_MONTH = Pattern.compile("([1-9]\\d{3})-(\\d\\d)");

    /** The look-ahead keeps out section and version numbers such as 1.2.10. */
    static final Pattern DOTTED = Pattern.compile("(?=.{8})(\\d\\d?)\\. ?(\\d\\d?)\\. ?" + YEAR);

    static final Pattern ANY_ORDER = Pattern.compile("(\\d\\d?)[-/](\\d\\d?)[-/]" + YEAR);
    static final Pattern DAY_MONTH_YEAR =
        Pattern.compile(WEEKDAY + DAY + "[-/ ]?" + MONTH + ",?[-/ ]?" + YEAR);
    static final Pattern MONTH_DAY_YEAR =
        Pattern.compile(WEEKDAY + MONTH + "[-/ ]" + DAY + ",?[-/ ]" + YEAR);
    static final Pattern MONTH_YEAR = Pattern.compile(MONTH + "[- ]([1-9]\\d{3})");
    static final Pattern TIME =
        Pattern.compile(
            "(?:T|,? )([01]?\\d|2[0-3]):([0-5]\\d)(?::([0-5]\\d)(?:[.,](\\d{1,9}))?)?"
                + "(?: ?([AP]M))?(?: ?(?:Z|UTC|GMT))?(?: ?([-+])(\\d\\d)(?::?(\\d\\d))?)?$");
  }
}
