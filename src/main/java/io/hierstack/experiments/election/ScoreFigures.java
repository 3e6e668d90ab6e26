package io.hierstack.experiments.election;

import static io.hierstack.experiments.election.PollMethod.COMPLETE_POOLING;
import static io.hierstack.experiments.election.PollMethod.HIERARCHICAL;
import static io.hierstack.experiments.election.PollMethod.HIERARCHICAL_OMEGA;
import static io.hierstack.experiments.election.PollMethod.NO_POOLING;
import static io.hierstack.experiments.election.PollMethod.SELECTION;

import io.hierstack.experiments.Estimate;
import io.hierstack.experiments.Plots;
import io.hierstack.internal.math.Stats;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Axis;
import io.hierstack.report.page.Figure;
import io.hierstack.report.page.Page;
import io.hierstack.report.page.Panel;
import io.hierstack.report.page.Style;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each method's score beside that of hierarchical stacking: by class of state, date and state. */
record ScoreFigures(List<WindowScores> windows) {
  private static final List<PollMethod> RIVALS =
      List.of(HIERARCHICAL_OMEGA, COMPLETE_POOLING, NO_POOLING, SELECTION);

  /** The states that the authors plot: three with few polls, and three with many. */
  private static final List<String> SHOWN_STATES = List.of("RI", "SD", "WV", "GA", "NC", "FL");

  private static final Estimate NOT_DRAWN = Estimate.known(Double.NaN, Double.NaN);
  private static final String GAP = "Log density less hierarchical";

  void addTo(Page page) {
    int weeks = windows.get(0).fits().size();
    page.section("By class of state")
        .paragraph(
            "Omega is the correlation between states, judged by their votes and their people. With it, a state borrows most from the states that resemble it.")
        .figure(byClass())
        .section("Through time")
        .figure(
            byDate(
                "cumulative",
                "The same difference, averaged over all polls scored so far. The lines start once there are a few weeks to average.",
                weeks,
                weeks / 8))
        .figure(byDate("weekly", "The same difference in each week alone.", 1, 0))
        .figure(byState(windows.get(0)));
  }

  private Figure byClass() {
    Figure figure =
        new Figure(
            "by-class",
            "Each method's mean log density on next week's polls, less that of hierarchical stacking"
                + " without Omega, ± 2 standard errors. Left of zero is worse.");
    Axis x = Axis.of(GAP);
    Axis y = Axis.categories("", RIVALS.stream().map(PollMethod::label).toList());
    for (Subset states : Stream.concat(Subset.CLASSES.stream(), Stream.of(Subset.ALL)).toList()) {
      Panel panel = new Panel(states.label(), x, y).verticalLine(Plots.TIE, 0);
      for (int w = 0; w < windows.size(); w++) {
        WindowScores scores = windows.get(w);
        Style style = Style.ink(scores.label());
        Plots.estimates(
            panel,
            w == 0 ? style : Style.grey(scores.label()).hollow(),
            y.positions(w, windows.size()),
            RIVALS.stream()
                .map(rival -> scores.mean(states, gap(rival)).orElse(NOT_DRAWN))
                .toList());
      }
      figure.add(panel);
    }
    return figure.columns(2).panelHeight(140);
  }

  private Figure byDate(String name, String caption, int span, int hidden) {
    Figure figure = new Figure(name, caption);
    Axis x = Axis.dates("Forecast date");
    Axis y = Axis.of(GAP);
    for (WindowScores scores : windows) {
      figure.add(runningGaps(new Panel(scores.label(), x, y), scores, poll -> true, span, hidden));
    }
    return figure;
  }

  private static Figure byState(WindowScores scores) {
    Figure figure =
        new Figure(
            "cumulative-by-state",
            Text.format(
                "The same difference in single states, averaged over their polls so far (%s). Each panel has its own scale.",
                scores.label()));
    List<String> names = scores.states();
    Axis x = Axis.dates("Forecast date");
    Arrays.stream(scores.statesByPolls())
        .filter(s -> !names.containsAll(SHOWN_STATES) || SHOWN_STATES.contains(names.get(s)))
        .limit(SHOWN_STATES.size())
        .forEach(
            state -> {
              String title = names.get(state) + ", " + Text.count(scores.pollsIn(state), "poll");
              Panel panel = new Panel(title, x, Axis.of(GAP));
              int weeks = scores.fits().size();
              figure.add(runningGaps(panel, scores, poll -> poll.poll().area() == state, weeks, 0));
            });
    return figure.columns(SHOWN_STATES.size() / 2);
  }

  /** Draws means over the last {@code span} weeks, for all but the first {@code hidden} weeks. */
  private static Panel runningGaps(
      Panel panel, WindowScores scores, Predicate<PollScore> polls, int span, int hidden) {
    panel.horizontalLine(HIERARCHICAL.style(), 0);
    for (PollMethod rival : RIVALS) {
      Map<LocalDate, double[]> byWeek = scores.byWeek(polls, gap(rival));
      List<double[]> weeks = List.copyOf(byWeek.values());
      panel.line(
          rival.style(),
          byWeek.keySet().stream().skip(hidden).mapToDouble(LocalDate::toEpochDay).toArray(),
          IntStream.rangeClosed(hidden + 1, weeks.size())
              .mapToObj(end -> weeks.subList(Math.max(0, end - span), end))
              .mapToDouble(
                  run -> Stats.mean(run.stream().flatMapToDouble(Arrays::stream).toArray()))
              .toArray());
    }
    return panel;
  }

  private static ToDoubleFunction<PollScore> gap(PollMethod rival) {
    return poll -> poll.lead(rival, HIERARCHICAL);
  }
}
