package io.hierstack.hub;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Gathers faulty forecasts, so that each kind of fault makes one warning. */
final class Mentions {
  /** What can be wrong with a forecast, and what is done about it. */
  enum Fault {
    UNUSABLE(
        Warning.Kind.SKIPPED_FORECASTS,
        "Skipped for having under two quantiles, or two values for one: %s."),
    CROSSING(
        Warning.Kind.CROSSING_QUANTILES,
        "Quantiles that fall as the level rises were passed over, or sorted if many, in %s."),
    OTHER_DATE(
        Warning.Kind.MOVED_FORECASTS,
        "Counted in the other teams' round, though dated a few days from it: %s."),
    OTHER_HORIZON(
        Warning.Kind.MOVED_FORECASTS,
        "Given the horizon that other teams use for the same target date: %s. Check those dates."),
    WILD(
        Warning.Kind.WILD_FORECASTS,
        "Set aside as far from the other teams and the latest outcomes: %s. Check their units."),
    ALL_WILD(
        Warning.Kind.WILD_FORECASTS,
        "Far from each other, yet kept since nothing says which is right: %s. Check their units.");

    private final Warning.Kind kind;
    private final String message;

    Fault(Warning.Kind kind, String message) {
      this.kind = kind;
      this.message = message;
    }
  }

  private final Map<Fault, List<Map.Entry<String, Task>>> faults = new EnumMap<>(Fault.class);

  void add(Fault fault, String model, Task task) {
    faults.computeIfAbsent(fault, unseen -> new ArrayList<>()).add(Map.entry(model, task));
  }

  /** Each names the models, and the last forecast as an example. */
  List<Warning> warnings(ModelOutput output) {
    List<Warning> warnings = new ArrayList<>();
    faults.forEach(
        (fault, all) -> {
          List<String> models = all.stream().map(Map.Entry::getKey).distinct().sorted().toList();
          Map.Entry<String, Task> last = all.get(all.size() - 1);
          List<String> cells =
              output.taskColumns.stream()
                  .map(column -> column + " " + output.spelling(last.getValue(), column))
                  .toList();
          String which =
              Text.format(
                  "%s by %s, such as that of %s for %s",
                  Text.count(all.size(), "forecast"),
                  Text.list(models),
                  last.getKey(),
                  String.join(", ", cells));
          warnings.add(fault.kind.saying(Text.format(fault.message, which)).forModels(models));
        });
    return warnings;
  }
}
