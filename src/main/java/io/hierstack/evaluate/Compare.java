package io.hierstack.evaluate;

import io.hierstack.Engine;
import io.hierstack.Method;
import io.hierstack.Stacking;
import io.hierstack.auto.AutoFormula;
import io.hierstack.common.InputException;
import io.hierstack.encoding.Grouping;
import io.hierstack.folds.Folds;
import io.hierstack.folds.Split;
import io.hierstack.internal.math.Seeds;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Cells;
import io.hierstack.model.Formula;
import io.hierstack.model.PanelColumns;
import io.hierstack.model.ScaledTerm;
import io.hierstack.model.Term;
import io.hierstack.model.Terms;
import io.hierstack.panel.PanelRows;
import io.hierstack.predictive.Predictions;
import io.hierstack.table.Table;
import io.hierstack.verdict.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scores formulas, baselines and single models on rows that did not train their weights. Immutable:
 * each setting returns a copy.
 *
 * <pre>{@code
 * Comparison result = Compare.of(Stacking.of(train)).formula("cells(region)").crossValidate(10);
 * }</pre>
 */
public final class Compare {
  /** Sets the folds' random stream apart from the sampler's, which has the same seed. */
  private static final long FOLD_STREAM = 0xF01D;

  // These change only inside with(), on a fresh copy.
  private Stacking stacking;
  private Map<String, Formula> formulas = Map.of();
  private Set<Method> baselines = EnumSet.complementOf(EnumSet.of(Method.HIERARCHICAL));
  private Optional<Cells> cells = Optional.empty();
  private Optional<String> outcome = Optional.empty();
  private Optional<Predictions> predictions = Optional.empty();

  private Compare(Stacking stacking) {
    this.stacking = stacking;
  }

  /**
   * Every fit takes its data and settings from {@code stacking}, whose own formula is compared if
   * none is added. {@link Engine#AUTO} means the embedded sampler here, as there are many fits.
   */
  public static Compare of(Stacking stacking) {
    return new Compare(stacking);
  }

  /** Adds a formula, named by its text. */
  public Compare formula(String formula) {
    Formula parsed = Formula.parse(formula);
    return formula(parsed.toString(), parsed);
  }

  /** Adds a formula under a name of its own. */
  public Compare formula(String name, Formula formula) {
    Map<String, Formula> added = new LinkedHashMap<>(formulas);
    boolean reserved = Arrays.stream(Method.values()).anyMatch(m -> isBaselineName(m, name));
    if (name.isBlank() || reserved || added.put(name, formula) != null) {
      throw new InputException(
          "The name '" + name + "' is empty or taken. Give each formula once, under its own name.");
    }
    return with(c -> c.formulas = added);
  }

  /** Only these baselines, not all. Complete pooling is always among them. */
  public Compare baselines(Method... methods) {
    if (List.of(methods).contains(Method.HIERARCHICAL)) {
      throw new InputException("The hierarchical method is no baseline. Give it a formula.");
    }
    return with(c -> c.baselines = EnumSet.of(Method.COMPLETE_POOLING, methods));
  }

  /** The columns of {@link Comparison#byCell}; by default, those of the first cells() term. */
  public Compare cells(String... columns) {
    return with(c -> c.cells = Optional.of(Terms.cells(columns)));
  }

  /** The outcome, which no formula may use. One with two values gives {@link Score#metrics}. */
  public Compare outcome(String column) {
    return outcome(List.of(column));
  }

  /** The same, followed by any columns that give the outcome away. */
  public Compare outcome(List<String> columns) {
    // The outcome's column may be in the test table only, so the training table may lack it.
    Stream<String> known =
        columns.stream().filter(name -> stacking.table().has(name) || !name.equals(columns.get(0)));
    return with(c -> c.stacking = stacking.outcome(known.toArray(String[]::new)))
        .with(c -> c.outcome = columns.stream().findFirst());
  }

  /**
   * The predictions behind the training table, for {@link Score#metrics}. They are needed only if
   * some model was given as draws, since a scored table records all others.
   */
  public Compare predictions(Predictions scored) {
    if (scored.table().rowCount() != stacking.table().rowCount()
        || !scored.models().equals(stacking.densities().models())) {
      throw new InputException("The predictions are not of the same rows and models as the table.");
    }
    return with(c -> c.predictions = Optional.of(scored));
  }

  /** Trains on all rows, and scores another table's. */
  public Comparison onTest(Table test) {
    if (Arrays.deepEquals(
        stacking.on(test).densities().byModel(), stacking.densities().byModel())) {
      throw new InputException(
          test.source()
              + " holds the training rows, which would flatter the most flexible method. Test on"
              + " other rows, or cross-validate with --folds 10.");
    }
    SplitRunner runner = runner(stacking.on(test), Optional.empty());
    List<Split> split = List.of(new Split("the training table", row -> true, row -> true));
    Units units = runner.heldOut.panel.map(PanelRows::units).orElseGet(runner.heldOut::units);
    return runner.run(split, "a test on " + test.source(), units, List.of());
  }

  /** Holds rows out as a fit does: a panel's later origins, or else ten folds. */
  public Comparison crossValidate() {
    SplitRunner runner = runner(stacking, predictions);
    return runner
        .heldOut
        .panel
        .filter(PanelRows::looksForward)
        .map(
            panel ->
                runner
                    .run(
                        panel.splits(),
                        "refits on what was known at earlier origins",
                        panel.units(),
                        List.of())
                    .inTableOrder())
        .orElseGet(() -> inFolds(runner, Folds.USUAL));
  }

  /**
   * Scores each row with weights learned from the other folds. The seed deals the rows. Repeats of
   * a row stay together, as do a panel's forecasts and the groups of {@link Stacking#group}.
   */
  public Comparison crossValidate(int folds) {
    return inFolds(runner(stacking, predictions), folds);
  }

  /** The same, with all rows of a group in one fold: how well do the weights suit a new group? */
  public Comparison crossValidate(int folds, String groupColumn) {
    return with(c -> c.stacking = stacking.group(groupColumn)).crossValidate(folds);
  }

  /** Steps through time, and scores each period with weights learned from its past alone. */
  public BacktestResult backtest(Backtest plan) {
    Compare blind = blindTo(plan);
    SplitRunner runner = blind.runner(blind.stacking, predictions);
    Timeline timeline = new Timeline(plan, stacking.table(), runner.heldOut.panel);
    List<Split> splits = timeline.origins().stream().map(Timeline.Origin::split).toList();
    Units units =
        stacking
            .panel()
            .flatMap(PanelColumns::origin)
            .flatMap(origin -> runner.heldOut.panel)
            .map(PanelRows::units)
            .orElseGet(timeline::periods);
    Comparison overall = runner.run(splits, timeline.design(), units, timeline.warnings());
    List<BacktestResult.Period> periods = new ArrayList<>();
    int from = 0;
    for (Timeline.Origin origin : timeline.origins()) {
      int to = from + origin.split().scoredRows(stacking.table().rowCount()).length;
      Comparison part = overall.at(IntStream.range(from, to).toArray());
      periods.add(
          new BacktestResult.Period(origin.time(), origin.label(), origin.trainingRows(), part));
      from = to;
    }
    return new BacktestResult(overall, periods, plan.time, timeline.hasDates());
  }

  private Comparison inFolds(SplitRunner runner, int folds) {
    Grouping groups = runner.heldOut.groups;
    String unit =
        stacking.groupColumn().isPresent() || stacking.panel().isPresent() ? "group" : "row";
    if (folds < 2 || folds > groups.groupCount()) {
      throw InputException.of(
          "Cannot make %s from %s: --folds must be at least 2, and no more than the %ss.",
          Text.count(folds, "fold"), Text.count(groups.groupCount(), unit), unit);
    }
    Folds dealt =
        Folds.deal(
            groups.groupOfRow(), folds, Seeds.stream(stacking.sampler().seed(), FOLD_STREAM));
    String design =
        folds + "-fold cross-validation" + stacking.groupColumn().map(" by "::concat).orElse("");
    return runner.run(dealt.splits(), design, runner.heldOut.units(), List.of()).inTableOrder();
  }

  private Compare with(Consumer<Compare> change) {
    Compare copy = new Compare(stacking);
    copy.formulas = formulas;
    copy.baselines = baselines;
    copy.cells = cells;
    copy.outcome = outcome;
    copy.predictions = predictions;
    change.accept(copy);
    return copy;
  }

  /** When an outcome will be known is itself unknown when predicting, so auto must not see it. */
  private Compare blindTo(Backtest plan) {
    List<String> names = new ArrayList<>(stacking.table().columnNames());
    plan.knownAt
        .filter(name -> !name.equals(plan.time))
        .filter(name -> compared().values().stream().anyMatch(AutoFormula::isAutomatic))
        .filter(name -> compared().values().stream().noneMatch(f -> f.columns().contains(name)))
        .ifPresent(names::remove);
    return with(c -> c.stacking = stacking.on(stacking.table().select(names)));
  }

  private Map<String, Formula> compared() {
    return formulas.isEmpty() && !stacking.formula().terms().isEmpty()
        ? Map.of(stacking.formula().toString(), stacking.formula())
        : formulas;
  }

  private SplitRunner runner(Stacking scored, Optional<Predictions> ofScored) {
    Map<String, Formula> used = compared();
    used.values().forEach(formula -> checkInputs(formula, scored.table()));
    // Only a formula's inputs can show that rows repeat.
    List<String> unitColumns =
        Stream.concat(used.values().stream(), Stream.of(Formula.of()))
            .map(formula -> scored.by(formula).unitColumns())
            .filter(columns -> !columns.isEmpty())
            .findFirst()
            .orElse(List.of());
    Optional<Cells> shown =
        cells.or(
            () ->
                used.values().stream()
                    .flatMap(formula -> formula.terms().stream())
                    .filter(Cells.class::isInstance)
                    .map(Cells.class::cast)
                    .findFirst());
    return new SplitRunner(
        stacking,
        Entry.list(used, usableBaselines()),
        new HeldOut(scored, unitColumns, shown, outcome, ofScored));
  }

  /** Pseudo-BMA compares the models' totals, so it needs one of them to be finite. */
  private Set<Method> usableBaselines() {
    Set<Method> usable = EnumSet.copyOf(baselines);
    if (Arrays.stream(stacking.densities().byModel())
        .allMatch(lpd -> Double.isInfinite(Stats.sum(lpd)))) {
      usable.removeAll(List.of(Method.PSEUDO_BMA, Method.PSEUDO_BMA_PLUS));
    }
    return usable;
  }

  /** Finds mistakes now that would otherwise come out only after the first fits. */
  private void checkInputs(Formula formula, Table scored) {
    for (String column : formula.forModels(stacking.densities().models()).columns()) {
      if (outcome.filter(column::equals).isPresent()) {
        throw InputException.of(
            "The weights cannot depend on the outcome, %s. Remove it from the formula.", column);
      }
    }
    for (Term term : formula.terms()) {
      if (term instanceof ScaledTerm<?> scaled && !scaled.allowsMissing()) {
        // Each call refuses a missing column or a missing value.
        term.columns().forEach(column -> stacking.table().column(column).levels());
        term.columns().forEach(column -> scored.column(column).levels());
      }
    }
  }

  private static boolean isBaselineName(Method method, String name) {
    return method != Method.HIERARCHICAL && method.toString().equals(name);
  }
}
