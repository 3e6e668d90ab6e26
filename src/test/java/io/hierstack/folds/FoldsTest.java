package io.hierstack.folds;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.internal.math.Seeds;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FoldsTest {
  @Test
  void foldsAreEvenAndFollowTheSeed() {
    int[] rows = IntStream.range(0, 23).toArray();
    Folds folds = Folds.deal(rows, 5, Seeds.stream(1));
    for (int fold = 0; fold < 5; fold++) {
      assertThat(folds.inside(fold).length).isBetween(4, 5);
      assertThat(folds.outside(fold)).doesNotContain(folds.inside(fold));
    }
    assertThat(Folds.deal(rows, 5, Seeds.stream(1)).inside(0)).isEqualTo(folds.inside(0));
    assertThat(Folds.deal(rows, 5, Seeds.stream(2)).inside(0)).isNotEqualTo(folds.inside(0));
  }

  @Test
  void unitsStayWholeAndSmallOnesEvenOutALargeOne() {
    Folds folds = Folds.deal(new int[] {0, 1, 0, 2, 0, 3}, 2, Seeds.stream(1));
    assertThat(folds.inside(0)).containsExactly(0, 2, 4);
    assertThat(folds.inside(1)).containsExactly(1, 3, 5);
  }
}
