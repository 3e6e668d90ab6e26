package io.hierstack.draws;

import io.hierstack.common.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises by their columns the tables, such as summaries, that users mistake for draws. */
final class NotDraws {
  private static final Pattern SCORE =
      Pattern.compile("elpd(_\\w+)?|(loo|waic)_i|looic|(influence_)?pareto_k|lpd_\\D.*");
  private static final Pattern SPREAD = Pattern.compile("sd|std|stddev|std\\.?error|est\\.error");
  private static final Pattern CENTRE = Pattern.compile("mean|median|estimate");

  private NotDraws() {}

  /** For a table in which the wanted variable was not found. */
  static void refuseResults(String file, List<String> names) {
    Optional<String> score = first(SCORE, names);
    if (score.isPresent()) {
      throw InputException.of(
          "%s has a column '%s', so it holds scores already, not draws. Put each model's"
              + " pointwise elpd_loo in a column lpd_NAME of one table, and give that to"
              + " 'hierstack fit'.",
          file, score.get());
    }
    if (first(SPREAD, names).isPresent() && first(CENTRE, names).isPresent()) {
      throw new InputException(
          file
              + " has a mean and a spread, so it is a summary, not draws. Save the draws"
              + " themselves: a row for each draw, and a column for each observation.");
    }
  }

  /** Refuses a table whose rows are named as a variable's elements. */
  static void refuseElementsAsRows(String file, List<List<String>> firstRows) {
    List<String> labels =
        firstRows.stream().map(row -> row.isEmpty() ? "" : ColumnNames.dotted(row.get(0))).toList();
    Optional<String> element =
        labels.stream()
            .filter(label -> ColumnNames.isIndexed(label) && Character.isLetter(label.charAt(0)))
            .filter(label -> label.matches("(?i).*(lik|rep|pred).*"))
            .findFirst();
    if (element.isPresent()) {
      throw InputException.of(
          "%s has a row named '%s', so it is transposed, or a summary. It needs a row for each"
              + " draw, and a column for each observation.",
          file, element.get());
    }
  }

  /** Whether these are the columns of a diagnostic or a profile file of CmdStan's. */
  static boolean isByProductOfStan(List<String> names) {
    if (names.contains("thread_id") && names.contains("total_time")) {
      return true;
    }
    List<String> own = names.stream().filter(name -> !ColumnNames.isSampler(name)).toList();
    int third = own.size() / 3;
    return third > 0
        && own.size() == 3 * third
        && own.get(third).equals("p_" + own.get(0))
        && own.get(2 * third).equals("g_" + own.get(0));
  }

  private static Optional<String> first(Pattern kind, List<String> names) {
    return names.stream()
        .filter(name -> kind.matcher(name.toLowerCase(Locale.ROOT)).matches())
        .findFirst();
  }
}
