package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.formats.array.Box;
import io.hierstack.formats.array.NumberArray;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads an array whose axes are chains, draws and observations. Axes count as its user sees them.
 */
final class ArrayDraws {
  /** What a language's arrays mean when their axes have no names. */
  enum Convention {
    PYTHON("chain x draw x observation", 0),
    R("iteration x chain x observation", 1);

    private final String layout;
    private final int chainAxis;

    Convention(String layout, int chainAxis) {
      this.layout = layout;
      this.chainAxis = chainAxis;
    }
  }

  /** The labels along an axis; none if it has only positions. */
  @FunctionalInterface
  interface Labels {
    List<String> along(int axis) throws IOException;
  }

  private static final int NONE = -1;

  /** An axis longer than this, and than the observations' axis, is unlikely to be the chains. */
  private static final int USUAL_CHAINS = 16;

  private final DrawFile file;
  private final NumberArray array;
  private final boolean storedReversed;
  private final Convention convention;
  private final int[] shape;
  private List<String> axes;
  private int chainAxis;
  private int drawAxis;
  private int chains;

  ArrayDraws(DrawFile file, NumberArray array, boolean storedReversed, Convention convention) {
    this.file = file;
    file.anonymous = true;
    this.array = array;
    this.storedReversed = storedReversed;
    this.convention = convention;
    int[] stored = array.shape();
    if (stored.length == 0 || Box.product(stored) == 0) {
      throw new InputException(file.name + " holds an empty array or a single number, not draws.");
    }
    this.shape = new int[stored.length];
    Arrays.setAll(shape, axis -> stored[stored(axis)]);
    this.axes = IntStream.of(shape).mapToObj(length -> "").toList();
    this.chainAxis = shape.length > 2 ? convention.chainAxis : NONE;
    this.drawAxis = chainAxis == 0 ? 1 : 0;
    this.chains = chainAxis == NONE ? 1 : shape[chainAxis];
  }

  /** The axis that counts the draws, or -1. */
  static int drawAxis(List<String> axes) {
    return find(axes, "draws?|iter|iterations?|samples?|__sample__");
  }

  /** Names decide which axes are the draws and the chains, if one names the draws. */
  ArrayDraws withAxes(List<String> names) {
    if (names.size() == shape.length) {
      axes = names;
      if (drawAxis(names) != NONE) {
        drawAxis = drawAxis(names);
        chainAxis = find(names, "chains?");
        chains = chainAxis == NONE ? 1 : shape[chainAxis];
        file.anonymous = false;
      }
    }
    return this;
  }

  /** Says that the first axis holds this many chains, end to end. */
  ArrayDraws withChainsInFirstAxis(int count) {
    chainAxis = NONE;
    drawAxis = 0;
    chains = count;
    file.anonymous = false;
    return this;
  }

  void read(String variable, Labels labels) throws IOException {
    int[] sampleAxes = IntStream.of(chainAxis, drawAxis).filter(axis -> axis != NONE).toArray();
    int[] elementAxes =
        IntStream.range(0, shape.length).filter(a -> a != chainAxis && a != drawAxis).toArray();
    RowFiller.requireRoom(size(sampleAxes), size(elementAxes));
    Observations observations = observations(elementAxes, labels);
    RowFiller filler = new RowFiller(file.store, (int) size(sampleAxes), observations.size());
    fill(filler, sampleAxes, convention == Convention.R ? reversed(elementAxes) : elementAxes);
    file.describe(observations.elementsOf(variable), observations);
    int mostChains = Math.min(shape[drawAxis], Math.max(observations.size(), USUAL_CHAINS));
    if (file.anonymous && chains > mostChains) {
      file.warn(
          Warning.Kind.TRANSPOSED,
          "%s is read as %s of %s of %s, which looks transposed. Its axes must be %s.",
          file.name,
          Text.count(chains, "chain"),
          Text.count(shape[drawAxis], "draw"),
          Text.count(observations.size(), "observation"),
          convention.layout);
    }
    file.setRows("draw", filler.rowsOfChains(chains));
  }

  /** In both lists of axes, the last runs fastest. */
  private void fill(RowFiller filler, int[] sampleAxes, int[] elementAxes) throws IOException {
    int[] strides = new int[shape.length];
    for (int[] group : List.of(sampleAxes, elementAxes)) {
      int[] own = Box.strides(IntStream.of(group).map(axis -> shape[axis]).toArray());
      for (int i = 0; i < group.length; i++) {
        strides[stored(group[i])] = own[i];
      }
    }
    int[] down = IntStream.of(sampleAxes).map(this::stored).toArray();
    int[] across = IntStream.of(elementAxes).map(this::stored).toArray();
    for (Box box : Box.tiles(array)) {
      int[] inBox = Box.strides(box.extent());
      filler.put(
          box.places(down, strides),
          box.offsets(down, inBox),
          box.places(across, strides),
          box.offsets(across, inBox),
          array.read(box));
    }
  }

  private Observations observations(int[] elementAxes, Labels labels) throws IOException {
    List<List<String>> levels = new ArrayList<>();
    int first = convention == Convention.R ? 1 : 0;
    for (int axis : elementAxes) {
      List<String> own = labels.along(axis);
      levels.add(own.isEmpty() ? Observations.counting(first, shape[axis]) : own);
    }
    return Observations.ofGrid(levels, convention == Convention.R)
        .withAxes(IntStream.of(elementAxes).mapToObj(axes::get).toList());
  }

  private long size(int[] someAxes) {
    return Box.product(IntStream.of(someAxes).map(axis -> shape[axis]).toArray());
  }

  private int stored(int axis) {
    return storedReversed ? shape.length - 1 - axis : axis;
  }

  private static int[] reversed(int[] values) {
    return IntStream.range(0, values.length).map(i -> values[values.length - 1 - i]).toArray();
  }

  private static int find(List<String> axes, String pattern) {
    return IntStream.range(0, axes.size())
        .filter(axis -> axes.get(axis).matches("(?i)" + pattern))
        .findFirst()
        .orElse(NONE);
  }
}
