package io.hierstack.blending;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Warning;
import io.hierstack.encoding.Inputs;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.MissingModels;
import io.hierstack.posterior.Predictor;
import io.hierstack.posterior.WeightSummary;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** The new rows that can be blended, and their mean weights, given which models predict each. */
public final class WeighedRows {
  private static final String CHOICES =
      "With --missing-models renormalise, each row's weight is shared among the models that are"
          + " present; with --missing-models drop, such rows are left out.";

  private final List<String> models;
  private final Table table;

  /** As [model][row], 1 where the model has no prediction. */
  private final double[][] absent;

  private final List<Warning> warnings = new ArrayList<>();
  private final int[] kept;
  private final WeightSummary weights;

  /** Weighs the rows; {@code predicts} says whether a model has a prediction for a row. */
  public WeighedRows(
      CompiledFit fit, Table rows, BiPredicate<String, Integer> predicts, Progress progress) {
    Predictor predictor = fit.predictor();
    MissingModels choice = fit.missing();
    models = fit.models();
    absent = new double[models.size()][rows.rowCount()];
    for (int k = 0; k < absent.length; k++) {
      String model = models.get(k);
      Arrays.setAll(absent[k], row -> predicts.test(model, row) ? 0 : 1);
    }
    table = fit.completed(rows, absent);
    Inputs inputs = predictor.model().checkedInputs(table);
    int[] all = IntStream.range(0, rows.rowCount()).toArray();
    if (choice == MissingModels.RENORMALISE) {
      int[] gaps = gaps(models);
      Arrays.stream(gaps).forEach(this::requireSomeModel);
      kept = all;
      weights = predictor.weights(gaps.length == 0 ? inputs : inputs.without(absent), progress);
      warn(Warning.Kind.WEIGHTS_RENORMALISED, models, "The other models share the weight there.");
      return;
    }
    WeightSummary whole = predictor.weights(inputs, progress);
    List<String> needed =
        IntStream.range(0, models.size())
            .filter(k -> Arrays.stream(whole.means()[k]).anyMatch(weight -> weight > 0))
            .mapToObj(models::get)
            .toList();
    int[] gaps = gaps(needed);
    if (gaps.length > 0 && (choice == MissingModels.REFUSE || gaps.length == all.length)) {
      throw refusal(needed, gaps);
    }
    warn(Warning.Kind.ROWS_DROPPED, needed, "They are left out; use --keep to identify the rest.");
    kept = Arrays.stream(all).filter(row -> Arrays.binarySearch(gaps, row) < 0).toArray();
    weights = gaps.length == 0 ? whole : predictor.weights(inputs.select(kept), progress);
  }

  /** All of the rows, with an empty column for each input that only an absent model would give. */
  public Table table() {
    return table;
  }

  /** The rows that can be blended, counted from 0. */
  public int[] kept() {
    return kept;
  }

  /** The weights of the kept rows. */
  public WeightSummary weights() {
    return weights;
  }

  public List<Warning> warnings() {
    return warnings;
  }

  private void requireSomeModel(int row) {
    if (Arrays.stream(absent).allMatch(model -> model[row] == 1)) {
      throw table.error(row, "no model has a prediction here. Fill one in, or remove the row.");
    }
  }

  private List<String> absentThroughout(List<String> among) {
    return among.stream().filter(model -> gaps(List.of(model)).length == absent[0].length).toList();
  }

  private int[] gaps(List<String> among) {
    int[] places = among.stream().mapToInt(models::indexOf).toArray();
    return IntStream.range(0, absent[0].length)
        .filter(row -> Arrays.stream(places).anyMatch(k -> absent[k][row] == 1))
        .toArray();
  }

  private List<String> withGaps(List<String> among) {
    return among.stream().filter(model -> gaps(List.of(model)).length > 0).toList();
  }

  private InputException refusal(List<String> needed, int[] gaps) {
    List<String> missing = absentThroughout(needed);
    return missing.isEmpty()
        ? table.error(gaps[0], "there is " + where(needed, gaps) + ", starting here. " + CHOICES)
        : InputException.of(
            "Give predictions for %s too, as columns or with --model NAME=GLOB: every model"
                + " with weight is needed. Or let the others share the weight, with"
                + " --missing-models renormalise.",
            Text.list(missing));
  }

  private void warn(Warning.Kind kind, List<String> among, String consequence) {
    int[] gaps = gaps(among);
    if (gaps.length > 0) {
      warnings.add(
          kind.saying(
                  Text.format(
                      "There is %s: %s, not counting the header. %s",
                      where(among, gaps),
                      Text.list(Arrays.stream(gaps).map(row -> row + 1).boxed().toList()),
                      consequence))
              .inRows(gaps)
              .forModels(withGaps(among)));
    }
  }

  private String where(List<String> among, int[] gaps) {
    return Text.format(
        "no prediction from %s in %s", Text.list(withGaps(among)), Text.count(gaps.length, "row"));
  }
}
