package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** Reads named models of any kind, with no need of the outcome. */
final class ModelReader {
  private final Scoring scoring;
  private final Table table;
  private final Map<String, VariableDraws> draws;
  private final Headers headers;
  private final ClassReader classReader;

  ModelReader(Scoring given, Table table, List<String> models, Map<String, VariableDraws> draws) {
    if (Set.copyOf(models).size() < models.size()) {
      throw new InputException("A model is listed twice in " + Text.list(models) + ". Remove one.");
    }
    this.table = table;
    this.draws = draws;
    this.headers = new Headers(table, given.outcome());
    this.classReader = new ClassReader(headers, models, given.classes());
    this.scoring =
        given.outcome().isPresent() && !given.classes().isEmpty() ? given : settle(given, models);
  }

  Scoring scoring() {
    return scoring;
  }

  /** A point forecast of held-out rows comes with its own residuals' spread. */
  Forecasts read(String model, Optional<Spread> heldOut) {
    VariableDraws given = draws.get(model);
    boolean isClasses = !scoring.classes().isEmpty();
    if (given != null) {
      Support support = scoring.support();
      return Forecasts.ofDraws(
          model,
          given,
          table.rowCount(),
          row ->
              isClasses ? ClassReader.summary(row, scoring) : Predictive.fromDraws(row, support));
    }
    if (!has(model)) {
      throw new InputException(
          Text.format(
              "%s has no predictions for model '%s'. Name its columns %s, or give its draws with"
                  + " --model NAME=GLOB. To average other columns, blend takes --columns PREFIX.",
              table.source(), model, Headers.KINDS));
    }
    if (isClasses) {
      return classReader.read(model, scoring);
    }
    Optional<Double> saved = scoring.spread(model);
    return new NumericReader(headers, model, scoring)
        .read(
            heldOut
                .<IntToDoubleFunction>map(spread -> spread::without)
                .or(() -> saved.map(spread -> row -> spread)));
  }

  boolean has(String model) {
    return scoring.classes().isEmpty()
        ? new NumericReader(headers, model, scoring).kind().isPresent()
        : classReader.has(model);
  }

  /** What the columns and families imply, for a scoring that no held-out rows have settled. */
  private Scoring settle(Scoring given, List<String> models) {
    List<String> inColumns = models.stream().filter(model -> !draws.containsKey(model)).toList();
    List<String> numeric = inColumns.stream().filter(headers.numericModels()::contains).toList();
    if (given.outcome().isEmpty()
        && numeric.size() < inColumns.size()
        && inColumns.stream()
            .anyMatch(model -> !numeric.contains(model) && classReader.has(model))) {
      return classReader.settle(given, List.of(), inColumns);
    }
    if (numeric.stream().noneMatch(model -> given.familyOf(model).isForCounts())) {
      return given;
    }
    if (!given.isCounts().orElse(true)) {
      throw new InputException("--no-counts cannot go with a family for counts. Remove one.");
    }
    return given.counts(true);
  }
}
