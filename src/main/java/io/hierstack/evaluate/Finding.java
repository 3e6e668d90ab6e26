package io.hierstack.evaluate;

import io.hierstack.internal.strings.Text;
import io.hierstack.verdict.Answer;
import io.hierstack.verdict.Gain;
import io.hierstack.verdict.Reason;
import io.hierstack.verdict.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the verdict on a formula needs, beside its own score and that of constant weights. */
final class Finding {
  private final String formula;

  /** The held-out scores of the same model with no terms, if the formula has terms. */
  private final Optional<double[]> withoutTerms;

  private final double worstRhat;

  private Finding(String formula, Optional<double[]> withoutTerms, double worstRhat) {
    this.formula = formula;
    this.withoutTerms = withoutTerms;
    this.worstRhat = worstRhat;
  }

  static Finding of(Entry entry, List<SplitResult> trials) {
    return new Finding(
        entry.name(),
        entry.formula().terms().isEmpty()
            ? Optional.empty()
            : Optional.of(SplitResult.join(trials, trial -> trial.withoutTerms)),
        trials.stream().mapToDouble(trial -> trial.rhat).max().orElseThrow());
  }

  /** The verdict, then the figures behind it. */
  static String describe(String formula, Verdict verdict) {
    String gains =
        verdict.comparisons().stream()
            .filter(gain -> Double.isFinite(gain.se()))
            .map(g -> Text.format("%+.1f (SE %.1f) over %s", g.difference(), g.se(), g.rival()))
            .map(gain -> gain.replace("-0.0 ", "+0.0 "))
            .collect(Collectors.joining(", and "));
    // A withheld verdict does not name its subject.
    String subject = verdict.answer() == Answer.WITHHELD ? "The elpd of " + formula : "Its elpd";
    return gains.isEmpty()
        ? verdict.toString()
        : Text.format("%s %s is %s.", verdict, subject, gains);
  }

  String formula() {
    return formula;
  }

  Verdict verdict(Score own, Score constant, ScoredRows rows) {
    Gain overConstant = gain("constant weights", own, constant.pointwise(), rows);
    return withoutTerms
        .map(plain -> gain("the same model with no terms", own, plain, rows))
        .map(overNoTerms -> Verdict.ofVaryingWeights(formula, overConstant, overNoTerms))
        .orElseGet(() -> Verdict.of(formula, overConstant))
        .givenRhat(worstRhat);
  }

  Finding at(int[] positions) {
    return new Finding(
        formula, withoutTerms.map(lpd -> ScoredRows.pick(lpd, positions)), worstRhat);
  }

  static Gain gain(String rival, Score own, double[] theirs, ScoredRows rows) {
    Gain gain = Gain.inElpd(rival, own.pointwise(), theirs, rows.units());
    int[] numbers = rows.numbers();
    // An undefined gain names rows by their positions, which must then be those in the table.
    return gain.reason() == Reason.UNDEFINED_FIGURE
            && IntStream.range(0, numbers.length).anyMatch(p -> numbers[p] != p)
        ? Gain.of(rival, gain.difference(), Double.POSITIVE_INFINITY, numbers.length)
        : gain;
  }
}
