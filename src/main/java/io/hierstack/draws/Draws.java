package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Named columns of posterior draws from chains of equal length. Elements of a container are named
 * as in Stan CSV: {@code z.1.2}. Immutable.
 */
public final class Draws {
  private final List<String> names;
  private final Map<String, Integer> positions = new HashMap<>();
  private final int chains;
  private final int drawsPerChain;
  private final double[][] columns;

  /** Keeps {@code columns}, each of which has the chains end to end, without copying them. */
  Draws(List<String> names, int chains, int drawsPerChain, double[][] columns) {
    this.names = List.copyOf(names);
    this.chains = chains;
    this.drawsPerChain = drawsPerChain;
    this.columns = columns;
    for (String name : names) {
      if (positions.put(name, positions.size()) != null) {
        throw new InputException("The draws have two columns named '" + name + "'.");
      }
    }
  }

  /** Copies {@code values[chain][column][draw]}. A name such as {@code z[1,2]} becomes z.1.2. */
  public static Draws of(List<String> names, double[][][] values) {
    if (values.length == 0 || values[0].length == 0 || values[0][0].length == 0) {
      throw new InputException("Draws need at least one chain, one column and one draw.");
    }
    int length = values[0][0].length;
    double[][] columns = new double[names.size()][values.length * length];
    for (int chain = 0; chain < values.length; chain++) {
      if (values[chain].length != names.size()) {
        throw InputException.of(
            "Chain %d has %s, but there are %s.",
            chain + 1,
            Text.count(values[chain].length, "column"),
            Text.count(names.size(), "name"));
      }
      for (int column = 0; column < columns.length; column++) {
        double[] draws = values[chain][column];
        if (draws.length != length) {
          throw InputException.of(
              "Chain %d has %s of '%s', not %,d: all chains must have the same length.",
              chain + 1, Text.count(draws.length, "draw"), names.get(column), length);
        }
        System.arraycopy(draws, 0, columns[column], chain * length, length);
      }
    }
    List<String> dotted = names.stream().map(ColumnNames::dotted).toList();
    return new Draws(dotted, values.length, length, columns);
  }

  /** The number of chains. */
  public int chains() {
    return chains;
  }

  /** The number of draws in each chain. */
  public int drawsPerChain() {
    return drawsPerChain;
  }

  /** The number of draws in all chains together. */
  public int size() {
    return chains * drawsPerChain;
  }

  /** The names of the columns, such as {@code beta.1}. */
  public List<String> names() {
    return names;
  }

  /** Whether there is a column of exactly this name. */
  public boolean has(String column) {
    return positions.containsKey(column);
  }

  /** One column's draws, with the chains end to end. */
  public double[] column(String name) {
    return shared(name).clone();
  }

  /** One column's draws as {@code [chain][draw]}. */
  public double[][] byChain(String name) {
    double[] draws = shared(name);
    double[][] result = new double[chains][];
    Arrays.setAll(
        result, c -> Arrays.copyOfRange(draws, c * drawsPerChain, (c + 1) * drawsPerChain));
    return result;
  }

  /** A variable's columns in numeric order, the first index fastest; empty if it has none. */
  public List<String> columnsOf(String variable) {
    return Arrays.stream(ColumnNames.positions(names, variable)).mapToObj(names::get).toList();
  }

  /** A variable's draws as {@code [element][draw]}, in the order of {@link #columnsOf}. */
  public double[][] variable(String variable) {
    return requireColumnsOf(variable).stream().map(this::column).toArray(double[][]::new);
  }

  /** These columns alone, in this order. */
  public Draws select(List<String> columns) {
    double[][] kept = columns.stream().map(this::shared).toArray(double[][]::new);
    return new Draws(columns, chains, drawsPerChain, kept);
  }

  Draws renamedAsVector(String variable) {
    List<String> elements =
        IntStream.rangeClosed(1, names.size()).mapToObj(i -> variable + "." + i).toList();
    return new Draws(elements, chains, drawsPerChain, columns);
  }

  List<String> requireColumnsOf(String variable) {
    List<String> found = columnsOf(variable);
    if (found.isEmpty()) {
      throw ColumnNames.noSuchVariable(variable, names);
    }
    return found;
  }

  /** The column itself, which the caller must not change. */
  double[] shared(String name) {
    Integer position = positions.get(name);
    if (position == null) {
      throw InputException.of("The draws have no column '%s'. %s", name, Text.suggest(name, names));
    }
    return columns[position];
  }

  @Override
  public String toString() {
    return Text.format(
        "Draws[%s of %s, %s]",
        Text.count(chains, "chain"),
        Text.count(drawsPerChain, "draw"),
        Text.count(names.size(), "column"));
  }
}
