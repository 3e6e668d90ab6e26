package io.hierstack.report.page;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A grid of panels under one legend, with a caption. It is saved as one SVG file. */
public final class Figure {
  private final String name;
  private final String caption;
  private final List<Panel> panels = new ArrayList<>();
  private int columns;
  private int panelHeight;

  /** The name, reduced to letters and digits, is that of the saved file. */
  public Figure(String name, String caption) {
    this.name = name;
    this.caption = caption;
  }

  public Figure add(Panel panel) {
    panels.add(panel);
    return this;
  }

  /** Panels in a row; by default up to five, in rows that are about equally full. */
  public Figure columns(int count) {
    columns = count;
    return this;
  }

  /** In pixels; by default it follows from a panel's width, or from its number of categories. */
  public Figure panelHeight(int pixels) {
    panelHeight = pixels;
    return this;
  }

  String caption() {
    return caption;
  }

  Map<String, Object> toMap() {
    if (panels.isEmpty()) {
      throw new IllegalStateException("The figure has no panel: " + name);
    }
    List<Axis> axes = new ArrayList<>();
    List<Object> axisMaps = new ArrayList<>();
    List<Object> panelMaps = new ArrayList<>();
    for (Panel panel : panels) {
      for (Axis axis : panel.axes()) {
        if (!axes.contains(axis)) {
          axes.add(axis);
          axisMaps.add(axis.toMap());
        }
      }
      panelMaps.add(panel.toMap(axes));
    }
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("name", name);
    map.put("columns", Math.min(panels.size(), columns > 0 ? columns : defaultColumns()));
    map.put("panelHeight", panelHeight);
    map.put("axes", axisMaps);
    map.put("panels", panelMaps);
    return map;
  }

  private int defaultColumns() {
    int rows = (panels.size() + 4) / 5;
    return (panels.size() + rows - 1) / rows;
  }
}
