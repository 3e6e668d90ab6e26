package io.hierstack.experiments.election;

import io.hierstack.internal.math.Seeds;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/** A short campaign in a small invented country, for quick runs and tests. */
final class SimulatedElection {
  private static final int DAYS = 64;
  private static final int TRAITS = 5;
  private static final int LONGEST_FIELDWORK = 9;
  private static final List<String> NAMES = List.of("A", "B", "C", "D", "E", "F");

  /** Each state's chance of a new poll on a day, then the nation's. */
  private static final double[] POLL_RATES = {0.9, 0.7, 0.45, 0.4, 0.15, 0.1, 0.6};

  private static final List<String> POLLSTERS = List.of("North", "South", "East", "Pew");
  private static final List<String> MODES = List.of("online", "live phone");
  private static final List<String> POPULATIONS = List.of("Likely Voters", "Registered Voters");

  private final UniformRandomProvider random;
  private final ZigguratSampler.NormalizedGaussian normal;
  private final Map<String, Double> effects = new HashMap<>();

  private SimulatedElection(long seed) {
    random = Seeds.stream(seed);
    normal = ZigguratSampler.NormalizedGaussian.of(random);
  }

  static Election of(long seed) {
    return new SimulatedElection(seed).election();
  }

  private Election election() {
    int count = NAMES.size();
    double[][] traits =
        IntStream.range(0, TRAITS).mapToObj(i -> normals(count, 1)).toArray(double[][]::new);
    States states = new States(NAMES, random.doubles(count, 1, 5).toArray(), traits);
    double[][] loadings = states.loadings().get2DData();
    LocalDate firstDay = Election.DAY.minusDays(DAYS);
    double[] forecast = normals(count, 0.3);
    double[] support = moved(forecast, Scales.fundamentalsError(firstDay));
    Map<LocalDate, Double> market = new HashMap<>();
    double index = 2000;
    List<Poll> polls = new ArrayList<>();
    for (int daysLeft = 1; daysLeft <= DAYS; daysLeft++) {
      LocalDate day = Election.DAY.minusDays(daysLeft);
      support = moved(support, Scales.DAILY_STEP);
      index *= Math.exp(0.01 * normal.sample());
      market.put(day.minusWeeks(1), index);
      for (int area = 0; area <= count; area++) {
        if (random.nextDouble() < POLL_RATES[area]) {
          polls.add(poll(area, day, average(support, loadings[area])));
        }
      }
    }
    return new Election(
        states,
        polls,
        new Dated<>("The simulated fundamentals", Map.of(firstDay, forecast)),
        new Dated<>("The simulated market", market),
        firstDay,
        "simulated");
  }

  private Poll poll(int area, LocalDate start, double support) {
    String pollster = oneOf(POLLSTERS);
    String mode = oneOf(MODES);
    String population = oneOf(POPULATIONS);
    double logit =
        support
            + effect(pollster, Scales.POLLSTER)
            + effect(mode, Scales.MODE)
            + effect(population, Scales.POPULATION)
            + Scales.POLL_NOISE * normal.sample();
    int size = random.nextInt(400, 1200);
    int clinton =
        BinomialDistribution.of(size, 1 / (1 + Math.exp(-logit))).createSampler(random).sample();
    int days = random.nextInt(Math.min(LONGEST_FIELDWORK, Election.daysLeft(start)));
    return new Poll(area, pollster, mode, population, start, start.plusDays(days), clinton, size);
  }

  private double effect(String level, double sd) {
    return effects.computeIfAbsent(level, unused -> sd * normal.sample());
  }

  /** After a swing that is partly national and partly each state's own. */
  private double[] moved(double[] support, double sd) {
    double national = 0.8 * sd * normal.sample();
    return Arrays.stream(support).map(x -> x + national + sd * normal.sample()).toArray();
  }

  private double[] normals(int count, double sd) {
    return normal.samples(count).map(z -> sd * z).toArray();
  }

  private String oneOf(List<String> levels) {
    return levels.get(random.nextInt(levels.size()));
  }

  private static double average(double[] support, double[] shares) {
    return IntStream.range(0, support.length).mapToDouble(s -> support[s] * shares[s]).sum();
  }
}
