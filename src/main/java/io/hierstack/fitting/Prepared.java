package io.hierstack.fitting;

import io.hierstack.auto.AutoFormula;
import io.hierstack.auto.Repeats;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.model.LogDensities;
import io.hierstack.panel.Panel;
import io.hierstack.panel.PanelNames;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A recipe that knows its training rows: their panel or their repeats, and the inputs of auto.
 *
 * @param table the training rows, with a panel's horizons
 */
public record Prepared(Recipe recipe, Table table, List<Warning> warnings) {
  public static Prepared of(Recipe given, Table rows, LogDensities densities, Progress progress) {
    Optional<Panel> panel =
        Optional.ofNullable(given.panel)
            .or(
                () ->
                    Optional.ofNullable(given.panelColumns)
                        .or(() -> PanelNames.recognise(rows))
                        .map(columns -> Panel.learn(columns, rows)));
    Table table = panel.map(known -> known.withHorizon(rows)).orElse(rows);
    Recipe placed = given.with(r -> r.panel = panel.orElse(null));
    placed.panelRows(table).ifPresent(known -> progress.note(known.description(table)));
    AutoFormula chosen = placed.resolve(table, densities);
    Recipe recipe = placed.following(chosen);
    List<Warning> warnings = new ArrayList<>(chosen.warnings());
    // A panel forecasts one outcome from several origins, and those rows are no repeats.
    List<String> repeats =
        given.weighting.repeats().isEmpty() && panel.isEmpty() && !given.derived
            ? Repeats.find(table, densities, recipe.formula.columns())
            : given.weighting.repeats();
    if (!repeats.isEmpty()) {
      warnings.add(Repeats.warning(table, repeats));
    }
    return new Prepared(
        recipe.with(r -> r.weighting = r.weighting.withRepeats(repeats)), table, warnings);
  }
}
