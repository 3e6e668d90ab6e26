package io.hierstack.leaderboard;

import io.hierstack.internal.strings.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One line of a leaderboard.
 *
 * @param name such as "this blend", "the simple average" or the name of a model
 * @param missingRows how many scored rows a model did not forecast; there it is given the average
 *     of the others
 */
public record Standing(String name, Kind kind, Map<Measure, Figure> figures, int missingRows) {
  /** What made the forecasts. */
  public enum Kind {
    /** One of hierstack's own blends. */
    BLEND,
    /** A usual way to combine the models. */
    ENSEMBLE,
    /** One of the models alone. */
    MODEL,
    /** The same forecast for every row. */
    CONSTANT
  }

  /** A measure's value on the held-out rows, and its standard error. */
  public record Figure(double value, double se) {}

  /** Keeps the figures in their order. */
  public Standing {
    figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
  }

  /** The figure for one of {@link Leaderboard#measures}. */
  public Figure get(Measure measure) {
    Figure figure = figures.get(measure);
    if (figure == null) {
      throw new IllegalArgumentException("This leaderboard has no " + measure.heading() + ".");
    }
    return figure;
  }

  /** An element of the JSON key {@code leaderboard}. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("name", name);
    map.put("kind", Text.label(kind));
    figures.forEach(
        (measure, figure) -> {
          map.put(measure.key(), figure.value);
          map.put(measure.key() + "_se", figure.se);
        });
    map.put("missing_rows", missingRows);
    return map;
  }
}
