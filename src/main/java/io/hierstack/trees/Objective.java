package io.hierstack.trees;

/** What boosting raises: each row's weighted score, as a function of that row's outputs. */
public interface Objective {
  /** The row's score. The outputs may be overwritten. */
  double score(int row, double[] outputs);

  /**
   * Gives the score's slope and its curvature, as a positive number, for each value of a leaf. The
   * outputs may be overwritten.
   */
  void differentiate(int row, double[] outputs, double[] slopes, double[] curvatures);
}
