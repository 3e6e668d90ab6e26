package io.hierstack.experiments.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Step;
import io.hierstack.internal.math.Stats;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class BacktestScoringTest {
  private final Election election = SimulatedElection.of(2);

  @Test
  void weightsLearnFromEndedStatePollsInTheWindow() {
    for (Week week : Week.all(election, 10)) {
      assertThat(Arrays.stream(week.training()).mapToObj(election.polls()::get))
          .isNotEmpty()
          .allSatisfy(
              poll -> {
                assertThat(poll.end()).isBetween(week.date().minusDays(9), week.date());
                assertThat(poll.start()).isAfter(election.forecastDates().get(0));
                assertThat(poll.area()).isLessThan(election.states().nation());
              });
    }
  }

  @Test
  void everyLaterStatePollIsScoredOnce() {
    List<Week> weeks = Week.all(election, 28);

    int[] scored = weeks.stream().flatMapToInt(week -> Arrays.stream(week.test())).toArray();

    assertThat(scored)
        .containsExactlyInAnyOrder(
            election.statePollsWhere(poll -> poll.start().isAfter(weeks.get(0).date())));
  }

  @Test
  void aPollIsScoredByTheMixtureOfItsOwnState() {
    double[] weights = new double[6 * 8];
    weights[2 * 8 + 1] = 0.25;
    weights[2 * 8 + 7] = 0.75;
    WeekFit fit =
        new WeekFit(Week.all(election, 28).get(0), new Step().put("hierarchical", weights));
    Poll poll = new Poll(2, "p", "m", "v", Election.DAY, Election.DAY, 1, 2);

    PollScore score = new PollScore(poll, fit, new double[] {0, -1, 0, 0, 0, 0, 0, -3});

    assertThat(score.lpd(PollMethod.HIERARCHICAL))
        .isCloseTo(Math.log(0.25 * Math.exp(-1) + 0.75 * Math.exp(-3)), within(1e-12));
  }

  @Test
  void repeatingAPollWithinItsWeekDoesNotShrinkTheStandardError() {
    double[] weekMeans = {1, 4, 10};

    Estimate estimate =
        Estimate.ofClusters(Arrays.stream(weekMeans).mapToObj(x -> new double[] {x, x, x}).toList())
            .orElseThrow();

    assertThat(estimate.mean()).isEqualTo(5);
    assertThat(estimate.se()).isCloseTo(Stats.sd(weekMeans) / Math.sqrt(3), within(1e-12));
    assertThat(Estimate.ofClusters(List.of(weekMeans))).isEmpty();
  }
}
