package io.hierstack.cmdstan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StanDataTest {
  @Test
  void keepsIntegersAndRealsApartAndSpellsNonFiniteValuesAsStanDoes() {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("N", 3);
    data.put("big", 3e9);
    data.put("X", new double[][] {{1, 0.1}, {Double.NaN, Double.NEGATIVE_INFINITY}});
    data.put("one", List.of(new int[] {7}));
    data.put("none", new double[0]);
    assertThat(StanData.json(data))
        .isEqualTo(
            """
            {
              "N": 3,
              "big": 3.0E9,
              "X": [[1.0,0.1],["NaN","-Infinity"]],
              "one": [[7]],
              "none": []
            }
            """);
  }

  @Test
  void refusesWhatStanCannotRead() {
    assertRefused(Map.of("X", new int[][] {{1, 2}, {3}}), "'X' is ragged: element 2");
    assertRefused(Map.of("flag", true), "'flag' holds a Boolean");
    assertRefused(Map.of("a\"b", 1), "cannot name a Stan variable");
  }

  private static void assertRefused(Map<String, Object> data, String message) {
    assertThatThrownBy(() -> StanData.json(data))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
