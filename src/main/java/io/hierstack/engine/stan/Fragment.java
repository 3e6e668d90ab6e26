package io.hierstack.engine.stan;

import io.hierstack.internal.io.Resources;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One part of a program: its lines in each section, and the data that they declare. In all its
 * text, {@code #} stands for the term's number. Nothing of the user's goes into that text.
 */
final class Fragment {
  private final String number;
  private final String title;
  private final Map<Section, List<String>> lines = new EnumMap<>(Section.class);
  private final Map<String, Object> data = new LinkedHashMap<>();

  /** The title heads the fragment's lines in each section, unless it is empty. */
  Fragment(int number, String title) {
    this.number = Integer.toString(number);
    this.title = numbered(title);
  }

  String numbered(String text) {
    return text.replace("#", number);
  }

  void add(Section section, String text) {
    lines.computeIfAbsent(section, empty -> new ArrayList<>()).add(numbered(text));
  }

  /** Includes a file of {@code stan/functions}. */
  void function(String name) {
    add(Section.FUNCTIONS, Resources.text("stan/functions/" + name + ".stan").strip());
  }

  Fragment data(String type, String name, Object value, String comment) {
    add(Section.DATA, type + " " + name + ";  // " + comment);
    data.put(numbered(name), value);
    return this;
  }

  void parameter(String type, String name, String prior, String comment) {
    add(Section.PARAMETERS, type + " " + name + ";  // " + comment);
    String vector = type.startsWith("matrix") ? "to_vector(" + name + ")" : name;
    add(Section.MODEL, vector + " ~ " + prior + ";");
  }

  String title() {
    return title;
  }

  List<String> lines(Section section) {
    return lines.getOrDefault(section, List.of());
  }

  Map<String, Object> values() {
    return data;
  }
}
