package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * One model's forecasts, each made from its cells when it is asked for.
 *
 * @param reading how the model was read, for people
 * @param byRow empty where the model made no forecast
 */
record Forecasts(String reading, IntPredicate isPresent, IntFunction<Optional<Predictive>> byRow) {
  /** Summarises each row's draws at once, so that they need not stay open. */
  static Forecasts ofDraws(String model, VariableDraws draws, int rows, Scoring scoring) {
    if (draws.elements() != rows) {
      throw InputException.of(
          "Model '%s' predicts %s, but the table has %,d. Predict exactly its rows.",
          model, Text.count(draws.elements(), "row"), rows);
    }
    boolean isClasses = !scoring.classes().isEmpty();
    Support support = scoring.support();
    Predictive[] summaries = new Predictive[rows];
    draws.forEach(
        () ->
            (values, row) -> {
              try {
                summaries[row] =
                    isClasses
                        ? ClassReader.summary(values, scoring)
                        : Predictive.fromDraws(values, support);
              } catch (InputException e) {
                int draw = 0;
                while (draw < values.length && Double.isFinite(values[draw])) {
                  draw++;
                }
                throw draws.error(row, draw % values.length, ForecastReader.problem(e));
              }
            });
    return new Forecasts(
        Text.count(draws.size(), "predictive draw"),
        row -> true,
        row -> Optional.of(summaries[row]));
  }

  Forecasts rows(int[] places) {
    return new Forecasts(
        reading, row -> isPresent.test(places[row]), row -> byRow.apply(places[row]));
  }
}
