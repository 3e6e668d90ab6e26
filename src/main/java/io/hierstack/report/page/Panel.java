package io.hierstack.report.page;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One pair of axes and the marks on it, drawn in the order given. Values that are not finite leave
 * a gap.
 */
public final class Panel {
  private static final int SIGNIFICANT_DIGITS = 5;
  private static final double LINE_WIDTH = 1.8;
  private static final double POINT_SIZE = 7;

  private final String title;
  private final Axis x;
  private final Axis y;
  private final List<Map<String, Object>> marks = new ArrayList<>();

  /** The title may be empty. */
  public Panel(String title, Axis x, Axis y) {
    this.title = title;
    this.x = x;
    this.y = y;
  }

  public Panel line(Style style, double[] xs, double[] ys) {
    return mark("line", style, LINE_WIDTH, 1, xs, ys);
  }

  /** For a jagged line, or one that is only there for comparison. */
  public Panel thinLine(Style style, double[] xs, double[] ys) {
    return mark("line", style, LINE_WIDTH / 2, 1, xs, ys);
  }

  /** A translucent band; a second one inside it shows darker. */
  public Panel band(Style style, double[] xs, double[] lower, double[] upper) {
    return mark("band", style, 0, 0.2, xs, lower, upper);
  }

  public Panel points(Style style, double[] xs, double[] ys) {
    return mark("points", style, POINT_SIZE, 1, xs, ys);
  }

  /** Small translucent points, for a cloud of up to a few thousand. */
  public Panel scatter(Style style, double[] xs, double[] ys) {
    boolean dense = xs.length > 250;
    return mark("points", style, dense ? 3.2 : 4.5, dense ? 0.4 : 0.6, xs, ys);
  }

  /** Ticks along the bottom, to show where the data lie. */
  public Panel rug(Style style, double[] xs) {
    return mark("rug", style, 1, 1, xs);
  }

  /**
   * Points with intervals. They lie flat when the y axis has categories, and stand upright
   * otherwise; {@code at} is on the other axis (see {@link Axis#positions}).
   */
  public Panel intervals(
      Style style, double[] at, double[] centre, double[] lower, double[] upper) {
    mark("ranges", style, 1.2, 1, at, lower, upper);
    return y.isCategorical() ? points(style, centre, at) : points(style, at, centre);
  }

  /** Thick inner intervals, to go under {@link #intervals}. */
  public Panel innerIntervals(Style style, double[] at, double[] lower, double[] upper) {
    return mark("ranges", style, 3.2, 1, at, lower, upper);
  }

  /** Bars from zero, oriented like {@link #intervals}. */
  public Panel bars(Style style, double[] at, double[] values) {
    return mark("ranges", style, 12, 1, at, new double[values.length], values);
  }

  /** There is one edge more than there are heights. */
  public Panel histogram(Style style, double[] edges, double[] heights) {
    double[] xs = new double[2 * heights.length];
    double[] tops = new double[xs.length];
    for (int i = 0; i < xs.length; i++) {
      xs[i] = edges[(i + 1) / 2];
      tops[i] = heights[i / 2];
    }
    return mark("band", style, 0, 0.55, xs, new double[xs.length], tops);
  }

  public Panel horizontalLine(Style style, double at) {
    return mark("horizontal", style, 1, 1, new double[] {at});
  }

  public Panel verticalLine(Style style, double at) {
    return mark("vertical", style, 1, 1, new double[] {at});
  }

  List<Axis> axes() {
    return List.of(x, y);
  }

  Map<String, Object> toMap(List<Axis> axesOfFigure) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("title", title);
    map.put("x", axesOfFigure.indexOf(x));
    map.put("y", axesOfFigure.indexOf(y));
    map.put("marks", marks);
    return map;
  }

  private Panel mark(String kind, Style style, double size, double opacity, double[]... columns) {
    List<double[]> data = new ArrayList<>();
    for (double[] column : columns) {
      if (column.length != columns[0].length) {
        throw new IllegalArgumentException("The columns of a mark differ in length: " + kind);
      }
      data.add(shortened(column));
    }
    Map<String, Object> mark = new LinkedHashMap<>(style.toMap());
    mark.put("kind", kind);
    mark.put("size", size);
    mark.put("opacity", opacity);
    mark.put("data", data);
    marks.add(mark);
    return this;
  }

  /** Drops digits that no eye could see; values far from zero but close together keep more. */
  private static double[] shortened(double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      if (Double.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    double[] result = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      double size = Math.min(Math.abs(values[i]), high - low);
      double scale = Math.pow(10, SIGNIFICANT_DIGITS - Math.ceil(Math.log10(size)));
      double rounded = Math.rint(values[i] * scale) / scale;
      result[i] = Double.isFinite(rounded) ? rounded : values[i];
      if (Double.isInfinite(result[i])) {
        result[i] = Double.NaN;
      }
    }
    return result;
  }
}
