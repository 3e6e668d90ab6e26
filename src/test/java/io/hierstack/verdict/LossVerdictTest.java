package io.hierstack.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LossVerdictTest {
  private static final Units ROWS = Units.rows(100);

  private static double[] losses(double mean, double swing) {
    return IntStream.range(0, 100).mapToDouble(i -> mean + (i % 2 == 0 ? swing : -swing)).toArray();
  }

  private static Gain crps(String rival, double ours, double theirs, double swing) {
    return Gain.inLoss(rival, "CRPS", losses(ours, 0), losses(theirs, swing), ROWS);
  }

  @Test
  void theGainOverTheBestRivalIsToldAsAPercentage() {
    List<Gain> gains = List.of(crps("the average", 9, 12, 1), crps("the linear stack", 9, 10, 1));
    assertThat(Verdict.ofLosses("this blend", gains))
        .hasToString(
            "Yes: this blend has 10.0% (SE 1.0) less CRPS than the best alternative, the linear stack.");
  }

  @Test
  void aNoisyRivalThatIsNotTheBestStillPreventsAYes() {
    Verdict verdict = Verdict.ofLosses("it", List.of(crps("a", 9, 10, 1), crps("b", 9, 10.5, 10)));
    assertThat(verdict.answer()).isEqualTo(Answer.UNCLEAR);
    assertThat(verdict.toString())
        .contains("less CRPS than b. A clear difference needs two standard");
  }

  @Test
  void squaredErrorsAreToldByTheirRootAndMayDisagree() {
    Gain rmse = Gain.inRootOfLoss("a", "RMSE", losses(9, 0), losses(4, 1), ROWS);
    assertThat(rmse.percent()).isCloseTo(-50, within(1e-9));
    Verdict yes = Verdict.ofLosses("it", List.of(crps("a", 9, 10, 1)));
    assertThat(yes.givenOtherLoss(List.of(rmse)).toString())
        .contains("But it has 50.0%", "more RMSE");
    assertThat(yes.givenOtherLoss(List.of(crps("a", 9, 10, 1)))).isSameAs(yes);
  }

  @Test
  void theOutcomesUnitDoesNotMatter() {
    assertThat(crps("a", 9e-15, 1e-14, 1e-15).answer()).isEqualTo(Answer.YES);
    assertThat(crps("a", 1e15, 1e15 + 1, 0).answer()).isEqualTo(Answer.UNCLEAR);
  }
}
