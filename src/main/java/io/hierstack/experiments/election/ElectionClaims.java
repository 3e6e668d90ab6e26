package io.hierstack.experiments.election;

import static io.hierstack.experiments.election.PollMethod.COMPLETE_POOLING;
import static io.hierstack.experiments.election.PollMethod.HIERARCHICAL;
import static io.hierstack.experiments.election.PollMethod.HIERARCHICAL_OMEGA;
import static io.hierstack.experiments.election.PollMethod.NO_POOLING;
import static io.hierstack.experiments.election.PollMethod.SELECTION;

import io.hierstack.experiments.Claim;
import io.hierstack.experiments.Comparisons;
import io.hierstack.experiments.Estimate;
import io.hierstack.internal.strings.Text;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The paper's claims about the election. One that too few weeks bear on is left out. */
record ElectionClaims(WindowScores scores) {
  /** Two log densities per poll this close are on a par. */
  private static final double PAR = 0.01;

  List<Claim> all() {
    return Stream.of(
            beats("Hierarchical stacking", HIERARCHICAL, COMPLETE_POOLING),
            beats("Stacking with Omega", HIERARCHICAL_OMEGA, COMPLETE_POOLING),
            beats("Hierarchical stacking", HIERARCHICAL, NO_POOLING),
            beats("Hierarchical stacking", HIERARCHICAL, SELECTION),
            beats("Complete pooling", COMPLETE_POOLING, NO_POOLING),
            beats("Complete pooling", COMPLETE_POOLING, SELECTION),
            gainsMostEarly(),
            omegaHelps(),
            noPoolingIsWorstInEachClass(),
            onAParWherePollsAreFew(),
            betterWherePollsAreMore())
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Claim> beats(String subject, PollMethod method, PollMethod rival) {
    return claim(
        subject + " beats " + rival.label(),
        "lead in log density per poll",
        scores.mean(Subset.ALL, poll -> poll.lead(method, rival)));
  }

  private Optional<Claim> gainsMostEarly() {
    Optional<Estimate> early = scores.mean(Subset.EARLY, ElectionClaims::leadOverRivals);
    Optional<Estimate> late = scores.mean(Subset.LATE, ElectionClaims::leadOverRivals);
    return claim(
        "Hierarchical stacking gains most early in the year",
        "mean lead over its three rivals, before " + scores.halfway() + " minus after",
        early.flatMap(first -> late.map(second -> difference(first, second))));
  }

  private Optional<Claim> omegaHelps() {
    return claim(
        "Omega helps in states with few polls",
        "lead over stacking without Omega in " + Subset.FEW_POLLS.label(),
        scores.mean(Subset.FEW_POLLS, poll -> poll.lead(HIERARCHICAL_OMEGA, HIERARCHICAL)));
  }

  private Optional<Claim> noPoolingIsWorstInEachClass() {
    Comparisons leads = new Comparisons();
    for (Subset states : Subset.CLASSES) {
      for (PollMethod other : EnumSet.complementOf(EnumSet.of(NO_POOLING))) {
        scores
            .mean(states, poll -> poll.lead(other, NO_POOLING))
            .ifPresent(lead -> leads.add(other.label() + " in " + states.label(), lead));
      }
    }
    return claim("No pooling is worst in each class of state", "another's lead", leads);
  }

  private Optional<Claim> onAParWherePollsAreFew() {
    return leadOverCompletePooling(Subset.FEW_POLLS)
        .map(
            lead ->
                lead.near(
                    withWindow(
                        "Hierarchical stacking is on a par with complete pooling where polls are few"),
                    Text.format("lead in %s, within %s of 0", Subset.FEW_POLLS.label(), PAR),
                    0,
                    PAR));
  }

  private Optional<Claim> betterWherePollsAreMore() {
    Comparisons leads = new Comparisons();
    for (Subset states : List.of(Subset.SOME_POLLS, Subset.MANY_POLLS)) {
      leadOverCompletePooling(states).ifPresent(lead -> leads.add(states.label(), lead));
    }
    return claim("Hierarchical stacking beats complete pooling in the other states", "lead", leads);
  }

  private Optional<Estimate> leadOverCompletePooling(Subset states) {
    return scores.mean(states, poll -> poll.lead(HIERARCHICAL, COMPLETE_POOLING));
  }

  /** The two cover different weeks, so their errors are independent. */
  private static Estimate difference(Estimate a, Estimate b) {
    return new Estimate(
        a.mean() - b.mean(), Math.hypot(a.se(), b.se()), Math.min(a.replicates(), b.replicates()));
  }

  private static double leadOverRivals(PollScore poll) {
    double rivals = poll.lpd(COMPLETE_POOLING) + poll.lpd(NO_POOLING) + poll.lpd(SELECTION);
    return poll.lpd(HIERARCHICAL) - rivals / 3;
  }

  private Optional<Claim> claim(String statement, String measure, Optional<Estimate> estimate) {
    return estimate.map(found -> found.positive(withWindow(statement), measure));
  }

  private Optional<Claim> claim(String statement, String measure, Comparisons leads) {
    return leads.isEmpty()
        ? Optional.empty()
        : Optional.of(leads.allPositive(withWindow(statement), measure));
  }

  private String withWindow(String statement) {
    return statement + " (" + scores.label() + ")";
  }
}
