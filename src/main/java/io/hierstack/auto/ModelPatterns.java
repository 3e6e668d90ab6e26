package io.hierstack.auto;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the sets of columns, such as {@code mean_*}, that have a member for each model. */
final class ModelPatterns {
  private static final String SCORE =
      "(abs_?|sq_?|squared_|std_)?(res|resids?|residuals?|err|errors?)|loss|log_?loss|log_?score"
          + "|log_?lik|elpd(_loo)?|p_loo|looic|lpd|nll|crps|wis|brier|pit|pareto_k|k_?hat";
  private static final Pattern SCORE_OF_ROW =
      Pattern.compile("(?i)" + SCORE + "|winner|best_?model");
  private static final Pattern SCORE_OF_MODEL =
      Pattern.compile(
          "(?i)(X|score|ll|k|correct)[_.]\\*|\\*[_.](X|score|ll|correct)".replace("X", SCORE));

  private final List<String> models;

  ModelPatterns(List<String> models) {
    this.models = models.stream().sorted(Comparator.comparingInt(m -> -m.length())).toList();
  }

  boolean isNamedLikeScore(String column) {
    return SCORE_OF_ROW.matcher(column).matches()
        || pattern(column).filter(SCORE_OF_MODEL.asMatchPredicate()).isPresent();
  }

  /** The patterns, such as {@code mean_*}, that these columns hold for every model. */
  List<String> families(Collection<String> columns) {
    return columns.stream()
        .flatMap(column -> pattern(column).stream())
        .distinct()
        .filter(pattern -> columns.containsAll(members(pattern)))
        .toList();
  }

  List<String> members(String pattern) {
    return models.stream().map(model -> pattern.replace("*", model)).toList();
  }

  /** The column's name with a star for the model's name in it; the longest name wins. */
  private Optional<String> pattern(String column) {
    if (column.contains("*")) {
      return Optional.empty();
    }
    String words = "_" + asWords(column) + "_";
    for (String model : models) {
      int at = words.lastIndexOf("_" + asWords(model) + "_");
      if (at >= 0) {
        return Optional.of(column.substring(0, at) + "*" + column.substring(at + model.length()));
      }
    }
    return Optional.empty();
  }

  private static String asWords(String name) {
    return name.replace('.', '_').replace('-', '_');
  }
}
