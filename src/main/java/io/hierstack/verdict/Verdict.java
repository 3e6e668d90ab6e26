package io.hierstack.verdict;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The answer to "Did it help?", with its reason and the comparisons behind it. Immutable. */
public final class Verdict {
  /** Chains with an R-hat above this describe different distributions. */
  private static final double HIGHEST_RHAT = 1.1;

  private static final Set<String> NOT_DENSITIES =
      Set.of("losses-as-densities", "probabilities-as-densities");

  /** Of several comparisons, the one whose answer comes first here decides. */
  private static final List<Answer> PRECEDENCE =
      List.of(Answer.WITHHELD, Answer.NO, Answer.UNCLEAR, Answer.YES);

  private static final Comparator<Gain> BEST_RIVAL_FIRST =
      Comparator.comparingDouble(Gain::difference);

  private final Reason reason;
  private final String explanation;
  private final List<Gain> comparisons;

  private Verdict(Reason reason, String explanation, List<Gain> comparisons) {
    this.reason = reason;
    this.explanation = explanation;
    this.comparisons = comparisons;
  }

  /**
   * Says yes only if every rival is clearly beaten.
   *
   * @param subject what is judged, as the singular subject of a sentence, such as "this fit"
   */
  public static Verdict of(String subject, Gain first, Gain... others) {
    List<Gain> gains = Stream.concat(Stream.of(first), Stream.of(others)).toList();
    Gain deciding = deciding(gains);
    return new Verdict(deciding.reason(), Wording.of(subject, deciding, gains), gains);
  }

  /**
   * Judges gains in one loss by the same rule, and tells the gain over the best of the rivals.
   *
   * @param gains one for each rival, from {@link Gain#inLoss} or {@link Gain#inRootOfLoss}
   */
  public static Verdict ofLosses(String subject, List<Gain> gains) {
    List<Gain> bestFirst = gains.stream().sorted(BEST_RIVAL_FIRST).toList();
    Gain deciding = deciding(bestFirst);
    return new Verdict(
        deciding.reason(), Wording.ofLosses(subject, deciding, bestFirst), bestFirst);
  }

  /** Adds a sentence if these gains, all in one other loss, clearly say the opposite. */
  public Verdict givenOtherLoss(List<Gain> gains) {
    List<Gain> bestFirst = gains.stream().sorted(BEST_RIVAL_FIRST).toList();
    Gain deciding = deciding(bestFirst);
    boolean disagrees =
        switch (deciding.answer()) {
          case YES -> answer() == Answer.NO || answer() == Answer.UNCLEAR;
          case NO -> answer() == Answer.YES || answer() == Answer.UNCLEAR;
          default -> false;
        };
    return disagrees ? withNote(Wording.ofOtherLoss(deciding)) : this;
  }

  /** The same answer, followed by a sentence, such as one on what it rests on. */
  public Verdict withNote(String sentence) {
    return new Verdict(reason, explanation + " " + sentence, comparisons);
  }

  private static Gain deciding(List<Gain> gains) {
    return Collections.min(gains, Comparator.comparingInt(g -> PRECEDENCE.indexOf(g.answer())));
  }

  /**
   * Judges weights that vary. They must beat the best constant weights, and also their own model
   * with no terms, whose prior shrinks the weights as theirs does.
   */
  public static Verdict ofVaryingWeights(String subject, Gain overConstant, Gain overNoTerms) {
    Verdict both = of(subject, overConstant, overNoTerms);
    boolean shrinkage =
        both.answer() == Answer.UNCLEAR
            && overConstant.answer() == Answer.YES
            && overNoTerms.difference() < overConstant.difference() / 2;
    return shrinkage
        ? new Verdict(
            Reason.SHRINKAGE,
            Wording.ofShrinkage(subject, overConstant, overNoTerms),
            both.comparisons)
        : both;
  }

  /** Withholds the answer if the largest R-hat of the draws behind it is above 1.1. */
  public Verdict givenRhat(double rhat) {
    return rhat > HIGHEST_RHAT
        ? withheld(
            Reason.CHAINS_DISAGREE,
            Text.format(
                "the chains disagree (R-hat is %.2f). Run them longer, with more --warmup and"
                    + " --draws, or simplify the model.",
                rhat))
        : this;
  }

  /**
   * Withholds the answer if a warning says that the scores look like losses or probabilities, or
   * that the rows on which it rests have unreliable scores.
   */
  public Verdict givenWarnings(Collection<Warning> warnings) {
    if (warnings.stream().map(Warning::code).anyMatch(NOT_DENSITIES::contains)) {
      return withheld(
          Reason.DOUBTFUL_SCORES, "the scores do not look like log densities. See the warning.");
    }
    List<Warning> high =
        warnings.stream().filter(w -> w.code().equals("unreliable-scores")).toList();
    Set<Integer> rows = high.stream().flatMap(w -> w.rows().stream()).collect(Collectors.toSet());
    return !rows.isEmpty() && comparisons.stream().anyMatch(gain -> gain.restsOn(rows))
        ? withheld(
            Reason.UNRELIABLE_PSIS,
            "it rests on scores of "
                + Text.list(high.stream().flatMap(w -> w.models().stream()).distinct().toList())
                + " whose Pareto k is high. Replace them by those of refits: see the warning.")
        : this;
  }

  /**
   * Withholds the answer. An undefined figure or too few units remain the reason, as no refit mends
   * them.
   *
   * @param explanation what follows "No verdict: ", with a remedy
   */
  public Verdict withheld(Reason why, String explanation) {
    if (why.answer() != Answer.WITHHELD) {
      throw new IllegalArgumentException(why + " is no reason to withhold a verdict.");
    }
    return reason == Reason.UNDEFINED_FIGURE || reason == Reason.TOO_FEW
        ? this
        : new Verdict(why, explanation, comparisons);
  }

  /** Yes, no, unclear or withheld. */
  public Answer answer() {
    return reason.answer();
  }

  /** Why the answer is what it is. */
  public Reason reason() {
    return reason;
  }

  /** The gain over each rival. */
  public List<Gain> comparisons() {
    return comparisons;
  }

  /** The JSON key {@code verdict}: the answer, the reason as a code and in words, the figures. */
  public Map<String, Object> toMap() {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("answer", answer().toString());
    map.put("code", reason.toString());
    map.put("reason", toString());
    map.put("comparisons", comparisons.stream().map(Gain::toMap).toList());
    return map;
  }

  /** The verdict in a sentence or two, such as "Yes: this fit beats ...". */
  @Override
  public String toString() {
    String opening =
        switch (answer()) {
          case YES -> "Yes: ";
          case NO -> "No: ";
          case UNCLEAR -> "Not clearly: ";
          case WITHHELD -> "No verdict: ";
        };
    return opening + explanation;
  }
}
