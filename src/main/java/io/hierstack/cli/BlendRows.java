package io.hierstack.cli;

import io.hierstack.Prediction;
import io.hierstack.StackingFit;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.evaluate.Blend;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** The new rows that can be blended, and their weights, given which models predict each. */
final class BlendRows {
  private static final String CHOICES =
      "With --missing-models renormalise, each row's weight is shared among the models that are"
          + " present; with --missing-models drop, such rows are left out.";

  private final StackingFit fit;
  private final Table rows;
  private final BiPredicate<String, Integer> predicts;
  private final Console console;
  private final Blend blend;
  private final int[] usable;

  BlendRows(
      StackingFit fit,
      Table rows,
      BiPredicate<String, Integer> predicts,
      MissingModels asked,
      Console console) {
    this.fit = fit;
    this.rows = rows;
    this.predicts = predicts;
    this.console = console;
    MissingModels choice =
        asked == MissingModels.REFUSE && fit.missingModels() == MissingModels.RENORMALISE
            ? MissingModels.RENORMALISE
            : asked;
    // Without the models' densities, which blending never reads and new rows may leave empty.
    Table inputs = rows.select(fit.formula().columns());
    int[] all = IntStream.range(0, rows.rowCount()).toArray();
    if (choice == MissingModels.RENORMALISE) {
      usable = all;
      blend = weigh(fit.renormalising(), withPresence(inputs));
      warn("weights-renormalised", fit.models(), "The other models share the weight there.");
      return;
    }
    Blend whole = weigh(fit, withPresence(inputs, (model, row) -> true));
    List<String> needed = whole.neededModels();
    int[] gaps = gaps(needed);
    if (gaps.length > 0 && (choice == MissingModels.REFUSE || gaps.length == all.length)) {
      throw refusal(needed, gaps);
    }
    warn("rows-dropped", needed, "They are left out; use --keep to identify the rest.");
    usable = Arrays.stream(all).filter(row -> Arrays.binarySearch(gaps, row) < 0).toArray();
    blend =
        gaps.length == 0
            ? whole
            : weigh(fit, withPresence(inputs, (model, row) -> true).rows(usable));
  }

  /** For the {@link #usable} rows. */
  Blend blend() {
    return blend;
  }

  int[] usable() {
    return usable;
  }

  private Blend weigh(StackingFit weigher, Table inputs) {
    Prediction prediction = weigher.predict(inputs, console.progress());
    console.warnAll(prediction.typedWarnings());
    return Blend.of(prediction.weights());
  }

  private Table withPresence(Table inputs) {
    for (int row = 0; row < rows.rowCount(); row++) {
      int at = row;
      if (fit.models().stream().noneMatch(model -> predicts.test(model, at))) {
        throw rows.error(row, "no model has a prediction here. Fill one in, or remove the row.");
      }
    }
    return withPresence(inputs, predicts);
  }

  /** A fit sees a model as present where it has any prediction, so each gets a stand-in column. */
  private Table withPresence(Table inputs, BiPredicate<String, Integer> present) {
    Table marked = inputs;
    for (String model : fit.models()) {
      double[] marks = new double[rows.rowCount()];
      Arrays.setAll(marks, row -> present.test(model, row) ? 0 : Double.NaN);
      marked = marked.with("q0_" + model, marks);
    }
    return marked;
  }

  private int[] gaps(List<String> models) {
    return IntStream.range(0, rows.rowCount())
        .filter(row -> models.stream().anyMatch(model -> !predicts.test(model, row)))
        .toArray();
  }

  private List<String> withGaps(List<String> models) {
    return models.stream().filter(model -> gaps(List.of(model)).length > 0).toList();
  }

  private InputException refusal(List<String> needed, int[] gaps) {
    List<String> absent =
        needed.stream().filter(model -> gaps(List.of(model)).length == rows.rowCount()).toList();
    return absent.isEmpty()
        ? rows.error(gaps[0], "there is " + where(needed, gaps) + ", starting here. " + CHOICES)
        : new InputException(
            Text.format(
                "Give predictions for %s too, as columns or with --model NAME=GLOB: every model"
                    + " with weight is needed. Or let the others share the weight, with"
                    + " --missing-models renormalise.",
                Text.list(absent)));
  }

  private void warn(String code, List<String> models, String consequence) {
    int[] gaps = gaps(models);
    if (gaps.length > 0) {
      console.warn(
          Warning.of(
                  code,
                  Text.format(
                      "There is %s: %s, not counting the header. %s",
                      where(models, gaps),
                      Text.list(Arrays.stream(gaps).map(row -> row + 1).boxed().toList()),
                      consequence))
              .inRows(gaps)
              .forModels(withGaps(models)));
    }
  }

  private String where(List<String> models, int[] gaps) {
    return Text.format(
        "no prediction from %s in %s", Text.list(withGaps(models)), Text.count(gaps.length, "row"));
  }
}
