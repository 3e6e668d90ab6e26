package io.hierstack.cli;

import io.hierstack.StackingFit;
import io.hierstack.encoding.Gaps;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.model.Term;
import io.hierstack.model.Terms;
import io.hierstack.table.Column;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The mean weights of the training rows in each cell, and in each third of each input. For trees it
 * first ranks the inputs, and shows only the top ones.
 */
final class WhereTable {
  static final int MOST_MODELS = 8;

  private static final int MOST_CELLS = 12;
  private static final int MOST_RANKED = 8;
  private static final int MOST_OF_TREES = 3;

  private final Table training;
  private final List<double[]> weights;
  private final TextTable table;
  private final List<String> footnotes = new ArrayList<>();
  private final Set<String> shown = new HashSet<>();
  private List<String> ranking = List.of();
  private boolean hasRows;

  WhereTable(StackingFit fit, List<String> models) {
    this.training = fit.training();
    this.weights = models.stream().map(fit.trainingWeights()::mean).toList();
    List<String> header = new ArrayList<>(List.of("mean weight in", "rows"));
    models.forEach(model -> header.add(model + " "));
    this.table = new TextTable(header);
    for (Term term : fit.formula().terms()) {
      List<String> columns =
          switch (term.kind()) {
            case CELLS -> {
              addCells((Cells) term, MOST_CELLS);
              yield List.of();
            }
            case FEATURES, GP -> term.columns();
            case TREES -> rank(fit.importance());
            case INTERCEPT, OWN, AUTO -> List.of();
          };
      columns.stream().filter(shown::add).map(training::column).forEach(this::addColumn);
    }
    footnotes.add(
        "  * the heaviest"
            + (models.size() < fit.models().size() ? " of the models shown" : " model"));
  }

  @Override
  public String toString() {
    List<String> parts = new ArrayList<>(ranking);
    if (hasRows) {
      parts.add("Where?\n" + table + "\n" + String.join("\n", footnotes));
    } else if (parts.isEmpty()) {
      parts.add("Where?\n  The weights follow each model's own inputs.");
    }
    return String.join("\n\n", parts);
  }

  /** Notes the ranking, and returns the top columns. */
  private List<String> rank(Map<String, Double> importance) {
    List<String> moving =
        importance.keySet().stream()
            .filter(name -> importance.getOrDefault(name, 0.0) > 0)
            .toList();
    TextTable ranks = new TextTable("input", "weight moved");
    moving.stream()
        .limit(MOST_RANKED)
        .forEach(name -> ranks.row(name, TextTable.number(importance.getOrDefault(name, 0.0), 3)));
    String note =
        "The share of a row's weight that moves when the input is shuffled."
            + (moving.size() > MOST_RANKED ? " --json lists all." : "");
    ranking =
        List.of(
            "Which inputs matter?\n"
                + (moving.isEmpty()
                    ? "  None. The trees found no signal that held up out of fold, so the weights are constant."
                    : ranks + "\n" + TextTable.paragraph(note)));
    return moving.stream().filter(training::has).limit(MOST_OF_TREES).toList();
  }

  private void addColumn(Column column) {
    if (column.kind() == Column.Kind.TEXT) {
      addCells(Terms.cells(column.name()).allowMissing(), MOST_CELLS / 2);
    } else {
      addThirds(column);
    }
  }

  private void addCells(Cells term, int most) {
    String[] labels = term.labels(training);
    Map<String, List<Integer>> rows =
        IntStream.range(0, labels.length).boxed().collect(Collectors.groupingBy(i -> labels[i]));
    List<String> largest =
        Levels.sorted(rows.keySet()).stream()
            .sorted(Comparator.comparing(label -> -rows.getOrDefault(label, List.of()).size()))
            .limit(most)
            .toList();
    String name = String.join(":", term.columns());
    for (String label : Levels.sorted(largest)) {
      addRow(
          name + " = " + label,
          rows.getOrDefault(label, List.of()).stream().mapToInt(Integer::intValue).toArray());
    }
    if (rows.size() > most) {
      footnotes.add(Text.format("  The %d largest of %,d cells of %s.", most, rows.size(), name));
    }
  }

  private void addThirds(Column column) {
    double[] x = Gaps.numbers(training, column.name());
    double[] known = Gaps.known(x);
    if (known.length < x.length) {
      addRow(
          column.name() + " missing",
          IntStream.range(0, x.length).filter(column::isMissing).toArray());
    }
    if (known.length == 0) {
      return;
    }
    double[] cuts = {
      Double.NEGATIVE_INFINITY,
      Stats.quantile(known, 1 / 3.0),
      Stats.quantile(known, 2 / 3.0),
      Double.POSITIVE_INFINITY
    };
    for (int third = 0; third < 3; third++) {
      double from = cuts[third];
      double to = cuts[third + 1];
      int[] rows = IntStream.range(0, x.length).filter(i -> x[i] > from && x[i] <= to).toArray();
      if (rows.length > 0) {
        double[] inside = IntStream.of(rows).mapToDouble(i -> x[i]).toArray();
        String low = spell(column, Arrays.stream(inside).min().orElseThrow());
        String high = spell(column, Stats.max(inside));
        addRow(column.name() + (low.equals(high) ? " = " : " " + low + " to ") + high, rows);
      }
    }
  }

  private void addRow(String label, int[] rows) {
    double[] means =
        weights.stream()
            .mapToDouble(w -> IntStream.of(rows).mapToDouble(i -> w[i]).sum() / rows.length)
            .toArray();
    List<String> cells = new ArrayList<>(List.of(label, Integer.toString(rows.length)));
    for (int k = 0; k < means.length; k++) {
      cells.add(TextTable.number(means[k], 2) + (k == Stats.argMax(means) ? "*" : " "));
    }
    table.row(cells);
    hasRows = true;
  }

  private static String spell(Column column, double value) {
    if (column.kind() == Column.Kind.DATE) {
      return LocalDate.ofEpochDay((long) Math.floor(value)).toString();
    }
    return BigDecimal.valueOf(Math.abs(value) >= 100 ? Math.rint(value) : value)
        .round(new MathContext(Math.abs(value) >= 100 ? 15 : 3))
        .stripTrailingZeros()
        .toPlainString();
  }
}
