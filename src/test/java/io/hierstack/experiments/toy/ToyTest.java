package io.hierstack.experiments.toy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;

class ToyTest {
  @Test
  void theLibraryMeetsTheClosedFormsOnDataInExactProportion() {
    double[] y = {-1, -1, -1, 0.5, -2, -2, -2, 0.5, -3, -3, -3, 0.5};
    for (double d : ToyCurves.GRID) {
      Toy toy = new Toy(d);
      Map<ToyFigure, Double> measured = ToyFigure.measure(toy, y);
      for (ToyFigure quantity : ToyFigure.values()) {
        if (quantity != ToyFigure.PSEUDO_BMA_WEIGHT) {
          assertThat(measured.get(quantity))
              .as("%s at %s", quantity, d)
              .isCloseTo(quantity.exact(toy), within(1e-4));
        }
      }
    }
  }

  @Test
  void closedFormsGiveKnownValues() {
    assertThat(new Toy(0.01).stackingWeight()).isCloseTo(0.755, within(5e-4));
    // After one row the weight is 1 - d where model 1 wins, and d where it loses.
    assertThat(new Toy(0.1).pseudoBmaWeight(1)).isCloseTo(0.75 * 0.9 + 0.25 * 0.1, within(1e-12));
  }
}
