package io.hierstack.calibration;

/**
 * One row's forecast while it is being corrected.
 *
 * @param state what the steps change: a centre and a scale, or the classes' logits
 * @param facts what the steps may know of the models' predictions, such as how far they disagree
 */
record Draft(double[] state, double[] facts) {}
