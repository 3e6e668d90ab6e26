package io.hierstack.evaluate;

import io.hierstack.verdict.Units;
import java.util.Arrays;
import java.util.List;

/**
 * Which rows err together, and so count once in a standard error.
 *
 * @param noun what a cluster is called in messages
 * @param labels one for each row of the scored table; empty if rows are independent
 */
record Clusters(String noun, List<?> labels) {
  static final Clusters NONE = new Clusters("row", List.of());

  Units of(int[] rows) {
    return labels.isEmpty()
        ? Units.rows(rows.length)
        : Units.clusters(noun, Arrays.stream(rows).mapToObj(labels::get).toList());
  }

  /** Whether these rows lie in more than one cluster. */
  boolean divide(int[] rows) {
    return !labels.isEmpty()
        && Arrays.stream(rows).anyMatch(row -> !labels.get(row).equals(labels.get(rows[0])));
  }
}
