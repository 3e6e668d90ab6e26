package io.hierstack.formats.netcdf;

import io.hierstack.formats.CellSink;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How NetCDF stores dates: as numbers in such units as "days since 2020-01-31 00:00:00". */
record TimeUnits(ChronoUnit unit, LocalDateTime origin) {
  private static final Pattern FORM =
      Pattern.compile(
          "(days|hours|minutes|seconds|(?:milli|micro|nano)(?=seconds))(?:seconds)? since"
              + " (\\d{4}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?))?");

  static Optional<TimeUnits> parse(String units) {
    Matcher parts = FORM.matcher(units);
    if (!parts.lookingAt()) {
      return Optional.empty();
    }
    String unit = parts.group(1).toUpperCase(Locale.ROOT);
    LocalTime time = parts.group(3) == null ? LocalTime.MIDNIGHT : LocalTime.parse(parts.group(3));
    return Optional.of(
        new TimeUnits(
            ChronoUnit.valueOf(unit.endsWith("S") ? unit : unit + "S"),
            LocalDate.parse(parts.group(2)).atTime(time)));
  }

  String format(Number count) {
    long micros =
        new BigDecimal(count.toString())
            .multiply(BigDecimal.valueOf(unit.getDuration().toNanos(), 3))
            .setScale(0, RoundingMode.HALF_EVEN)
            .longValueExact();
    return CellSink.iso(origin.plus(micros, ChronoUnit.MICROS));
  }
}
