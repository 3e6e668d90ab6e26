package io.hierstack.calibration;

/** One correction of a forecast. Each is learned on what the earlier ones leave. */
enum Adjustment {
  LINEAR_SHIFT,
  LINEAR_SCALE,
  TREE_SHIFT,
  TREE_SCALE;

  boolean isLinear() {
    return this == LINEAR_SHIFT || this == LINEAR_SCALE;
  }

  boolean isShift() {
    return this == LINEAR_SHIFT || this == TREE_SHIFT;
  }
}
