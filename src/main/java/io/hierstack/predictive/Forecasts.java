package io.hierstack.predictive;

import io.hierstack.common.InputException;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Column;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * One model's forecasts, each made from its cells when it is asked for.
 *
 * @param reading how the model was read, for people
 * @param byRow empty where the model made no forecast
 */
record Forecasts(String reading, IntFunction<Optional<Predictive>> byRow) {
  /** Summarises each row's draws at once, so that they need not stay open. */
  static Forecasts ofDraws(
      String model, VariableDraws draws, int rows, Function<double[], Predictive> summary) {
    if (draws.elements() != rows) {
      throw new InputException(
          Text.format(
              "Model '%s' predicts %s, but the table has %,d. Predict exactly its rows.",
              model, Text.count(draws.elements(), "row"), rows));
    }
    Predictive[] summaries = new Predictive[rows];
    draws.forEach(
        () ->
            (values, row) -> {
              try {
                summaries[row] = summary.apply(values);
              } catch (InputException e) {
                int draw = 0;
                while (draw < values.length && Double.isFinite(values[draw])) {
                  draw++;
                }
                throw draws.error(row, draw % values.length, problem(e));
              }
            });
    return new Forecasts(
        Text.count(draws.size(), "predictive draw"), row -> Optional.of(summaries[row]));
  }

  /** Makes a forecast, and puts the place of its cell before any complaint. */
  static Optional<Predictive> at(Column column, int row, Supplier<Predictive> forecast) {
    try {
      return Optional.of(forecast.get());
    } catch (InputException e) {
      throw column.error(row, problem(e));
    }
  }

  private static String problem(InputException cause) {
    return String.valueOf(cause.getMessage())
            .replaceFirst("^The ", "the ")
            .replaceFirst("^A ", "a ")
        + " Correct the prediction.";
  }
}
