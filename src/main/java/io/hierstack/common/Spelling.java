package io.hierstack.common;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a front end spells options. The library's messages name an option by its flag, and {@link
 * #respell} rewrites them for a reader who is not at the command line.
 */
public enum Spelling {
  /** As {@code missing_models="renormalise"}. */
  PYTHON(Map.of("out", "path", "model", "draws")),

  /** As {@code missingModels(RENORMALISE)}. */
  JAVA(Map.of("force", "replace", "folds", "crossValidate", "test", "onTest", "out", "path")),

  /** As {@code setMissingModels("renormalise")}. */
  SPARK(Map.of("outcome", "labelCol", "group", "groupCol", "force", "overwrite", "out", "path"));

  private static final List<String> SWITCHES =
      words("force prior-only holdout counts calibrate mixture na-is-level summary-only");
  private static final List<String> NUMBERS =
      words(
          "seed chains warmup draws adapt-delta max-depth folds horizon window min-rows lower"
              + " dirichlet recency header-row worst timeout");
  private static final List<String> NAMES =
      words(
          "outcome group models model by columns covariates keep key variable positive target time"
              + "  series origin target-date known-at start date row-weights cells exclude quantiles reference"
              + " baselines data test truth exact out sheet delimiter encoding");
  private static final Map<String, List<String>> CHOICES =
      Map.of(
          "missing-models", words("refuse renormalise drop"),
          "engine", words("auto jvm cmdstan"),
          "method",
              words(
                  "hierarchical complete-pooling no-pooling selection pseudo-bma pseudo-bma-plus"
                      + " pointwise-selection"),
          "coding", words("reference symmetric"),
          "family", words("normal student-t normal-of-log log-normal poisson negative-binomial"),
          "metric", words("log crps mse rmse mae brier wis"),
          "decimal", words("point comma"),
          "date-order", words("dmy mdy"));

  /** In Java these are methods of the settings records, whose names start with "with". */
  private static final List<String> SETTINGS =
      words(
          "chains warmup draws adapt-delta max-depth sheet delimiter decimal encoding date-order"
              + " header-row");

  private static final Map<String, String> JAVA_COMMANDS =
      Map.of(
          "fit", "Stacking.fit",
          "score", "Scoring.score",
          "loo", "LooScorer",
          "compare", "Compare",
          "backtest", "Compare.backtest",
          "explore", "Exploration",
          "predict", "StackingFit.predict",
          "blend", "StackingFit.blend",
          "export", "StackingFit.weigher");

  private static final String FLAG = "(?<![\\w/=.-])--([a-z]+(?:-[a-z]+)*)(?![\\w=/-]|\\.\\w)";
  private static final Pattern FLAG_OR_QUOTATION =
      Pattern.compile(FLAG + "|(?<!\\w)'(.*?)'(?!\\w)|\"[^\"]*\"");
  private static final Pattern COMMAND =
      Pattern.compile("(?:hierstack |(?=[a-z]+ --))([a-z]+)((?: --.*)?)");
  private static final Pattern NUMBER = Pattern.compile(" (-?\\d+(?:\\.\\d+)?|[A-Z]{1,8})\\b");
  private static final Pattern WORD = Pattern.compile(" ([a-z]+(?:-[a-z]+)*)");

  /** A quotation, a placeholder in capitals, or one word that ends its clause. */
  private static final Pattern NAME =
      Pattern.compile(
          " (?:'([^']*)'|([A-Z][A-Z_=]+\\b|(?!(?:too|alone|instead|here|again|first)\\b)"
              + "[^\\s'-]\\S*?(?=[.,;:]?$|[.,;:] )))");

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<String, String> otherNames;

  Spelling(Map<String, String> otherNames) {
    this.otherNames = otherNames;
  }

  /**
   * The message with hierstack's flags and commands in this spelling. Quoted text and the flags of
   * other programs stay as they are.
   */
  public String respell(String message) {
    StringBuilder result = new StringBuilder();
    Matcher found = FLAG_OR_QUOTATION.matcher(message);
    int done = 0;
    while (found.find(done)) {
      result.append(message, done, found.start());
      done = found.end();
      String flag = found.group(1);
      if (flag == null || !isOption(flag)) {
        result.append(quotation(found));
        continue;
      }
      MatchResult value = value(flag, message.substring(done));
      result.append(option(flag, value == null ? null : value.group().strip()));
      done += value == null ? 0 : value.end();
    }
    return result.append(message, done, message.length()).toString();
  }

  private String quotation(MatchResult found) {
    String text = found.group(2);
    Matcher command = COMMAND.matcher(text == null ? "" : text);
    if (!command.matches() || !JAVA_COMMANDS.containsKey(command.group(1))) {
      return found.group();
    }
    if (command.group().equals("fit --out")) {
      return "save()";
    }
    String options =
        (this == SPARK ? JAVA : this)
            .respell(command.group(2).replace(" --", ", --"))
            .replaceFirst(", ", "");
    return this == PYTHON
        ? "hierstack." + command.group(1) + "(" + options + ")"
        : JAVA_COMMANDS.get(command.group(1)) + (options.isEmpty() ? "" : " with " + options);
  }

  private static boolean isOption(String flag) {
    return SWITCHES.contains(flag.replaceFirst("^no-", ""))
        || NUMBERS.contains(flag)
        || NAMES.contains(flag)
        || CHOICES.containsKey(flag);
  }

  /** The flag's value, if the text after it starts with one rather than with more prose. */
  private static @Nullable MatchResult value(String flag, String after) {
    List<String> choices = CHOICES.get(flag);
    Matcher value = (choices != null ? WORD : NAMES.contains(flag) ? NAME : NUMBER).matcher(after);
    return value.lookingAt() && (choices == null || choices.contains(value.group(1)))
        ? value
        : null;
  }

  private String option(String flag, @Nullable String value) {
    String positive = flag.replaceFirst("^no-", "");
    String name = otherNames.getOrDefault(positive, positive);
    String argument = value == null ? "" : literal(flag, value);
    if (SWITCHES.contains(positive)) {
      boolean on = positive.equals(flag);
      argument = this == PYTHON ? (on ? "True" : "False") : String.valueOf(on);
    }
    if (this == PYTHON || name.equals("path") || name.equals("replace")) {
      return name.replace('-', '_') + (argument.isEmpty() ? "" : "=" + argument);
    }
    String prefix = this == SPARK ? "set-" : SETTINGS.contains(name) ? "with-" : "";
    String method =
        Pattern.compile("-(.)").matcher(prefix + name).replaceAll(m -> capitals(m.group(1)));
    return method + "(" + (this == JAVA && flag.equals("prior-only") ? "" : argument) + ")";
  }

  private String literal(String flag, String value) {
    if (NUMBERS.contains(flag) || value.matches("[A-Z][A-Z_=]+")) {
      return value;
    }
    return this == JAVA && CHOICES.containsKey(flag)
        ? capitals(value).replace('-', '_')
        : '"' + value.replaceAll("^'|'$", "") + '"';
  }

  private static String capitals(String text) {
    return text.toUpperCase(Locale.ROOT);
  }

  private static List<String> words(String text) {
    return List.of(text.split(" "));
  }
}
