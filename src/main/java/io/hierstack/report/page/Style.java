package io.hierstack.report.page;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How one series looks. Series with the same label share one entry of the figure's legend. */
public record Style(String label, String colour, String dash, String symbol, boolean listed) {
  // Okabe and Ito's palette, then colours from Paul Tol's. No twenty colours stay apart for every
  // reader, so the symbol changes with each series, and the dash with each run of seven.
  private static final List<String> COLOURS =
      List.of(
          "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255",
          "#999933", "#44AA99", "#AA4499", "#117733", "#EE6677", "#663333", "#6699CC", "#997700",
          "#225555", "#EE8866", "#222255", "#99BB55");
  private static final List<String> SYMBOLS = List.of("circle", "triangle", "rect", "diamond");
  private static final List<String> DASHES = List.of("solid", "dashed", "dotted");
  private static final int SERIES_PER_DASH = 7;

  /** The look of a model or a method: the same index gives the same colour on every page. */
  public static Style series(int index, String label) {
    return new Style(
        label,
        COLOURS.get(index % COLOURS.size()),
        DASHES.get(index / SERIES_PER_DASH % DASHES.size()),
        SYMBOLS.get(index % SYMBOLS.size()),
        true);
  }

  /** Near black, for what is no model: data, the truth, a fit's own result. */
  public static Style ink(String label) {
    return new Style(label, "#222222", "solid", "circle", true);
  }

  /** Grey, for background and reference. */
  public static Style grey(String label) {
    return new Style(label, "#808080", "solid", "circle", true);
  }

  public Style dashed() {
    return new Style(label, colour, "dashed", symbol, listed);
  }

  public Style dotted() {
    return new Style(label, colour, "dotted", symbol, listed);
  }

  /** Open circles for points. */
  public Style hollow() {
    return new Style(label, colour, dash, "emptyCircle", listed);
  }

  /** For a panel that its title names: the colour alone, and no entry in the legend. */
  public Style unlisted() {
    return new Style(label, colour, "solid", "circle", false);
  }

  Map<String, Object> toMap() {
    return new TreeMap<>(
        Map.of("label", label, "colour", colour, "dash", dash, "symbol", symbol, "listed", listed));
  }
}
