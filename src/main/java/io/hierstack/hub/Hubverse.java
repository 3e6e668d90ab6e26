package io.hierstack.hub;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The names that hubs give their columns. */
final class Hubverse {
  static final String MODEL = "model_id";
  static final String OUTPUT_TYPE = "output_type";
  static final String LEVEL = "output_type_id";
  static final String VALUE = "value";
  static final String TARGET = "target";
  static final String HORIZON = "horizon";
  static final String LOCATION = "location";
  static final String VERSION = "as_of";
  static final String ORACLE_VALUE = "oracle_value";
  static final String QUANTILE = "quantile";

  /** Every other column of a model's output says which task a row is of. */
  static final List<String> OUTPUT = List.of(MODEL, OUTPUT_TYPE, LEVEL, VALUE);

  static final List<String> REFERENCE_DATES =
      List.of("reference_date", "origin_date", "forecast_date");
  static final List<String> TARGET_DATES = List.of("target_end_date", "target_date");
  static final List<String> OBSERVATION_DATES =
      List.of("target_end_date", "target_date", "date", "time_idx", "time");
  static final List<String> OBSERVATIONS = List.of("observation", ORACLE_VALUE, VALUE);

  private Hubverse() {}

  static boolean isDate(String column) {
    return REFERENCE_DATES.contains(column) || TARGET_DATES.contains(column);
  }

  static Optional<String> firstOf(List<String> names, Collection<String> columns) {
    return names.stream().filter(columns::contains).findFirst();
  }

  /** The value that comes most often; of several, the first. */
  static <T> T commonest(Collection<T> values) {
    Map<T, Integer> counts = new LinkedHashMap<>();
    values.forEach(value -> counts.merge(value, 1, Integer::sum));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
