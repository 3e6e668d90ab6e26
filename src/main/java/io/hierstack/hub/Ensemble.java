package io.hierstack.hub;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Formula;
import io.hierstack.table.Table;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A forecast hub's ensemble. For each reference date it learns weights from the outcomes known by
 * then, and mixes that date's forecasts. Immutable: each setting returns a copy.
 *
 * <pre>{@code
 * EnsembleResult result = Ensemble.of(ModelOutput.read(folder), Table.read(targetData)).build();
 * result.quantiles().write(Path.of("ensemble.csv"));
 * }</pre>
 */
public final class Ensemble {
  /** What the user chose, made anew for each build. */
  static final class Choices {
    List<String> columns = List.of();
    Formula formula = Formula.of();
    List<String> excluded = List.of();
    Optional<String> target = Optional.empty();
    Optional<LocalDate> date = Optional.empty();
    long seed = SamplerSettings.defaults().seed();
    Progress progress = Progress.NONE;
  }

  private final ModelOutput output;
  private final TargetData truth;
  private final Consumer<Choices> choosing;

  private Ensemble(ModelOutput output, TargetData truth, Consumer<Choices> choosing) {
    this.output = output;
    this.truth = truth;
    this.choosing = choosing;
  }

  /**
   * Weights by location and horizon, if the hub has such columns.
   *
   * @param targetData the hub's time series or its oracle output
   */
  public static Ensemble of(ModelOutput output, Table targetData) {
    TargetData truth = new TargetData(targetData, output.taskColumns, output.config);
    return new Ensemble(output, truth, choices -> {})
        .within(
            output.taskColumns.stream()
                .filter(List.of(Hubverse.LOCATION, Hubverse.HORIZON)::contains)
                .toList());
  }

  /** Weights each model by its recent standing overall, and within each cell of these columns. */
  public Ensemble within(List<String> taskColumns) {
    check("task column", taskColumns, output.taskColumns);
    List<String> columns = taskColumns.stream().distinct().toList();
    return with(choices -> choices.columns = columns);
  }

  /** Adds a formula in the task columns to the standings. */
  public Ensemble plus(Formula formula) {
    check("task column", formula.columns(), output.taskColumns);
    return with(choices -> choices.formula = formula);
  }

  /** Leaves out these models, such as the hub's own ensembles. */
  public Ensemble without(List<String> models) {
    check("model", models, output.models());
    List<String> excluded = List.copyOf(models);
    return with(choices -> choices.excluded = excluded);
  }

  /** Only this target; by default, each one with weights of its own. */
  public Ensemble target(String target) {
    check("target", List.of(target), output.tasks.stream().map(Task::target).distinct().toList());
    return with(choices -> choices.target = Optional.of(target));
  }

  /** Only this reference date. Its ensemble is the one that it has among all dates. */
  public Ensemble date(LocalDate referenceDate) {
    return with(choices -> choices.date = Optional.of(referenceDate));
  }

  /** Sets the seed of the sampler that learns the weights. */
  public Ensemble seed(long seed) {
    return with(choices -> choices.seed = seed);
  }

  /** Reports each date as its weights are learned. */
  public Ensemble progress(Progress listener) {
    return with(choices -> choices.progress = listener);
  }

  /** Learns the weights, and mixes the forecasts. */
  public EnsembleResult build() {
    Choices choices = new Choices();
    choosing.accept(choices);
    return new EnsembleBuilder(output, truth, choices).run();
  }

  private Ensemble with(Consumer<Choices> choice) {
    return new Ensemble(output, truth, choosing.andThen(choice));
  }

  private static void check(String noun, List<String> names, Collection<String> known) {
    for (String name : names) {
      if (!known.contains(name)) {
        throw new InputException(
            Text.format("The hub has no %s '%s'. %s", noun, name, Text.suggest(name, known)));
      }
    }
  }
}
