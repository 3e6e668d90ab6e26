package io.hierstack.formats.r;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An R value with its attributes. A vector's elements stay in the file until they are asked for, so
 * its {@link RFile} must still be open then. Immutable and thread-safe.
 */
public final class RObject {
  /** R's storage types. Functions, environments and S4 objects are OTHER, and keep their class. */
  public enum Type {
    NULL,
    LOGICAL,
    INTEGER,
    DOUBLE,
    STRING,
    LIST,
    OTHER
  }

  interface Numbers {
    void read(long from, double[] target, int count) throws IOException;
  }

  interface Strings {
    void read(Consumer<@Nullable String> each) throws IOException;
  }

  static final RObject NULL = new RObject(Type.NULL, 0, null, null, List.of(), Map.of());
  static final RObject OTHER = new RObject(Type.OTHER, 0, null, null, List.of(), Map.of());

  /** About what a short string takes in a list. */
  private static final int STRING_BYTES = 64;

  private final Type type;
  private final long length;
  private final @Nullable Numbers numbers;
  private final @Nullable Strings strings;
  private final List<RObject> items;
  private final Map<String, RObject> attributes;

  private RObject(
      Type type,
      long length,
      @Nullable Numbers numbers,
      @Nullable Strings strings,
      List<RObject> items,
      Map<String, RObject> attributes) {
    this.type = type;
    this.length = length;
    this.numbers = numbers;
    this.strings = strings;
    this.items = items;
    this.attributes = attributes;
  }

  static RObject ofNumbers(Type type, long length, Numbers numbers) {
    return new RObject(type, length, numbers, null, List.of(), Map.of());
  }

  static RObject ofStrings(long length, Strings strings) {
    return new RObject(Type.STRING, length, null, strings, List.of(), Map.of());
  }

  static RObject ofStrings(List<String> strings) {
    return ofStrings(strings.size(), strings::forEach);
  }

  static RObject ofItems(List<RObject> items) {
    return new RObject(Type.LIST, items.size(), null, null, List.copyOf(items), Map.of());
  }

  RObject with(Map<String, RObject> newAttributes) {
    return new RObject(type, length, numbers, strings, items, Map.copyOf(newAttributes));
  }

  public Type type() {
    return type;
  }

  /** Whether it is stored as logicals, integers or doubles; so are factors and dates. */
  public boolean hasNumbers() {
    return numbers != null;
  }

  /** Declared by the file, which need not hold that much: check it before allocating. */
  public long length() {
    return length;
  }

  /** Of type NULL if there is none. */
  public RObject attribute(String name) {
    return attributes.getOrDefault(name, NULL);
  }

  public List<String> classes() throws IOException {
    return attribute("class").strings();
  }

  public boolean inherits(String className) throws IOException {
    return classes().contains(className);
  }

  /** One for each element, or none. */
  public List<String> names() throws IOException {
    List<String> names = attribute("names").strings();
    FormatException.require(names.isEmpty() || names.size() == length, "names do not fit a vector");
    return names;
  }

  /** The extents, whose product is the length; none for a plain vector. The first runs fastest. */
  public int[] dim() throws IOException {
    double[] extents = attribute("dim").numbers();
    double product = 1;
    for (double extent : extents) {
      product *= extent >= 0 && extent == (int) extent ? extent : Double.NaN;
    }
    FormatException.require(extents.length == 0 || product == length, "dim does not fit an array");
    return Arrays.stream(extents).mapToInt(extent -> (int) extent).toArray();
  }

  /** The labels along one dimension, counted from 0: one for each index, or none. */
  public List<String> dimNames(int dimension) throws IOException {
    List<RObject> all = attribute("dimnames").items;
    List<String> labels = dimension < all.size() ? all.get(dimension).strings() : List.of();
    int[] dim = dim();
    FormatException.require(
        labels.isEmpty() || (dimension < dim.length && labels.size() == dim[dimension]),
        "dimnames do not fit an array");
    return labels;
  }

  /** A list's elements; none for any other type. */
  public List<RObject> items() {
    return items;
  }

  /** A list's element of this name; of type NULL if there is none. */
  public RObject item(String name) throws IOException {
    int index = type == Type.LIST ? names().indexOf(name) : -1;
    return index < 0 ? NULL : items.get(index);
  }

  /** A list's items by their names; none for any other object. */
  public Map<String, RObject> members() throws IOException {
    Map<String, RObject> members = new LinkedHashMap<>();
    List<String> names = type == Type.LIST ? names() : List.of();
    for (int i = 0; i < names.size(); i++) {
      members.put(names.get(i), items.get(i));
    }
    return members;
  }

  /** Puts {@code count} elements, starting at {@code from}, at the target's start. NA is NaN. */
  public void read(long from, double[] target, int count) throws IOException {
    Objects.checkFromIndexSize(from, count, length);
    Objects.requireNonNull(numbers).read(from, target, count);
  }

  /** All the elements, with NaN for NA; none unless it {@link #hasNumbers}. */
  public double[] numbers() throws IOException {
    if (numbers == null) {
      return new double[0];
    }
    Limit.checkMemory(2 * Double.BYTES * length);
    double[] all = new double[Limit.ROWS.check(length)];
    numbers.read(0, all, all.length);
    return all;
  }

  /** All the elements, with "NA" for NA; none unless its type is STRING. */
  public List<String> strings() throws IOException {
    List<String> all = new ArrayList<>();
    if (strings != null) {
      Limit.checkMemory(STRING_BYTES * (long) Limit.ROWS.check(length));
      strings.read(text -> all.add(text == null ? "NA" : text));
    }
    return all;
  }

  /** Null is NA. */
  void forEachString(Consumer<@Nullable String> each) throws IOException {
    Objects.requireNonNull(strings).read(each);
  }
}
