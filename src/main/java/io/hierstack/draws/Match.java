package io.hierstack.draws;

import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** How the labels of some observations compare with those of a reference of the same rank. */
final class Match {
  private final List<List<String>> own;
  private final List<List<String>> theirs;
  private final Map<List<String>, Integer> places = new HashMap<>();

  Match(Observations observations, Observations reference) {
    this.own = observations.keysLike(reference);
    this.theirs = reference.keysLike(reference);
    IntStream.range(0, own.size()).forEach(place -> places.putIfAbsent(own.get(place), place));
  }

  boolean isInOrder() {
    return own.equals(theirs);
  }

  /** Whether the labels say which observation is which. */
  boolean isOneToOne() {
    return isInOrder()
        || (places.size() == own.size()
            && own.size() == theirs.size()
            && places.keySet().equals(new HashSet<>(theirs)));
  }

  /** For each of the reference's observations, the place of the same one here. */
  int[] order() {
    return isInOrder()
        ? IntStream.range(0, own.size()).toArray()
        : theirs.stream().mapToInt(label -> places.getOrDefault(label, -1)).toArray();
  }

  /** How many of the reference's observations are here too. */
  long shared() {
    return theirs.stream().filter(places::containsKey).count();
  }

  /** Why it is not one to one. */
  String difference(String ownName, String theirName) {
    List<String> parts = new ArrayList<>();
    addLacking(parts, ownName, own, new HashSet<>(theirs));
    addLacking(parts, theirName, theirs, places.keySet());
    if (parts.isEmpty()) {
      return "labels are repeated, and are not in the same order";
    }
    return String.join("; ", parts);
  }

  private static void addLacking(
      List<String> parts, String name, List<List<String>> labels, Set<List<String>> others) {
    List<String> lone =
        labels.stream()
            .filter(label -> !others.contains(label))
            .distinct()
            .map(label -> "[" + String.join(",", label) + "]")
            .toList();
    if (!lone.isEmpty()) {
      parts.add("only " + name + " has " + Text.list(lone));
    }
  }
}
