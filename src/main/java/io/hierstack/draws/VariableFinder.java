package io.hierstack.draws;

import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds one variable among a file's columns, and puts its elements in order. */
final class VariableFinder {
  private final DrawFile file;
  private final List<Heading> headings;
  private final Wanted wanted;
  private final List<String> names;

  VariableFinder(DrawFile file, List<Heading> headings, Wanted wanted) {
    this.file = file;
    this.headings = headings;
    this.wanted = wanted;
    this.names = headings.stream().map(Heading::name).toList();
  }

  /** The drawn columns are those that do not just describe the rows. */
  int[] find(int[] drawn, boolean fromStan) {
    if (headings.stream().anyMatch(heading -> !heading.group().isEmpty())) {
      return inGroups();
    }
    List<String> respelled = ColumnNames.withUnderscoresAsIndices(names);
    Optional<int[]> named = byName(names, drawn).or(() -> byName(respelled, drawn));
    if (named.isPresent()) {
      return named.get();
    }
    if (names.contains(wanted.name())) {
      return elementsOf(names, wanted.name(), "");
    }
    NotDraws.refuseResults(file.name, names);
    int[] columns =
        IntStream.of(drawn).filter(c -> !ColumnRoles.WEIGHT.contains(names.get(c))).toArray();
    if (fromStan || !isPlain(at(names, columns))) {
      throw wanted.notAmong(file.name, ColumnNames.variables(at(respelled, columns)));
    }
    return plainTable(columns);
  }

  private Optional<int[]> byName(List<String> spelling, int[] drawn) {
    // ArviZ leaves the group out of a frame that has only one.
    boolean fromArviz = headings.stream().anyMatch(heading -> !heading.coordinates().isEmpty());
    List<String> variables = ColumnNames.variables(at(spelling, drawn));
    return (fromArviz ? wanted.among(variables) : wanted.namedAmong(variables))
        .map(variable -> elementsOf(spelling, variable, ""));
  }

  private int[] inGroups() {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    for (Heading heading : headings) {
      if (!heading.group().isEmpty()) {
        groups.computeIfAbsent(heading.group(), group -> new ArrayList<>()).add(heading.name());
      }
    }
    groups.replaceAll((group, own) -> ColumnNames.variables(own));
    Wanted.Place place = wanted.among(file.name, groups);
    List<String> inGroup =
        headings.stream().map(h -> h.group().equals(place.group()) ? h.name() : "").toList();
    return elementsOf(inGroup, place.variable(), place.group());
  }

  private int[] elementsOf(List<String> spelling, String variable, String group) {
    int[] columns = inOwnOrder(spelling, ColumnNames.positions(spelling, variable));
    List<String> elements = at(spelling, columns);
    List<List<String>> coordinates =
        IntStream.of(columns).mapToObj(c -> headings.get(c).coordinates()).toList();
    boolean labelled = !coordinates.contains(List.<String>of());
    boolean indexed = !labelled && elements.stream().allMatch(ColumnNames::isIndexed);
    Observations observations =
        Observations.ofTuples(
            labelled ? coordinates : elements.stream().map(ColumnNames::subscripts).toList(),
            indexed);
    file.describe(elements, observations);
    wanted.checkName(file, variable, group);
    if (indexed && !observations.isComplete()) {
      file.warn(
          Warning.Kind.MISSING_INDICES,
          "Some indices of %s are missing from the files. Rows are numbered by position, not by index.",
          variable);
    }
    return columns;
  }

  /** Stan's order has the first index fastest. Python counts from 0, and has the last fastest. */
  private int[] inOwnOrder(List<String> spelling, int[] stanOrder) {
    int[] fileOrder = IntStream.of(stanOrder).sorted().toArray();
    if (wanted.quantity().equals(Quantity.ANY) || Arrays.equals(stanOrder, fileOrder)) {
      return stanOrder;
    }
    int[] rowByRow =
        sorted(
            stanOrder,
            Comparator.comparing(c -> ColumnNames.indices(spelling.get(c)), Arrays::compare));
    boolean fromZero = IntStream.of(ColumnNames.indices(spelling.get(rowByRow[0]))).sum() == 0;
    return fromZero || Arrays.equals(rowByRow, fileOrder) ? rowByRow : stanOrder;
  }

  private boolean isPlain(List<String> found) {
    String variable = wanted.name().toLowerCase(Locale.ROOT);
    boolean numbered = isNumbered(found);
    return !found.isEmpty()
        && found.stream().noneMatch(name -> !ColumnNames.subscripts(name).isEmpty())
        && found.stream().noneMatch(name -> isOtherThan(name, variable, numbered));
  }

  /** A file with no named variables in it is taken whole, one column for each element. */
  private int[] plainTable(int[] drawn) {
    boolean numbered = isNumbered(at(names, drawn));
    int[] columns = numbered ? inNumericOrder(drawn) : drawn;
    List<String> found = at(names, columns);
    String stem = numbered ? stem(found.get(0)) : "";
    Observations observations =
        found.size() == 1
            ? Observations.ofTuples(List.of(List.of()), false)
            : Observations.ofTuples(
                found.stream().map(name -> List.of(name.substring(stem.length()))).toList(),
                !stem.isEmpty());
    file.describe(found, observations);
    file.anonymous = true;
    if (!numbered) {
      String message =
          "No column is named for %s, so each of these is read as one observation: %s.";
      file.warn(Warning.Kind.UNNAMED_COLUMNS, message, wanted.name(), Text.list(found));
    } else if (!stem.regionMatches(true, 0, wanted.name(), 0, wanted.name().length())) {
      wanted.warnIfNamed(file);
    }
    wanted.checkName(file, stem.replaceFirst("_+$", ""), "");
    return columns;
  }

  private static boolean isNumbered(List<String> found) {
    return found.stream().map(VariableFinder::stem).distinct().count() == 1;
  }

  /** log_lik1, log_lik2 are the variable's elements; log_lik_test is another variable. */
  private static boolean isOtherThan(String name, String variable, boolean numbered) {
    String stem = stem(name).toLowerCase(Locale.ROOT);
    return stem.contains(variable) && !(numbered && stem.length() <= variable.length() + 1);
  }

  /** Undoes an alphabetical sort (V1, V10, V2), but keeps any order that the user chose. */
  private int[] inNumericOrder(int[] columns) {
    List<String> found = at(names, columns);
    return found.equals(found.stream().sorted().toList())
        ? sorted(columns, Comparator.comparingInt(c -> names.get(c).length()))
        : columns;
  }

  private static String stem(String name) {
    int end = name.length();
    while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
      end--;
    }
    return name.substring(0, end);
  }

  private static int[] sorted(int[] columns, Comparator<Integer> order) {
    return IntStream.of(columns).boxed().sorted(order).mapToInt(Integer::intValue).toArray();
  }

  private static List<String> at(List<String> names, int[] columns) {
    return IntStream.of(columns).mapToObj(names::get).toList();
  }
}
