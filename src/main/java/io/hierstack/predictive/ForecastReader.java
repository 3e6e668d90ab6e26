package io.hierstack.predictive;

import io.hierstack.common.InputException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Makes one model's forecast from its numbers in one row.
 *
 * @param reading how the model is read, for people
 * @param forecast takes a number for each of the columns, with NaN where one is missing
 */
record ForecastReader(
    String reading, List<String> columns, Function<double[], Predictive> forecast) {
  /** A number that makes no forecast. Whoever catches it knows the row. */
  static final class BadCell extends RuntimeException {
    private static final long serialVersionUID = 1;

    final String column;
    final String problem;

    BadCell(String column, String problem) {
      super(problem);
      this.column = column;
      this.problem = problem;
    }
  }

  /** Makes a forecast, and blames this column for any complaint. */
  static Predictive blaming(String column, Supplier<Predictive> forecast) {
    try {
      return forecast.get();
    } catch (InputException e) {
      throw new BadCell(column, problem(e));
    }
  }

  /** The complaint as the rest of a sentence that starts with its place. */
  static String problem(InputException cause) {
    return String.valueOf(cause.getMessage())
            .replaceFirst("^The ", "the ")
            .replaceFirst("^A ", "a ")
        + " Correct the prediction.";
  }
}
