package io.hierstack.loo;

import io.hierstack.common.InputException;
import io.hierstack.draws.Observations;
import io.hierstack.draws.Pairing;
import io.hierstack.draws.VariableDraws;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.LogDensities;
import io.hierstack.table.Levels;
import io.hierstack.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The user's data, if any, and its columns of labels, groups and folds. */
record ScoredRows(
    @Nullable Table data, List<String> key, @Nullable String group, @Nullable String folds) {

  Pairing pairing() {
    return data == null ? Pairing.ofModels() : Pairing.withTable(data, key);
  }

  /**
   * Columns named s01, s02 are read as indices of a variable s, unless the data have such labels.
   */
  VariableDraws labelled(VariableDraws draws) {
    Set<String> names = Set.copyOf(draws.names());
    if (data == null
        || draws.observations().isLabelled()
        || !Double.isNaN(Numbers.parse(draws.names().get(0)))) {
      return draws;
    }
    for (String column : data.columnNames()) {
      long shared =
          Arrays.stream(data.column(column).texts()).filter(names::contains).distinct().count();
      if (2 * shared > names.size()) {
        return draws.labelled(draws.names());
      }
    }
    return draws;
  }

  /** Each row's group; empty if there are none. */
  List<String> groups() {
    return group == null ? List.of() : List.of(table().column(group).levels());
  }

  /** Each group's rows, with the groups in the order in which they first appear. */
  static int[][] members(List<String> groups) {
    Map<String, IntStream.Builder> byGroup = new LinkedHashMap<>();
    for (int row = 0; row < groups.size(); row++) {
      byGroup.computeIfAbsent(groups.get(row), label -> IntStream.builder()).add(row);
    }
    return byGroup.values().stream().map(rows -> rows.build().toArray()).toArray(int[][]::new);
  }

  int[][] members() {
    return members(groups());
  }

  /** Whether so many elements are one for each group, and not one for each row. */
  boolean areGroups(int elements) {
    return group != null && elements != table().rowCount() && elements == members().length;
  }

  /** Suggests the column of groups, if these elements are not of the rows but suit one. */
  void refuseUndeclaredGroups(String model, int elements) {
    if (data == null || group != null || 2 * elements > data.rowCount()) {
      return;
    }
    for (String column : data.columnNames()) {
      if (Arrays.stream(data.column(column).texts()).distinct().count() == elements) {
        throw InputException.of(
            "%s has %,d rows, but '%s' has %s. If each is a whole group, add --group %s.",
            data.source(), data.rowCount(), model, Text.count(elements, "observation"), column);
      }
    }
  }

  /** A row for each group. Columns that vary within a group say so in every cell. */
  ScoredRows byGroup() {
    int[][] members = members();
    Table table = table().rows(Arrays.stream(members).mapToInt(rows -> rows[0]).toArray());
    String[] mark =
        Collections.nCopies(members.length, LogDensities.VARIES_WITHIN + group)
            .toArray(String[]::new);
    List<String> varying = table.columnNames().stream().filter(c -> varies(c, members)).toList();
    for (String column : varying) {
      table = table.with(column, mark);
    }
    boolean keyIsOfRows = key.isEmpty() || !Collections.disjoint(key, varying);
    return new ScoredRows(
        table, keyIsOfRows ? List.of(Objects.requireNonNull(group)) : key, group, folds);
  }

  /** For each group, which of these elements is its own. */
  int[] orderOfGroups(String model, Observations elements) {
    ScoredRows byGroup = byGroup();
    Pairing pairing = byGroup.pairing();
    int[] order = pairing.add(model, elements);
    List<String> labels = byGroup.groups();
    // Some programs number groups as they appear, and others once they are sorted.
    if (!pairing.isByLabel(model) && !labels.equals(Levels.sorted(labels))) {
      throw InputException.of(
          "The draws of '%s' have an element for each group of '%s', but no labels to say"
              + " which is which. Name their columns by the groups; or add the groups' numbers"
              + " in the model, from 1, to the data, and name that column with --key.",
          model, Objects.requireNonNull(group));
    }
    return order;
  }

  /** The rows whose fold passes the test. */
  int[] inFolds(Predicate<String> test) {
    String[] labels = foldOfRow();
    return IntStream.range(0, labels.length).filter(row -> test.test(labels[row])).toArray();
  }

  ScoredRows rows(int[] picked) {
    return new ScoredRows(table().rows(picked), key, group, folds);
  }

  /** Refuses a model unless it has a fit for each fold, or one fit where there are no folds. */
  void requireFolds(String model, Set<String> given) {
    List<String> wanted =
        folds == null
            ? List.of("")
            : Arrays.stream(foldOfRow()).filter(fold -> !fold.isEmpty()).distinct().toList();
    if (!given.equals(Set.copyOf(wanted))) {
      throw new InputException(
          folds == null
              ? Text.format("Model '%s' is given by fold. Name their column with --folds.", model)
              : Text.format(
                  "Model '%s' needs a fit for each fold of '%s' (%s), and for no other.",
                  model, folds, Text.list(wanted)));
    }
    if (folds != null && varies(folds, members())) {
      throw InputException.of(
          "Some groups of '%s' lie in several folds of '%s', so their scores are not those of"
              + " new groups. Refit with each group in one fold, or leave out --group.",
          Objects.requireNonNull(group), folds);
    }
  }

  Table table() {
    return Objects.requireNonNull(data);
  }

  private String[] foldOfRow() {
    return table().column(Objects.requireNonNull(folds)).texts();
  }

  private boolean varies(String column, int[][] members) {
    String[] cells =
        Arrays.stream(table().column(column).texts()).map(Levels::canonical).toArray(String[]::new);
    return Arrays.stream(members)
        .anyMatch(rows -> IntStream.of(rows).anyMatch(row -> !cells[row].equals(cells[rows[0]])));
  }
}
