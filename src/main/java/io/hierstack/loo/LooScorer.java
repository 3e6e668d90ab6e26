package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Observations;
import io.hierstack.draws.VariableDraws;
import io.hierstack.loo.LooResults.Density;
import io.hierstack.table.Table;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives several models' held-out densities for the same observations, and so the table to stack.
 * Each setting changes this object and returns it. Files are read one at a time, in {@link #score}.
 *
 * <pre>{@code
 * Table table = new LooScorer().data(rows).add("a", logLikA).add("b", logLikB).score().table();
 * }</pre>
 */
public final class LooScorer {
  private static final String NO_FOLD = "";

  /** For each model, what it gave for each fold. */
  private final Map<String, Map<String, Supplier<ScoreSource>>> models = new LinkedHashMap<>();

  private final Map<String, Table> observed = new LinkedHashMap<>();
  private @Nullable Table data;
  private List<String> key = List.of();
  private @Nullable String group;
  private @Nullable String folds;
  private boolean holdout;
  private @Nullable Table exact;
  private Progress progress = Progress.NONE;

  /** Starts with no models and no data. */
  public LooScorer() {}

  /** A row for each observation. The results follow its order, and their table has its columns. */
  public LooScorer data(Table rows) {
    data = rows;
    return this;
  }

  /** The data's columns that hold the draws' labels. By default they are detected. */
  public LooScorer key(List<String> columns) {
    key = List.copyOf(columns);
    return this;
  }

  /**
   * Leaves out whole groups, which this column of the data names. If any model's draws have an
   * element for each group, every model is scored on the groups' joint densities, and the results
   * have a row for each group.
   */
  public LooScorer group(String column) {
    group = column;
    return this;
  }

  /**
   * Scores each row by the fit that left out its fold, which this column of the data names. Rows
   * where it is empty, such as the start of a series, are not scored. See {@link #addFold}.
   */
  public LooScorer folds(String column) {
    folds = column;
    return this;
  }

  /** Says that the draws are of test data that the models never saw, so nothing is left out. */
  public LooScorer holdout() {
    holdout = true;
    return this;
  }

  /** Replaces some scores by those of refits, from columns {@code row} (from 1) and lpd_NAME. */
  public LooScorer exact(Table scores) {
    exact = scores;
    return this;
  }

  /** Checks the pairing against the outcome that a model saw, in the order of its elements. */
  public LooScorer observed(String model, String outcome, double[] values) {
    observed.put(model, Table.builder().source("its observed data").add(outcome, values).build());
    return this;
  }

  /** Reports the reading and the scoring here. */
  public LooScorer progress(Progress listener) {
    progress = listener;
    return this;
  }

  /** Adds a model by the draws of its pointwise log-likelihood, which are left open. */
  public LooScorer add(String model, VariableDraws logLik) {
    return addFold(model, NO_FOLD, logLik);
  }

  /**
   * Adds a model by its files of draws, or by a result that R's loo saved.
   *
   * @param variable what to read, or several names with commas to add up; null for the usual one
   */
  public LooScorer add(String model, List<Path> files, @Nullable String variable) {
    return addFold(model, NO_FOLD, files, variable);
  }

  /** Adds a model whose scores are finished, as by {@link Loo#of(double[], double[], int)}. */
  public LooScorer add(String model, Loo scores, Observations observations) {
    if (observations.size() != scores.points().size()) {
      throw new InputException("Model '" + model + "' needs one label for each of its scores.");
    }
    SavedLoo saved = new SavedLoo(scores, observations, "elpd");
    return put(model, NO_FOLD, () -> new ScoreSource(null, saved, List.of()));
  }

  /** Adds a model's fit without one fold. The draws are of that fold's rows, or of all rows. */
  public LooScorer addFold(String model, String fold, VariableDraws logLik) {
    return put(model, fold, () -> new ScoreSource(logLik, null, List.of()));
  }

  /** The same from files, read as by {@link #add(String, List, String)}. */
  public LooScorer addFold(String model, String fold, List<Path> files, @Nullable String variable) {
    List<Path> own = List.copyOf(files);
    return put(model, fold, () -> ScoreSource.open(own, variable, progress));
  }

  /** Pairs the models' observations with each other's and the data's, and scores them. */
  public LooResults score() {
    if (models.isEmpty()) {
      throw new InputException("There is no model to score. Add one.");
    }
    if (holdout && (group != null || folds != null)) {
      throw new InputException(
          "--holdout leaves nothing out, so it cannot go with --group or --folds.");
    }
    if (data == null && (group != null || folds != null || !key.isEmpty())) {
      String flag = group != null ? "--group" : folds != null ? "--folds" : "--key";
      throw new InputException(flag + " names a column of --data. Add --data FILE.");
    }
    ExactScores refits = exact == null ? null : new ExactScores(exact, models.keySet());
    ScoredRows rows = new ScoredRows(data, key, group, folds);
    models.forEach((model, byFold) -> rows.requireFolds(model, byFold.keySet()));
    return new LooRun(rows, density(), refits, observed, progress).score(models);
  }

  private Density density() {
    if (folds != null) {
      return Density.FOLDS;
    }
    return holdout ? Density.HOLDOUT : group == null ? Density.LOO : Density.GROUP;
  }

  private LooScorer put(String model, String fold, Supplier<ScoreSource> source) {
    if (models.computeIfAbsent(model, name -> new LinkedHashMap<>()).put(fold, source) != null) {
      throw InputException.of("Model '%s' is added twice. Rename one.", model);
    }
    return this;
  }
}
