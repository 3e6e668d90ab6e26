package io.hierstack.experiments.election;

import static io.hierstack.experiments.election.Weighting.COMPLETE_POOLING;
import static io.hierstack.experiments.election.Weighting.HIERARCHICAL;
import static io.hierstack.experiments.election.Weighting.HIERARCHICAL_OMEGA;
import static io.hierstack.experiments.election.Weighting.NO_POOLING;
import static io.hierstack.experiments.election.Weighting.SELECTION;

import io.hierstack.experiments.Estimate;
import io.hierstack.internal.Stats;
import io.hierstack.internal.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The study's plots: scores by group and by date, and how far the weights are shrunk. */
final class ElectionFigures {
  private static final List<Weighting> RIVALS =
      List.of(HIERARCHICAL_OMEGA, COMPLETE_POOLING, NO_POOLING, SELECTION);
  private static final Style ZERO = HIERARCHICAL.style();
  private static final Estimate NOT_DRAWN = new Estimate(Double.NaN, Double.NaN);
  private static final String GAP = "Log density per poll, minus hierarchical";

  private ElectionFigures() {}

  static void addTo(Page page, List<WindowScores> windows) {
    List<WeekFit> fits = windows.get(0).fits();
    int weeks = fits.size();
    page.section("By group of polls")
        .paragraph(
            "Omega is the correlation between states, judged by their votes and their people. With it, a state borrows most from the states that resemble it.")
        .figure(bySubset(windows))
        .section("By date")
        .figure(
            byDate(
                windows,
                "cumulative",
                "The same difference, averaged over all polls scored so far. The lines start once there are a few weeks to average.",
                weeks,
                weeks / 8))
        .figure(byDate(windows, "weekly", "The same difference in each week alone.", 1, 0))
        .section("Shrinkage")
        .figure(shrinkage(fits.get(fits.size() - 1)))
        .figure(shrinkageByPolls(windows));
  }

  private static Figure bySubset(List<WindowScores> windows) {
    Figure figure =
        new Figure(
            "by-group",
            "Each method's score on next week's state polls, minus that of hierarchical stacking"
                + " without Omega, with two standard errors. Left of zero is worse.");
    Axis x = Axis.of(GAP);
    Axis y = Axis.categories("", Arrays.stream(Subset.values()).map(Subset::label).toList());
    for (WindowScores scores : windows) {
      Panel panel = new Panel(title(scores), x, y).verticalLine(ZERO, 0);
      for (Weighting rival : RIVALS) {
        List<Estimate> gaps =
            Arrays.stream(Subset.values())
                .map(subset -> scores.mean(subset, gap(rival)).orElse(NOT_DRAWN))
                .toList();
        double[] at = y.positions(RIVALS.indexOf(rival), RIVALS.size());
        Estimate.plot(panel, rival.style(), at, gaps);
      }
      figure.add(panel);
    }
    return figure.panelHeight(380);
  }

  /** Means over the last {@code span} weeks, for all but the first {@code hidden} weeks. */
  private static Figure byDate(
      List<WindowScores> windows, String name, String caption, int span, int hidden) {
    Figure figure = new Figure(name, caption);
    Axis x = Axis.dates("Forecast date");
    Axis y = Axis.of(GAP);
    for (WindowScores scores : windows) {
      Panel panel = new Panel(title(scores), x, y).horizontalLine(ZERO, 0);
      for (Weighting rival : RIVALS) {
        Map<LocalDate, double[]> weeks = scores.byWeek(Subset.ALL, gap(rival));
        double[] days =
            weeks.keySet().stream().skip(hidden).mapToDouble(LocalDate::toEpochDay).toArray();
        panel.line(rival.style(), days, runningMeans(List.copyOf(weeks.values()), span, hidden));
      }
      figure.add(panel);
    }
    return figure;
  }

  private static double[] runningMeans(List<double[]> weeks, int span, int hidden) {
    return IntStream.rangeClosed(hidden + 1, weeks.size())
        .mapToObj(end -> weeks.subList(Math.max(0, end - span), end))
        .mapToDouble(run -> Stats.mean(run.stream().flatMapToDouble(Arrays::stream).toArray()))
        .toArray();
  }

  private static Figure shrinkage(WeekFit fit) {
    Figure figure =
        new Figure(
            "shrinkage",
            Text.format(
                "Each model's weight in each state on %s, learned from %d days of polls.",
                fit.week().date(), fit.week().window()));
    int[] counts = fit.week().trainingPollsByState();
    int[] polled = IntStream.range(0, counts.length).filter(s -> counts[s] > 0).toArray();
    double[] polls = Arrays.stream(polled).mapToDouble(s -> counts[s]).toArray();
    Axis x = Axis.of("Training polls in the state");
    Axis y = Axis.of("Weight").range(0, 1);
    for (Candidate model : Candidate.values()) {
      int k = model.index();
      Panel panel = new Panel(model.key().replace('_', ' '), x, y);
      panel.horizontalLine(COMPLETE_POOLING.style(), fit.weights(COMPLETE_POOLING, 0)[k]);
      for (Weighting method : List.of(NO_POOLING, HIERARCHICAL_OMEGA, HIERARCHICAL)) {
        double[] w = Arrays.stream(polled).mapToDouble(s -> fit.weights(method, s)[k]).toArray();
        panel.points(method == NO_POOLING ? method.style().hollow() : method.style(), polls, w);
      }
      figure.add(panel);
    }
    return figure.panelHeight(220);
  }

  private static Figure shrinkageByPolls(List<WindowScores> windows) {
    Figure figure =
        new Figure(
            "shrinkage-by-polls",
            "The share of a state's weight that would have to move to match the same method's"
                + " average over the polled states, averaged over all weeks.");
    Axis x = Axis.of("Training polls in the state");
    Axis y = Axis.of("Distance from the average state").range(0, 1);
    for (WindowScores scores : windows) {
      Panel panel = new Panel(title(scores), x, y);
      for (Weighting method : List.of(NO_POOLING, HIERARCHICAL_OMEGA, HIERARCHICAL)) {
        Map<Integer, Double> distances = Shrinkage.distanceByPolls(scores.fits(), method);
        panel.points(
            method.style(),
            distances.keySet().stream().mapToDouble(polls -> polls).toArray(),
            distances.values().stream().mapToDouble(distance -> distance).toArray());
      }
      figure.add(panel);
    }
    return figure;
  }

  private static ToDoubleFunction<PollScore> gap(Weighting rival) {
    return poll -> poll.lead(rival, HIERARCHICAL);
  }

  private static String title(WindowScores scores) {
    return scores.window() + "-day window";
  }
}
