package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.table.Table;
import io.hierstack.table.TableOutput;
import io.hierstack.verdict.Verdict;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** A hub's ensemble: its quantiles, its weights, and how it has done. Immutable. */
public final class EnsembleResult {
  private static final String NAME = "hierstack-ensemble";

  /**
   * How the ensemble did on one target. The figures are NaN while no outcome is known.
   *
   * @param target empty if the hub has no such column
   * @param scoredTasks those of the tasks whose outcomes are in the target data
   * @param wis their mean weighted interval score; lower is better
   * @param equalWis the same for the mixture with equal weights
   * @param coverage the share of their outcomes within the central 90% interval
   * @param narrowing what the last round multiplied the normal scores of its levels by, at most 1.1
   * @param verdict whether it beat the equal mixture, if several rounds were scored
   */
  public record Review(
      String target,
      int rounds,
      int tasks,
      int scoredTasks,
      double wis,
      double equalWis,
      double coverage,
      double narrowing,
      Optional<Verdict> verdict) {}

  private final ModelOutput output;
  private final List<TaskEnsemble> ensembles;
  private final List<Review> reviews;
  private final List<Warning> warnings;

  EnsembleResult(
      ModelOutput output,
      List<TaskEnsemble> ensembles,
      List<Review> reviews,
      List<Warning> warnings) {
    this.output = output;
    this.ensembles = List.copyOf(ensembles);
    this.reviews = List.copyOf(reviews);
    this.warnings = List.copyOf(warnings);
  }

  /** A row for each task and quantile, in the columns of the model output. */
  public Table quantiles() {
    Table.Builder table = Table.builder().source("the ensemble");
    ToIntFunction<TaskEnsemble> rows = ensemble -> ensemble.levels.length;
    for (String column : output.columns) {
      switch (column) {
        case Hubverse.MODEL -> table.add(column, repeated(ensemble -> NAME, rows));
        case Hubverse.OUTPUT_TYPE ->
            table.add(column, repeated(ensemble -> Hubverse.QUANTILE, rows));
        case Hubverse.LEVEL -> table.add(column, joined(ensemble -> ensemble.levels));
        case Hubverse.VALUE -> table.add(column, joined(EnsembleResult::rounded));
        default ->
            table.add(column, repeated(ensemble -> output.spelling(ensemble.task, column), rows));
      }
    }
    return table.build();
  }

  /** The task columns, {@code model_id} and {@code weight}. Each task's weights sum to one. */
  public Table weights() {
    Table.Builder table = Table.builder().source("the ensemble's weights");
    for (String column : output.taskColumns) {
      table.add(
          column,
          repeated(
              ensemble -> output.spelling(ensemble.task, column),
              ensemble -> ensemble.weights.length));
    }
    String[] models =
        ensembles.stream()
            .flatMap(ensemble -> ensemble.task.models().stream())
            .toArray(String[]::new);
    return table
        .add(Hubverse.MODEL, models)
        .add("weight", joined(ensemble -> ensemble.weights))
        .build();
  }

  /**
   * Writes the quantiles and, if a file is given for them, the weights: both or neither. In Parquet
   * the columns have the types that the hub's {@code tasks.json} implies.
   *
   * @param replace whether files that exist may be replaced
   */
  public void write(Path quantilesFile, Optional<Path> weightsFile, boolean replace) {
    Map<Path, Consumer<Appendable>> files = new LinkedHashMap<>();
    files.put(quantilesFile.toAbsolutePath().normalize(), quantiles()::write);
    weightsFile.ifPresent(file -> files.put(file.toAbsolutePath().normalize(), weights()::write));
    if (weightsFile.isPresent() && files.size() == 1) {
      throw new InputException("The ensemble and its weights need two different files.");
    }
    TableOutput.writeAll(files, replace, output.config.types);
  }

  /** Each model's mean weight over the tasks of the last reference date, the largest first. */
  public Map<String, Double> latestWeights() {
    LocalDate last =
        Collections.max(ensembles.stream().map(ensemble -> ensemble.task.referenceDate).toList());
    List<TaskEnsemble> latest =
        ensembles.stream().filter(ensemble -> ensemble.task.referenceDate.equals(last)).toList();
    Map<String, Double> means = new TreeMap<>();
    for (TaskEnsemble ensemble : latest) {
      int k = 0;
      for (String model : ensemble.task.models()) {
        means.merge(model, ensemble.weights[k++] / latest.size(), Double::sum);
      }
    }
    Map<String, Double> ranked = new LinkedHashMap<>();
    means.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .forEach(model -> ranked.put(model.getKey(), model.getValue()));
    return Collections.unmodifiableMap(ranked);
  }

  /** How the ensemble did on each target. */
  public List<Review> reviews() {
    return reviews;
  }

  /** What was skipped, where the weights are equal, and doubts about the fits. */
  public List<Warning> typedWarnings() {
    return warnings;
  }

  private String[] repeated(
      Function<TaskEnsemble, String> cell, ToIntFunction<TaskEnsemble> times) {
    return ensembles.stream()
        .flatMap(
            ensemble ->
                Collections.nCopies(times.applyAsInt(ensemble), cell.apply(ensemble)).stream())
        .toArray(String[]::new);
  }

  /** The last digits are the noise of root finding. */
  private static double[] rounded(TaskEnsemble ensemble) {
    MathContext digits = new MathContext(12);
    return Arrays.stream(ensemble.quantiles)
        .map(value -> new BigDecimal(value, digits).doubleValue())
        .toArray();
  }

  private double[] joined(Function<TaskEnsemble, double[]> values) {
    return ensembles.stream().map(values).flatMapToDouble(Arrays::stream).toArray();
  }
}
