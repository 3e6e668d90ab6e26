package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.strings.Text;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Brings the observations of several models into one order: that of a table's rows, or else of the
 * first model. They are paired by label where both sides have labels, and by position otherwise.
 */
public final class Pairing {

  private final @Nullable Table table;
  private final Map<String, Observations> models = new LinkedHashMap<>();
  private final List<String> reordered = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();
  private final boolean keyIsGiven;

  /** The best-labelled observations so far, in the common order, and whose they are. */
  private @Nullable Observations reference;

  private String owner = "";
  private boolean ownerIsTable;

  private Pairing(@Nullable Table table, List<String> key) {
    this.table = table;
    this.keyIsGiven = !key.isEmpty();
    if (table != null && keyIsGiven) {
      useKey(table, key);
    }
  }

  /** Pairs the models with each other, in the order of the first. */
  public static Pairing ofModels() {
    return new Pairing(null, List.of());
  }

  /**
   * Pairs the models with a table's rows too.
   *
   * @param key the columns that hold the observations' labels, one for each axis; if none are
   *     given, they are recognised by their names or values
   */
  public static Pairing withTable(Table table, List<String> key) {
    return new Pairing(table, key);
  }

  /** For each place in the common order, which of this model's observations belongs there. */
  public int[] add(String model, Observations observations) {
    String name = "'" + model + "'";
    models.put(name, observations);
    if (table != null && isOpenToLabels()) {
      TableKey.find(table, observations).ifPresent(key -> useKey(table, key));
    }
    if (reference != null && isComparable(observations, reference)) {
      return byLabel(name, new Match(observations, reference));
    }
    return byPosition(name, observations);
  }

  /** Whether this model's observations were paired by their labels, and not by position. */
  public boolean isByLabel(String model) {
    Observations own = models.get("'" + model + "'");
    return own != null && isComparable(own, observations());
  }

  /** The observations in the common order, with the best labels that any model gave them. */
  public Observations observations() {
    return Objects.requireNonNull(reference, "No model has been added.");
  }

  /** What was reordered or assumed. Ask after the last model; a key that paired none is refused. */
  public List<Warning> typedWarnings() {
    List<String> byPosition = new ArrayList<>();
    models.forEach(
        (name, own) -> {
          if (!isComparable(own, observations())) {
            byPosition.add(name);
          }
        });
    if (keyIsGiven && byPosition.size() == models.size()) {
      throw InputException.of(
          "The draws have no labels like those in %s, so --key cannot pair them. Leave it out"
              + " to pair the rows by position.",
          owner);
    }
    List<Warning> all = new ArrayList<>(warnings);
    if (!reordered.isEmpty() && !byPosition.isEmpty()) {
      all.add(
          Warning.Kind.PAIRED_BY_POSITION.saying(
              "The observations of %s were reordered by label. Those of %s have no such labels,"
                  + " so they are taken to be in the order of %s. Check that they are.",
              Text.list(reordered), Text.list(byPosition), owner));
    }
    return all;
  }

  /** How the models were paired, in sentences; none if all were simply in order. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!reordered.isEmpty()) {
      notes.add(
          Text.format(
              "Paired by label: the observations of %s are put in the order of %s.",
              Text.list(reordered), owner));
    }
    if (reference != null && reference.rank() > 1 && !ownerIsTable) {
      notes.add(Text.format("The observations of %s are %s.", owner, reference));
    }
    return notes;
  }

  private void useKey(Table rows, List<String> key) {
    reference = TableKey.read(rows, key);
    owner = rows.source() + " (" + String.join(", ", key) + ")";
    ownerIsTable = true;
  }

  /** Whether the order so far rests on positions alone. */
  private boolean isOpenToLabels() {
    return reference == null || (!ownerIsTable && reference.isCounting());
  }

  /**
   * Numbers that only count the observations need not be the ids that the other side has, even if
   * those are the same numbers shuffled. They are if both come under one name, or the user says so.
   */
  private boolean isComparable(Observations own, Observations theirs) {
    if (own.rank() != theirs.rank()) {
      return false;
    }
    boolean bothCount = own.isCounting() && theirs.isCounting();
    boolean bothHaveIds = !own.isCounting() && (ownerIsTable || !theirs.isCounting());
    if (bothHaveIds || (!bothCount && own.isIndexed() && theirs.isIndexed())) {
      return true;
    }
    boolean oneName = own.axes().equals(theirs.axes()) && !own.axes().contains("");
    return (bothCount || oneName || keyIsGiven) && new Match(own, theirs).isOneToOne();
  }

  private int[] byLabel(String name, Match match) {
    if (!match.isOneToOne()) {
      throw InputException.of(
          "%s and %s do not have the same observations: %s. Keep the same ones, under the same"
              + " labels, in both.",
          name, owner, match.difference(name, owner));
    }
    if (!match.isInOrder()) {
      reordered.add(name);
    }
    return match.order();
  }

  private int[] byPosition(String name, Observations own) {
    requireSameCount(name, own.size());
    int[] order = IntStream.range(0, own.size()).toArray();
    if (reference != null && own.rank() > 1 && own.rank() == reference.rank()) {
      // Grids of one shape are paired cell by cell, however each was flattened.
      Match cells = new Match(own.asPositions(), reference.asPositions());
      if (cells.isOneToOne()) {
        order = cells.order();
      } else {
        doubtPosition(name, own, reference);
      }
    } else if (reference != null) {
      doubtPosition(name, own, reference);
    }
    if (reference == null
        || (isOpenToLabels() && (!own.isCounting() || own.rank() > reference.rank()))) {
      reference = own.reordered(order);
      owner = name;
    }
    return order;
  }

  private void doubtPosition(String name, Observations own, Observations theirs) {
    String doubt;
    if (own.rank() > 1 || (theirs.rank() > 1 && !ownerIsTable)) {
      doubt = Text.format("%s is %s, and %s is %s", name, own, owner, theirs);
    } else if (own.rank() == theirs.rank() && 2 * new Match(own, theirs).shared() > own.size()) {
      doubt = Text.format("%s and %s number their observations differently", name, owner);
    } else {
      return;
    }
    warnings.add(
        Warning.Kind.PAIRED_BY_POSITION.saying(
            doubt + ". They are paired by position: check that both run in the same order."));
  }

  private void requireSameCount(String name, int count) {
    if (table != null && table.rowCount() != count) {
      throw InputException.of(
          "%s has %s, but %s has %s. The table needs one row for each.",
          table.source(),
          Text.count(table.rowCount(), "row"),
          name,
          Text.count(count, "observation"));
    }
    if (reference != null && reference.size() != count) {
      throw InputException.of(
          "Model %s has %s, but %s has %,d. All models must score the same observations.",
          name, Text.count(count, "observation"), owner, reference.size());
    }
  }
}
