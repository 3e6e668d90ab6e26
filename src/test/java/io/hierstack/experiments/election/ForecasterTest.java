package io.hierstack.experiments.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ForecasterTest {
  private static final Election ELECTION = SimulatedElection.of(1);

  @ParameterizedTest
  @EnumSource(PollModel.class)
  void agreesWithConditioningOnOnePollAtATime(PollModel model) {
    Forecaster forecaster = new Forecaster(ELECTION, model);
    for (int week : new int[] {0, 3}) {
      LocalDate date = ELECTION.forecastDates().get(week);
      ExplicitModel explicit = new ExplicitModel(ELECTION, model, date);
      List<PollForecast> forecasts = forecaster.weekAfter(date);
      assertThat(forecasts).hasSizeGreaterThan(10);
      for (PollForecast forecast : forecasts) {
        PollForecast expected = explicit.forecast(forecast.poll());
        assertThat(forecast.mean()).isCloseTo(expected.mean(), within(1e-9));
        assertThat(forecast.variance()).isCloseTo(expected.variance(), within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(PollModel.class)
  void nothingDatedLaterChangesAForecast(PollModel model) {
    LocalDate date = ELECTION.forecastDates().get(2);
    List<Poll> polls = new ArrayList<>();
    for (Poll p : ELECTION.polls()) {
      int clinton = p.endedBy(date) ? p.clinton() : p.twoParty() / 10;
      polls.add(
          new Poll(
              p.area(),
              p.pollster(),
              p.mode(),
              p.population(),
              p.start(),
              p.end(),
              clinton,
              p.twoParty()));
    }
    Map<LocalDate, Double> market = new HashMap<>();
    LocalDate first = ELECTION.firstPollDay();
    for (LocalDate day : first.minusWeeks(1).datesUntil(Election.DAY).toList()) {
      market.put(day, day.isAfter(date) ? 1000 : ELECTION.market().asOf(day));
    }
    Map<LocalDate, double[]> fundamentals =
        Map.of(first, ELECTION.fundamentals().asOf(first), date.plusDays(1), new double[6]);
    Election otherFuture =
        new Election(
            ELECTION.states(),
            polls,
            new Dated<>("fundamentals", fundamentals),
            new Dated<>("market", market),
            first,
            "other");

    List<PollForecast> expected = new Forecaster(ELECTION, model).weekAfter(date);
    List<PollForecast> actual = new Forecaster(otherFuture, model).weekAfter(date);

    assertThat(actual).hasSameSizeAs(expected).isNotEmpty();
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i).mean()).isCloseTo(expected.get(i).mean(), within(1e-9));
      assertThat(actual.get(i).variance()).isCloseTo(expected.get(i).variance(), within(1e-9));
    }
  }

  @Test
  void logDensityIsCloseToTheIntegralOfTheBinomial() {
    Poll poll = new Poll(0, "p", "m", "v", Election.DAY, Election.DAY, 330, 600);
    NormalDistribution logit = NormalDistribution.of(0.05, 0.1);
    double step = 0.001;
    double integral = 0;
    for (int i = -1000; i <= 1000; i++) {
      double p = 1 / (1 + Math.exp(-i * step));
      integral += step * logit.density(i * step) * BinomialDistribution.of(600, p).probability(330);
    }

    assertThat(new PollForecast(poll, 0.05, 0.01).logDensity())
        .isCloseTo(Math.log(integral), within(0.005));
  }
}
