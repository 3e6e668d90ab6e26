package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.VariableDraws;
import io.hierstack.evaluate.Blend;
import io.hierstack.evaluate.BlendedRow;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.predictive.Predictive;
import io.hierstack.table.CsvOutput;
import io.hierstack.table.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The table that {@code blend} gives: a line for each new row, made only as it is written. */
final class BlendOutput {
  private static final String LIKELIEST = "class";

  private final Table kept;
  private final List<String> names;
  private final int draws;

  /** Gives each row's numbers and its index to an action, in order. */
  private final Consumer<ObjIntConsumer<double[]>> lines;

  /** If there are any, the numbers are their probabilities, and the likeliest follows them. */
  private final List<String> classes;

  private BlendOutput(
      Table kept,
      List<String> names,
      int draws,
      List<String> classes,
      Consumer<ObjIntConsumer<double[]>> lines) {
    this.classes = classes;
    this.kept = kept;
    this.names = names;
    this.draws = draws;
    this.lines = lines;
    for (String name : kept.columnNames()) {
      if (names.contains(name) || (name.equals(LIKELIEST) && !classes.isEmpty())) {
        throw new InputException(
            "The output has a column '"
                + name
                + "' of its own. Rename it, or drop it from --keep.");
      }
    }
  }

  static BlendOutput ofMeans(Table kept, double[] means) {
    return new BlendOutput(
        kept,
        List.of("mean"),
        0,
        List.of(),
        action ->
            IntStream.range(0, means.length)
                .forEach(i -> action.accept(new double[] {means[i]}, i)));
  }

  static BlendOutput ofMixtures(
      Table kept, List<Predictive> mixtures, List<String> classes, double[] quantiles) {
    return new BlendOutput(
        kept,
        classes.isEmpty() ? summaryNames(quantiles) : classes.stream().map(c -> "p_" + c).toList(),
        0,
        classes,
        action ->
            IntStream.range(0, mixtures.size())
                .forEach(i -> action.accept(line(mixtures.get(i), classes.size(), quantiles), i)));
  }

  static BlendOutput ofDraws(
      Table kept,
      Blend blend,
      Map<String, VariableDraws> models,
      double[] quantiles,
      boolean withDraws) {
    int draws = blend.drawCount(models);
    List<String> names = summaryNames(quantiles);
    IntStream.rangeClosed(1, withDraws ? draws : 0).forEach(draw -> names.add("draw_" + draw));
    return new BlendOutput(
        kept,
        names,
        draws,
        List.of(),
        action ->
            blend.forEachRow(
                models, row -> action.accept(line(row, quantiles, withDraws), row.row())));
  }

  static void checkQuantiles(double[] quantiles) {
    if (Arrays.stream(quantiles).filter(p -> p >= 0 && p <= 1).distinct().count()
        < quantiles.length) {
      throw new InputException("--quantiles takes different numbers from 0 to 1, such as 0.1,0.9.");
    }
  }

  Map<String, Object> facts() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("rows", kept.rowCount());
    if (draws > 0) {
      json.put("draws", draws);
    }
    return json;
  }

  void write(Appendable target, Progress progress) {
    List<String> header = new ArrayList<>(kept.columnNames());
    List<String[]> texts = header.stream().map(name -> kept.column(name).texts()).toList();
    header.addAll(names);
    if (!classes.isEmpty()) {
      header.add(LIKELIEST);
    }
    CsvOutput csv = new CsvOutput(target, header);
    lines.accept(
        (numbers, row) -> {
          texts.forEach(column -> csv.cell(column[row]));
          Arrays.stream(numbers).forEach(csv::cell);
          if (!classes.isEmpty()) {
            csv.cell(classes.get(Stats.argMax(numbers)));
          }
          csv.endRow();
          progress.report("Blending", row + 1L, kept.rowCount());
        });
  }

  Map<String, Object> columns() {
    Map<String, Object> columns = new LinkedHashMap<>();
    kept.columnNames().forEach(name -> columns.put(name, kept.column(name).texts()));
    double[][] values = new double[names.size()][kept.rowCount()];
    lines.accept(
        (numbers, row) ->
            IntStream.range(0, numbers.length).forEach(c -> values[c][row] = numbers[c]));
    IntStream.range(0, values.length).forEach(c -> columns.put(names.get(c), values[c]));
    if (!classes.isEmpty()) {
      columns.put(
          LIKELIEST,
          Arrays.stream(Stats.transpose(values))
              .map(p -> classes.get(Stats.argMax(p)))
              .toArray(String[]::new));
    }
    return columns;
  }

  private static List<String> summaryNames(double[] quantiles) {
    List<String> names = new ArrayList<>(List.of("mean", "sd"));
    Arrays.stream(quantiles).forEach(probability -> names.add(quantileName(probability)));
    return names;
  }

  private static double[] line(Predictive mixture, int classes, double[] quantiles) {
    return (classes > 0
            ? IntStream.range(0, classes).mapToDouble(c -> Math.exp(mixture.logDensity(c)))
            : DoubleStream.concat(
                DoubleStream.of(mixture.mean(), mixture.sd()),
                Arrays.stream(quantiles).map(mixture::quantile)))
        .toArray();
  }

  private static double[] line(BlendedRow row, double[] quantiles, boolean withDraws) {
    DoubleStream summary =
        DoubleStream.concat(
            DoubleStream.of(row.mean(), row.sd()), Arrays.stream(row.quantiles(quantiles)));
    return (withDraws ? DoubleStream.concat(summary, Arrays.stream(row.draws())) : summary)
        .toArray();
  }

  /** q05, q50, q02.5: the percentage, with two digits before any point. */
  private static String quantileName(double probability) {
    BigDecimal percent = BigDecimal.valueOf(probability).movePointRight(2).stripTrailingZeros();
    return Text.format("q%s%s", probability < 0.1 ? "0" : "", percent.toPlainString());
  }
}
