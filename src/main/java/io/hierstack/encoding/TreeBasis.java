package io.hierstack.encoding;

import io.hierstack.folds.Folds;
import io.hierstack.internal.io.JsonValue;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.model.Term;
import io.hierstack.model.Trees;
import io.hierstack.table.Table;
import io.hierstack.trees.CrossFit;
import io.hierstack.trees.MixtureLoss;
import io.hierstack.trees.Predictors;
import io.hierstack.trees.WeightTrees;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The logits of a {@code trees} term. A training row gets those of the trees that did not see it,
 * and a new row the average over the folds.
 */
public final class TreeBasis extends SharedBasis {
  private final TreeEncoder encoder;
  private final CrossFit trees;
  private final List<String> unitColumns;
  private final Map<String, Set<String>> knownLevels = new LinkedHashMap<>();

  private TreeBasis(TreeEncoder encoder, CrossFit trees, List<String> unitColumns, int logits) {
    super(encoder.models(), logits);
    this.encoder = encoder;
    this.trees = trees;
    this.unitColumns = unitColumns;
  }

  static TreeBasis learn(Trees term, TrainingRows rows, int logits) {
    TreeEncoder encoder =
        TreeEncoder.learn(term, rows.table(), rows.densities().models(), rows.scaleFree());
    CrossFit trees =
        WeightTrees.learn(
            encoder.encode(rows.table()), mixture(rows), folds(rows.table(), rows.unitColumns()));
    TreeBasis basis = new TreeBasis(encoder, trees, rows.unitColumns(), logits);
    for (String column : encoder.levels().keySet()) {
      basis.knownLevels.put(column, new LinkedHashSet<>(Fields.of(rows.table()).labels(column)));
    }
    return basis;
  }

  static TreeBasis fromJson(Trees term, JsonValue json) {
    TreeEncoder encoder = TreeEncoder.fromJson(term, json);
    CrossFit trees = CrossFit.decode(json.string("trees"));
    JsonValue.expect(
        trees.canRead(encoder.featureCount(), encoder.outputCount()), "trees of " + term, json);
    TreeBasis basis =
        new TreeBasis(
            encoder,
            trees,
            json.has("group")
                ? List.of(json.string("group"))
                : json.has("units") ? json.strings("units") : List.of(),
            (int) json.number("logits"));
    encoder
        .levels()
        .forEach(
            (column, commonest) -> {
              // Earlier formats list only the commonest levels, which are all unless they are many.
              JsonValue all = json.path("known_levels").path(column);
              if (all.isArray() || commonest.size() < Predictors.LEVELS - 1) {
                basis.knownLevels.put(
                    column,
                    new LinkedHashSet<>(
                        all.isArray() ? json.path("known_levels").strings(column) : commonest));
              }
            });
    return basis;
  }

  TreeBasis with(UnaryOperator<CrossFit> change) {
    TreeBasis changed = new TreeBasis(encoder, change.apply(trees), unitColumns, logits);
    changed.knownLevels.putAll(knownLevels);
    return changed;
  }

  /** The number of trees in each fold. It is zero if they found no signal. */
  public int rounds() {
    return trees.rounds();
  }

  /** The levels that each text column had in training. */
  public Map<String, Set<String>> knownLevels() {
    return knownLevels;
  }

  /** Whether a row of some {@link #inputs} has a level that training did not. */
  boolean isUnseen(double[][] inputs, int row) {
    return inputs.length > logits && inputs[logits][row] == 1;
  }

  List<String> continuousColumns() {
    return encoder.numbers();
  }

  /** Useless trees correlate negatively with held-out scores; a slope must not exploit that. */
  @Override
  public boolean isNonNegative() {
    return true;
  }

  @Override
  public int size() {
    return 1;
  }

  /** The logits, and then 1 in the rows that have a new level. */
  @Override
  public double[][] inputs(Fields rows) {
    double[][] inputs = Arrays.copyOf(byLogit(trees.logits(encoder.encode(rows))), logits + 1);
    inputs[logits] = new double[rows.count()];
    knownLevels.forEach(
        (column, known) -> {
          List<String> labels = rows.labels(column);
          for (int row = 0; row < labels.size(); row++) {
            if (!labels.get(row).isEmpty() && !known.contains(labels.get(row))) {
              inputs[logits][row] = 1;
            }
          }
        });
    return inputs;
  }

  @Override
  public double[][] trainingInputs(Table table) {
    return byLogit(trees.outOfFold(encoder.encode(table), folds(table, unitColumns)));
  }

  @Override
  public Map<String, Object> toJson() {
    Map<String, Object> json =
        JsonValue.object("kind", "trees", "logits", logits, "rounds", rounds());
    if (!unitColumns.isEmpty()) {
      json.put("units", unitColumns);
    }
    json.putAll(encoder.toJson());
    json.put("known_levels", knownLevels);
    json.put("trees", trees.encode());
    return json;
  }

  @Override
  public Optional<String> note(Term term) {
    return Optional.of(
        rounds() == 0
            ? "The trees found no signal that held up out of fold, so they leave the weights alone."
            : Text.format("Boosted %s in each fold.", Text.count(rounds(), "tree")));
  }

  private static MixtureLoss mixture(TrainingRows rows) {
    LogDensities densities = rows.densities();
    double[][] lpd = new double[densities.rowCount()][densities.models().size()];
    for (int i = 0; i < lpd.length; i++) {
      int row = i;
      double best = densities.best(row);
      Arrays.setAll(
          lpd[row], k -> densities.isPresent(row, k) ? densities.get(row, k) - best : Double.NaN);
    }
    return MixtureLoss.of(lpd, rows.rowWeights());
  }

  /** The same table always gives the same folds, so they need not be saved. */
  private static Folds folds(Table table, List<String> unitColumns) {
    return Folds.of(Grouping.of(table, unitColumns).groupOfRow());
  }
}
