package io.hierstack.loo;

import io.hierstack.verdict.Units;
import java.util.Arrays;

/** Makes units of numbered groups. */
final class Totals {
  private Totals() {}

  static Units ofUnits(int[] units) {
    return Units.clusters("group", Arrays.stream(units).boxed().toList());
  }
}
