package io.hierstack.verdict;

import io.hierstack.internal.strings.Text;

/** Why a verdict has its answer. Later releases may add reasons. */
public enum Reason {
  CLEAR_GAIN(Answer.YES),
  CLEAR_LOSS(Answer.NO),
  WITHIN_NOISE(Answer.UNCLEAR),
  /** The difference is too small for its standard error to be believed. */
  SMALL_DIFFERENCE(Answer.UNCLEAR),
  /** A fit beats constant weights by shrinking its weights, and not by varying them. */
  SHRINKAGE(Answer.UNCLEAR),
  /** A difference or its standard error is infinite or undefined. */
  UNDEFINED_FIGURE(Answer.WITHHELD),
  /** There are too few independent rows, groups or periods. */
  TOO_FEW(Answer.WITHHELD),
  /** The answer rests on rows where importance sampling failed. */
  UNRELIABLE_PSIS(Answer.WITHHELD),
  CHAINS_DISAGREE(Answer.WITHHELD),
  /** The scores may not be log densities of one outcome. */
  DOUBTFUL_SCORES(Answer.WITHHELD),
  /** The weights were not learned from the data. */
  PRIOR_ONLY(Answer.WITHHELD);

  private final Answer answer;

  Reason(Answer answer) {
    this.answer = answer;
  }

  /** The answer that this reason leads to. */
  public Answer answer() {
    return answer;
  }

  /** The code in JSON, such as {@code within-noise}. */
  @Override
  public String toString() {
    return Text.label(this);
  }
}
