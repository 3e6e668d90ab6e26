package io.hierstack.trees;

/**
 * How trees are grown, and when they stop.
 *
 * @param tries how many random cuts compete at each node
 * @param penalty added to a leaf's curvature, which shrinks the leaves that have few rows
 * @param rate the share of a Newton step that a leaf takes
 * @param costOfRound what a round must add to the held-out score
 * @param patience how many rounds may pass without a new best score
 * @param surplus how many of those are kept, for a caller that shrinks the trees afterwards
 */
public record Growth(
    int deepest,
    int smallestLeaf,
    int tries,
    double penalty,
    double rate,
    double costOfRound,
    int patience,
    int surplus) {}
