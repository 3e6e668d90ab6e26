package io.hierstack.report.page;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One axis of a panel. Panels of a figure that are given the same {@code Axis} object share its
 * limits.
 */
public final class Axis {
  private static final double WIDTH_OF_A_GROUP = 0.7;

  private final String kind;
  private final String label;
  private final List<String> categories;
  private final double min;
  private final double max;

  private Axis(String kind, String label, List<String> categories, double min, double max) {
    this.kind = kind;
    this.label = label;
    this.categories = List.copyOf(categories);
    this.min = min;
    this.max = max;
  }

  public static Axis of(String label) {
    return new Axis("number", label, List.of(), Double.NaN, Double.NaN);
  }

  /** For positive values. */
  public static Axis log(String label) {
    return new Axis("log", label, List.of(), Double.NaN, Double.NaN);
  }

  /** For days since 1970. */
  public static Axis dates(String label) {
    return new Axis("date", label, List.of(), Double.NaN, Double.NaN);
  }

  /** Names at 0, 1, 2 and so on, from the top or the left. Long names read best on the y axis. */
  public static Axis categories(String label, List<String> names) {
    return new Axis("category", label, names, Double.NaN, Double.NaN);
  }

  /** Fixed limits; NaN leaves a limit to the data. */
  public Axis range(double from, double to) {
    return new Axis(kind, label, categories, from, to);
  }

  /** Where the categories stand. */
  public double[] positions() {
    return positions(0, 1);
  }

  /** Where one of several series stands within each category, clear of the others. */
  public double[] positions(int series, int seriesCount) {
    double shift = WIDTH_OF_A_GROUP * ((series + 0.5) / seriesCount - 0.5);
    double[] positions = new double[categories.size()];
    for (int i = 0; i < positions.length; i++) {
      positions[i] = i + shift;
    }
    return positions;
  }

  boolean isCategorical() {
    return kind.equals("category");
  }

  Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("kind", kind);
    map.put("label", label);
    map.put("categories", categories);
    map.put("min", min);
    map.put("max", max);
    return map;
  }
}
