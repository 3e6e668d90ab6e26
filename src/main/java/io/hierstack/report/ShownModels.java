package io.hierstack.report;

import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Style;
import java.util.List;

/** The models that a page's figures show, in the table's order: all, or the most important. */
final class ShownModels {
  static final int MOST = 20;

  private final int total;
  private final int[] indices;
  private final List<String> names;

  ShownModels(List<String> models, double[] importance) {
    total = models.size();
    indices = Picks.largest(importance, MOST);
    names = List.copyOf(Picks.at(models, indices));
  }

  int count() {
    return indices.length;
  }

  /** The position among all models of the one shown at this place. */
  int index(int place) {
    return indices[place];
  }

  List<String> names() {
    return names;
  }

  String name(int place) {
    return names.get(place);
  }

  Style style(int place) {
    return Style.series(place, names.get(place));
  }

  /** A sentence to end a caption with, or nothing when every model is shown. */
  String note(String importance) {
    return count() == total
        ? ""
        : Text.format(
            " Of the %,d models, the %d with the largest %s are shown.",
            total, count(), importance);
  }
}
