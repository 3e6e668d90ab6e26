package io.hierstack.verdict;

import io.hierstack.internal.strings.Text;
import java.util.List;
import java.util.stream.Collectors;

/** Puts the reason for a verdict into words. */
final class Wording {
  private Wording() {}

  static String of(String subject, Gain deciding, List<Gain> all) {
    String rival = deciding.rival();
    return switch (deciding.reason()) {
      case CLEAR_GAIN ->
          Text.format(
              "%s beats %s by more than %s.",
              subject,
              all.stream().map(Gain::rival).collect(Collectors.joining(" and ")),
              margin(deciding));
      case CLEAR_LOSS ->
          Text.format("%s is worse than %s by more than %s.", subject, rival, margin(deciding));
      case WITHIN_NOISE -> Text.format("%s is within %s of %s.", subject, margin(deciding), rival);
      case SMALL_DIFFERENCE ->
          Text.format(
              "%s differs from %s by less than %.0f in elpd, which is too little to trust or to"
                  + " matter.",
              subject, rival, Gain.SMALL_ELPD);
      case UNDEFINED_FIGURE -> undefined(subject, deciding);
      case TOO_FEW -> tooFew(deciding.evidence().units().finest());
      case UNRELIABLE_PSIS ->
          Text.format(
              "the difference from %s rests on %s, where Pareto k is too high to trust the score."
                  + " Refit in place of PSIS, by K-fold cross-validation.",
              rival, rows(deciding));
      case SHRINKAGE, CHAINS_DISAGREE, DOUBTFUL_SCORES, PRIOR_ONLY ->
          throw new IllegalArgumentException("One comparison cannot show " + deciding.reason());
    };
  }

  static String ofLosses(String subject, Gain deciding, List<Gain> bestFirst) {
    if (deciding.answer() == Answer.WITHHELD) {
      return of(subject, deciding, bestFirst);
    }
    Gain best = bestFirst.get(0);
    String rival = (bestFirst.size() > 1 ? "the best alternative, " : "") + best.rival();
    String told = Text.format("%s has %s than %s.", subject, saving(best), rival);
    if (best.answer() != deciding.answer()) {
      told += Text.format(" It has %s than %s.", saving(deciding), deciding.rival());
    }
    return deciding.answer() == Answer.UNCLEAR
        ? told + " A clear difference needs " + margin(deciding) + "."
        : told;
  }

  static String ofOtherLoss(Gain gain) {
    return Text.format("But it has %s than %s.", saving(gain), gain.rival());
  }

  /** Such as "4.2% (SE 0.9) less CRPS". */
  private static String saving(Gain gain) {
    boolean relative = Double.isFinite(gain.percent());
    double se = relative ? gain.percentSe() : gain.se();
    String figure = se < 0.095 ? "%.2f" : "%.1f";
    return Text.format(
        figure + "%s (SE " + figure + ") %s %s",
        Math.abs(relative ? gain.percent() : gain.difference()),
        relative ? "%" : "",
        se,
        gain.difference() < 0 ? "more" : "less",
        (relative ? "" : "total ") + gain.lossName());
  }

  static String ofShrinkage(String subject, Gain overConstant, Gain overNoTerms) {
    return Text.format(
        "%s beats %s, but not %s. The gain comes from shrinkage: the prior pulls the weights"
            + " towards each other, and varying them adds little. The formula 1 does about as well.",
        subject, overConstant.rival(), overNoTerms.rival());
  }

  private static String margin(Gain gain) {
    String threshold = Text.format("%.1f", gain.threshold());
    String counted = gain.evidence().units().counted();
    if (!threshold.equals("2.0")) {
      return threshold + " standard errors (the margin for " + counted + ")";
    }
    return "two standard errors";
  }

  private static String undefined(String subject, Gain gain) {
    if (gain.culprits().isEmpty()) {
      return "the difference from " + gain.rival() + ", or its standard error, is not finite.";
    }
    return Text.format(
        "in %s the held-out score of %s or of %s is not finite, so the totals cannot be compared."
            + " Check the models' scores there: -Inf says that what happened was impossible.",
        rows(gain), subject, gain.rival());
  }

  private static String tooFew(Units units) {
    long effective = Math.round(units.effectiveCount());
    return Text.format(
        "%s%s cannot tell. A standard error needs %s or more: score more of them.",
        units.counted(units.count()),
        effective < units.count() ? ", so unequal that they count as " + effective + "," : "",
        units.counted(units.fewest()));
  }

  private static String rows(Gain gain) {
    List<Integer> rows = gain.culprits();
    return (rows.size() == 1 ? "row " : "rows ")
        + Text.list(rows.stream().map(row -> row + 1).toList());
  }
}
