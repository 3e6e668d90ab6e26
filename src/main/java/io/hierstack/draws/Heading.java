package io.hierstack.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's name, and what ArviZ's data frames add to it: {@code ('log_likelihood', 'y[0]',
 * 'Bern')}.
 *
 * @param group empty if there is none
 * @param name in dotted form
 * @param coordinates a label for each index, or none
 */
record Heading(String group, String name, List<String> coordinates) {
  private static final Pattern GROUP =
      Pattern.compile(
          "(warmup_|unconstrained_)?(posterior|prior|predictions|sample_stats|log_likelihood"
              + "|log_prior)(_predictive|_prior)?");

  /** One item of a Python tuple, perhaps inside a call: np.int64(3). */
  private static final Pattern ITEM =
      Pattern.compile("(?:[\\w.]++\\()?(?:'([^']*+)'|\"([^\"]*+)\"|([^,()'\" ]++))");

  static Heading parse(String text) {
    List<String> items = text.startsWith("('") && text.endsWith(")") ? items(text) : List.of();
    if (items.isEmpty()) {
      return new Heading("", ColumnNames.dotted(text), List.of());
    }
    int at = items.size() > 1 && isArvizGroup(items.get(0)) ? 1 : 0;
    List<String> coordinates = List.copyOf(items.subList(at + 1, items.size()));
    String name = items.get(at);
    return new Heading(
        at == 0 ? "" : items.get(0),
        name.endsWith("]") ? ColumnNames.dotted(name) : ColumnNames.element(name, coordinates),
        coordinates);
  }

  static boolean isArvizGroup(String name) {
    return GROUP.matcher(name).matches();
  }

  private static List<String> items(String tuple) {
    List<String> items = new ArrayList<>();
    Matcher item = ITEM.matcher(tuple);
    while (item.find()) {
      int form = item.group(1) != null ? 1 : item.group(2) != null ? 2 : 3;
      items.add(item.group(form).replace(" 00:00:00", ""));
    }
    return items;
  }
}
