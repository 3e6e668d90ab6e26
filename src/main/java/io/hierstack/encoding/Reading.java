package io.hierstack.encoding;

import io.hierstack.common.InputException;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.model.Input;
import io.hierstack.model.Term;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a term reads one continuous input: as it is or as a rank, and with or without gaps.
 *
 * @param hadGaps whether some training value was missing
 */
record Reading(Input input, @Nullable Ranks ranks, boolean allowsGaps, boolean hadGaps) {
  static Reading learn(Term term, Input input, boolean allowsGaps, Table table) {
    double[] values = new Reading(input, null, allowsGaps, false).values(Fields.of(table));
    return new Reading(
        input, term.isRanked(input) ? Ranks.learn(values) : null, allowsGaps, Gaps.any(values));
  }

  /** From a term's saved form, which in format 1 says nothing of readings. */
  static List<Reading> fromJson(Term term, boolean allowsGaps, JsonValue json) {
    List<Reading> readings = new ArrayList<>();
    for (Input input : term.inputs()) {
      JsonValue saved = json.path("readings").path(readings.size());
      Ranks ranks = term.isRanked(input) ? Ranks.fromJson(saved) : null;
      readings.add(new Reading(input, ranks, allowsGaps, saved.path("had_gaps").asBoolean()));
    }
    return List.copyOf(readings);
  }

  static List<Map<String, Object>> toJson(List<Reading> readings) {
    return readings.stream().map(Reading::toJson).toList();
  }

  /** NaN where a value is missing. */
  double[] values(Fields rows) {
    double[] values = rows.numbers(input);
    if (!allowsGaps && Gaps.any(values)) {
      refuseGaps(rows);
    }
    return ranks == null ? values : ranks.of(values);
  }

  private void refuseGaps(Fields rows) {
    try {
      rows.column(input.column()).numbers();
    } catch (InputException gap) {
      throw new InputException(
          gap.getMessage() + " Or fit with missing=allow in relu() or linear().", gap);
    }
  }

  private Map<String, Object> toJson() {
    Map<String, Object> json = JsonValue.object("had_gaps", hadGaps);
    if (ranks != null) {
      json.putAll(ranks.toJson());
    }
    return json;
  }
}
