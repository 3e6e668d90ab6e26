package io.hierstack.panel;

import java.util.Arrays;

/**
 * The time from one target date to the next.
 *
 * @param length in days for dates; a month, a quarter or a year has its average length
 * @param weekdays whether Saturdays and Sundays do not count
 */
record TimeStep(double length, boolean weekdays) {
  private static final double MONTH = 365.25 / 12;

  /** By chance this many days would hardly all be weekdays. */
  private static final int FEWEST_WEEKDAYS = 8;

  /**
   * The usual short gap, since some rows may be missing.
   *
   * @param gaps between neighbouring times of one forecast, all above zero
   * @param days every target date, or none if the times are numbers
   */
  static TimeStep of(double[] gaps, double[] days) {
    if (gaps.length == 0) {
      return new TimeStep(1, false);
    }
    double gap = Arrays.stream(gaps).sorted().skip(gaps.length / 4).findFirst().orElseThrow();
    double months = Math.rint(gap / MONTH) * MONTH;
    boolean fourWeeks = Arrays.stream(gaps).allMatch(each -> each % 28 == 0);
    if (days.length > 0 && months > 0 && Math.abs(gap - months) < 3 && !fourWeeks) {
      return new TimeStep(months, false);
    }
    return new TimeStep(
        gap,
        gap == 1
            && Arrays.stream(days).distinct().count() >= FEWEST_WEEKDAYS
            && Arrays.stream(days).allMatch(day -> dayOfWeek(day) < 5));
  }

  /** The whole number of steps from one time to another. */
  double between(double from, double to) {
    // Adding zero turns -0.0 into 0.0.
    return Math.rint((counted(to) - counted(from)) / length) + 0.0;
  }

  private double counted(double time) {
    return weekdays ? 5 * Math.floor((time + 3) / 7) + Math.min(4, dayOfWeek(time)) : time;
  }

  /** Monday is 0. The first day of 1970 was a Thursday. */
  private static int dayOfWeek(double day) {
    return Math.floorMod((long) Math.floor(day) + 3, 7);
  }
}
