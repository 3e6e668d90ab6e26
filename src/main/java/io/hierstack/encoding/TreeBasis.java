package io.hierstack.encoding;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.folds.Folds;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.model.Term;
import io.hierstack.model.Trees;
import io.hierstack.table.Table;
import io.hierstack.trees.CrossFit;
import io.hierstack.trees.MixtureLoss;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The logits of a {@code trees} term. A training row gets those of the trees that did not see it,
 * and a new row the average over the folds.
 */
public final class TreeBasis extends SharedBasis {
  private final TreeEncoder encoder;
  private final CrossFit trees;
  private final List<String> unitColumns;

  private TreeBasis(TreeEncoder encoder, CrossFit trees, List<String> unitColumns, int logits) {
    super(encoder.models(), logits);
    this.encoder = encoder;
    this.trees = trees;
    this.unitColumns = unitColumns;
  }

  static TreeBasis learn(Trees term, TrainingRows rows, int logits) {
    TreeEncoder encoder = TreeEncoder.learn(term, rows.table(), rows.densities().models());
    CrossFit trees =
        CrossFit.learn(
            encoder.encode(rows.table()), mixture(rows), folds(rows.table(), rows.unitColumns()));
    return new TreeBasis(encoder, trees, rows.unitColumns(), logits);
  }

  static TreeBasis fromJson(Trees term, JsonNode json) {
    TreeEncoder encoder = TreeEncoder.fromJson(term, json);
    CrossFit trees = CrossFit.decode(SavedJson.string(json, "trees"));
    SavedJson.expect(
        trees.canRead(encoder.featureCount(), encoder.outputCount()), "trees of " + term, json);
    return new TreeBasis(
        encoder,
        trees,
        json.has("group")
            ? List.of(SavedJson.string(json, "group"))
            : json.has("units") ? SavedJson.strings(json.get("units")) : List.of(),
        (int) SavedJson.number(json, "logits"));
  }

  /** The number of trees in each fold. It is zero if they found no signal. */
  public int rounds() {
    return trees.rounds();
  }

  List<String> continuousColumns() {
    return encoder.numbers();
  }

  /** With no signal, out-of-fold logits lean against the truth; a negative slope would use that. */
  @Override
  public boolean isNonNegative() {
    return true;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public double[][] inputs(Table table) {
    return byLogit(trees.logits(encoder.encode(table)));
  }

  @Override
  public double[][] trainingInputs(Table table) {
    return byLogit(trees.outOfFold(encoder.encode(table), folds(table, unitColumns)));
  }

  @Override
  public Map<String, Object> toJson() {
    Map<String, Object> json =
        SavedJson.object("kind", "trees", "logits", logits, "rounds", rounds());
    if (!unitColumns.isEmpty()) {
      json.put("units", unitColumns);
    }
    json.putAll(encoder.toJson());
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
