package io.hierstack.model;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Gives a parsed formula its meaning, through the same methods that Java callers use. */
final class FormulaReader {
  private static final List<String> TERMS =
      List.of("cells", "linear", "relu", "gp", "own", "trees", "auto", "intercept");
  private static final List<String> PRIORS =
      List.of("hierarchical", "fixed", "decomposed", "horseshoe");

  /** Returns a copy of something with one option's value applied. */
  private interface Option<T> extends BiFunction<T, Call, T> {}

  /** Marks an error that already points at its place. */
  private static final class Located extends RuntimeException {
    final InputException error;

    Located(InputException error) {
      this.error = error;
    }
  }

  private final FormulaParser parser;

  private FormulaReader(String text) {
    this.parser = new FormulaParser(text);
  }

  static Formula read(String text) {
    FormulaReader reader = new FormulaReader(text);
    List<Term> terms = new ArrayList<>();
    try {
      for (Call call : reader.parser.summands()) {
        if (!call.is("1")) {
          terms.add(reader.at(call, () -> reader.term(call)));
        }
      }
    } catch (Located located) {
      throw located.error;
    }
    return Formula.of(terms);
  }

  private Term term(Call call) {
    if (!call.called() && !call.is("auto")) {
      String name = Syntax.name(call.word());
      throw error(call, "Write cells(" + name + ") for levels, or relu(" + name + ") for numbers.");
    }
    return switch (call.word()) {
      case "cells" -> cells(call);
      case "linear" -> features(Terms.linear(inputs(call)), call);
      case "relu" -> features(Terms.relu(inputs(call)), call);
      case "gp" -> gp(call);
      case "own" -> own(call);
      case "trees" -> trees(call);
      case "auto" -> apply(Terms.auto(words(uncrossed(call))), call, Map.of());
      case "intercept" -> intercept(call);
      default -> throw unknown("term", call, TERMS);
    };
  }

  private Cells cells(Call call) {
    Map<String, Option<Cells>> options = priorOptions();
    options.put("corr", (term, value) -> term.corrNamed(word(value)));
    return apply(Terms.cells(words(call.arguments())), call, options);
  }

  private Features features(Features term, Call call) {
    Map<String, Option<Features>> options = priorOptions();
    options.put("standardise", (given, value) -> only(value, "no", given.unstandardised()));
    return apply(ranking(term, call, Features::ranked), call, options);
  }

  private Own own(Call call) {
    return apply(
        ranking(Terms.own(inputs(call)), call, Own::ranked),
        call,
        Map.of(
            "scale", (term, value) -> term.scale(number(value)),
            "standardise", (term, value) -> only(value, "no", term.unstandardised())));
  }

  private Trees trees(Call call) {
    List<String> columns = new ArrayList<>();
    List<String> patterns = new ArrayList<>();
    for (Call argument : uncrossed(call)) {
      if (!argument.called()) {
        columns.add(argument.word());
      } else if (argument.word().equals("own") && argument.options().isEmpty()) {
        patterns.addAll(List.of(words(uncrossed(argument))));
      } else {
        throw error(argument, "trees() takes plain columns and own(mean_*). It ranks them itself.");
      }
    }
    if (!call.options().isEmpty()) {
      throw error(call, "trees() takes no options: it tunes itself.");
    }
    return Terms.trees(columns, patterns);
  }

  private Gp gp(Call call) {
    return apply(
        ranking(Terms.gp(inputs(call)), call, Gp::ranked),
        call,
        Map.of(
            "basis",
            this::basis,
            "margin",
            (term, value) -> term.margin(number(value)),
            "scale",
            (term, value) -> term.scale(number(value)),
            "length_a",
            (term, value) -> term.lengthPrior(number(value), term.lengthB()),
            "length_b",
            (term, value) -> term.lengthPrior(term.lengthA(), number(value))));
  }

  private Gp basis(Gp term, Call value) {
    if (value.is("exact") || value.is("hilbert")) {
      return value.is("exact") ? term.exact() : term.hilbert();
    }
    if (!word(value).matches("\\d{1,9}")) {
      throw error(value, "basis is exact, hilbert or a whole number.");
    }
    return term.basis(Integer.parseInt(value.word()));
  }

  private Intercept intercept(Call call) {
    return applyNamedOnly(
        Terms.intercept(),
        call,
        Map.of(
            "mean",
            (term, value) -> value.is("learned") ? term.learnMean() : term.mean(number(value)),
            "scale",
            (term, value) -> term.scale(number(value)),
            "coding",
            (term, value) -> only(value, "symmetric", term.symmetric())));
  }

  private <T extends ScaledTerm<T>> Map<String, Option<T>> priorOptions() {
    Map<String, Option<T>> options = new HashMap<>();
    options.put("prior", (term, value) -> term.prior(prior(value)));
    options.put("missing", (term, value) -> only(value, "allow", term.allowMissing()));
    options.put("group", (term, value) -> term.group(word(value)));
    options.put(
        "scale", (term, value) -> value.is("auto") ? term.autoScale() : term.scale(number(value)));
    return options;
  }

  private Prior prior(Call call) {
    return switch (call.word()) {
      case "hierarchical" -> applyNamedOnly(Prior.hierarchical(), call, Map.of());
      case "fixed" -> applyNamedOnly(Prior.fixed(), call, Map.of());
      case "decomposed" ->
          applyNamedOnly(
              Prior.decomposed(),
              call,
              Map.of(
                  "a", (prior, value) -> new Prior.Decomposed(number(value), prior.b()),
                  "b", (prior, value) -> new Prior.Decomposed(prior.a(), number(value))));
      case "horseshoe" ->
          applyNamedOnly(
              Prior.horseshoe(),
              call,
              Map.of(
                  "slab_scale",
                  (prior, value) -> new Prior.Horseshoe(number(value), prior.slabDf()),
                  "slab_df",
                  (prior, value) -> new Prior.Horseshoe(prior.slabScale(), number(value))));
      default -> throw unknown("prior", call, PRIORS);
    };
  }

  private Input[] inputs(Call call) {
    return uncrossed(call).stream().map(this::input).toArray(Input[]::new);
  }

  private <T> T ranking(T term, Call call, BiFunction<T, String[], T> ranked) {
    String[] columns =
        call.arguments().stream()
            .filter(argument -> argument.called() && argument.word().equals("rank"))
            .map(argument -> input(argument).column())
            .toArray(String[]::new);
    return columns.length == 0 ? term : ranked.apply(term, columns);
  }

  private List<Call> uncrossed(Call call) {
    if (call.crossed()) {
      throw error(call, "Only cells() crosses columns with ':'. Separate these with commas.");
    }
    return call.arguments();
  }

  private Input input(Call call) {
    if (!call.called()) {
      return Input.of(call.word());
    }
    if (!call.word().matches("log|rank")
        || call.arguments().size() != 1
        || !call.options().isEmpty()) {
      throw error(
          call,
          "An input is a column, log(column) or rank(column). Add other transforms as columns.");
    }
    return new Input(word(call.arguments().get(0)), call.word().equals("log"));
  }

  private <T> T applyNamedOnly(T start, Call call, Map<String, Option<T>> known) {
    if (!call.arguments().isEmpty()) {
      throw error(call.arguments().get(0), call.word() + "() takes only name=value options.");
    }
    return apply(start, call, known);
  }

  private <T> T apply(T start, Call call, Map<String, Option<T>> known) {
    T result = start;
    for (Map.Entry<Call, Call> given : call.options().entrySet()) {
      Option<T> option = known.get(given.getKey().word());
      if (option == null) {
        throw unknown("option", given.getKey(), List.copyOf(new TreeSet<>(known.keySet())));
      }
      T before = result;
      result = at(given.getValue(), () -> option.apply(before, given.getValue()));
    }
    return result;
  }

  /** For an option whose only value switches something on. */
  private <T> T only(Call value, String keyword, T switched) {
    if (!value.is(keyword)) {
      throw error(value, "Write " + keyword + " here, or leave the option out.");
    }
    return switched;
  }

  private String[] words(List<Call> calls) {
    return calls.stream().map(this::word).toArray(String[]::new);
  }

  private String word(Call call) {
    if (call.called()) {
      throw error(call, "Expected a plain name here.");
    }
    return call.word();
  }

  private double number(Call call) {
    try {
      return new BigDecimal(word(call)).doubleValue();
    } catch (NumberFormatException e) {
      throw error(call, "Expected a number, such as 0.5.");
    }
  }

  /** Points a term's own complaint at the place that caused it. */
  private <T> T at(Call call, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw error(call, String.valueOf(e.getMessage()));
    }
  }

  private Located unknown(String kind, Call call, List<String> known) {
    return error(
        call, "Unknown " + kind + " '" + call.word() + "'. " + Text.suggest(call.word(), known));
  }

  private Located error(Call call, String problem) {
    return new Located(parser.error(call.position(), problem));
  }
}
