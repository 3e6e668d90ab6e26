package io.hierstack.folds;

import io.hierstack.internal.math.Seeds;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** A random division of rows into folds that keep each unit, such as a row or a group, whole. */
public final class Folds {
  public static final int USUAL = 10;

  private final int[] unitOfRow;
  private final int[] foldOfUnit;
  private final int count;

  private Folds(int[] unitOfRow, int[] foldOfUnit, int count) {
    this.unitOfRow = unitOfRow;
    this.foldOfUnit = foldOfUnit;
    this.count = count;
  }

  /** At most so many folds, of nearly equal numbers of rows. Units are numbered from zero. */
  public static Folds deal(int[] unitOfRow, int most, UniformRandomProvider random) {
    int[] units = shuffledUnits(unitOfRow, random);
    int[] unitSizes = new int[units.length];
    IntStream.of(unitOfRow).forEach(unit -> unitSizes[unit]++);
    int[] sizes = new int[Math.min(most, units.length)];
    PriorityQueue<Integer> smallest =
        new PriorityQueue<>(Comparator.<Integer>comparingInt(f -> sizes[f]).thenComparing(f -> f));
    IntStream.range(0, sizes.length).forEach(smallest::add);
    int[] foldOfUnit = new int[units.length];
    // Large units go first, so that the small ones can even out the folds.
    for (int unit :
        IntStream.of(units).boxed().sorted(Comparator.comparingInt(u -> -unitSizes[u])).toList()) {
      foldOfUnit[unit] = smallest.remove();
      sizes[foldOfUnit[unit]] += unitSizes[unit];
      smallest.add(foldOfUnit[unit]);
    }
    return new Folds(unitOfRow, foldOfUnit, sizes.length);
  }

  /** The folds of trees. Saved fits deal them again when opened, so they must never change. */
  public static Folds of(int[] unitOfRow) {
    int[] places = shuffledUnits(unitOfRow, Seeds.stream(0));
    int count = Math.min(USUAL, places.length);
    return new Folds(unitOfRow, IntStream.of(places).map(p -> p % count).toArray(), count);
  }

  /** These rows, each in the fold that it had. */
  public Folds select(int[] rows) {
    return new Folds(IntStream.of(rows).map(this::unitOf).toArray(), foldOfUnit, count);
  }

  public int count() {
    return count;
  }

  public int unitCount() {
    return foldOfUnit.length;
  }

  public int unitOf(int row) {
    return unitOfRow[row];
  }

  public int[] inside(int fold) {
    return split(fold).scoredRows(unitOfRow.length);
  }

  public int[] outside(int fold) {
    return split(fold).trainingRows(unitOfRow.length);
  }

  /** Each fold, scored by what is learned from the others. */
  public List<Split> splits() {
    return IntStream.range(0, count).mapToObj(this::split).toList();
  }

  private Split split(int fold) {
    return new Split(
        "fold " + (fold + 1),
        row -> foldOfUnit[unitOfRow[row]] != fold,
        row -> foldOfUnit[unitOfRow[row]] == fold);
  }

  private static int[] shuffledUnits(int[] unitOfRow, UniformRandomProvider random) {
    return ArraySampler.shuffle(
        random, IntStream.rangeClosed(0, IntStream.of(unitOfRow).max().orElse(-1)).toArray());
  }
}
