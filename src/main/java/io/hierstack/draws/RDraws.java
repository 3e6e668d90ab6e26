package io.hierstack.draws;

import io.hierstack.common.InputException;
import io.hierstack.draws.ArrayDraws.Convention;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Input;
import io.hierstack.formats.array.NumberArray;
import io.hierstack.formats.r.RFile;
import io.hierstack.formats.r.RFrame;
import io.hierstack.formats.r.RObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads the draws that R saves: arrays, data frames, and the formats of posterior and coda. */
record RDraws(DrawFile file) {
  void read(Input input, Wanted wanted) throws IOException {
    try (RFile saved = RFile.open(input)) {
      RObject only = saved.objects().get("");
      if (only == null) {
        fromMembers(saved.objects(), wanted);
      } else {
        from(only, wanted);
      }
    }
  }

  private void from(RObject object, Wanted wanted) throws IOException {
    RObjects.refuseOtherResults(file.name, object, wanted);
    if (object.inherits("data.frame")) {
      new FrameDraws(file, new RFrame(object)).read(wanted);
    } else if (object.inherits("rvar")) {
      fromArray(object.attribute("draws"), true, chainsOf(object), wanted);
    } else if (object.inherits("draws_list") || object.inherits("mcmc.list")) {
      fromChains(object.items(), wanted);
    } else if (object.hasNumbers()) {
      fromArray(object, false, chainsOf(object), wanted);
    } else {
      fromMembers(object.members(), wanted);
    }
  }

  /** A workspace or a list: --variable names a member, or a variable in the only one with draws. */
  private void fromMembers(Map<String, RObject> members, Wanted wanted) throws IOException {
    if (members.containsKey(".log_weight")) {
      file.warnOfWeights(".log_weight");
    }
    String[] path = wanted.name().split("/", 2);
    Optional<String> named =
        new Wanted(wanted.quantity(), path[0], wanted.named()).namedAmong(members.keySet());
    if (named.isPresent()) {
      wanted.checkName(file, named.get(), "");
      from(
          Objects.requireNonNull(members.get(named.get())),
          path.length == 2 ? new Wanted(wanted.quantity(), path[1], true) : wanted.unnamed());
      return;
    }
    List<String> drawn = new ArrayList<>();
    List<RObject> withVariables = new ArrayList<>();
    for (Map.Entry<String, RObject> member : members.entrySet()) {
      if (RObjects.hasVariables(member.getValue())) {
        withVariables.add(member.getValue());
      }
      if (RObjects.holdsDraws(member.getValue())) {
        drawn.add(member.getKey());
      }
    }
    if (withVariables.size() == 1) {
      from(withVariables.get(0), wanted);
      return;
    }
    // Beside a fitted model, a lone matrix is likelier its inputs than its draws.
    for (RObject member : members.values()) {
      RObjects.refuseOtherResults(file.name, member, wanted);
    }
    if (wanted.among(drawn).isEmpty()) {
      throw drawn.isEmpty() ? RObjects.noDraws(file.name) : wanted.notAmong(file.name, drawn);
    }
    from(Objects.requireNonNull(members.get(drawn.get(0))), wanted);
  }

  private void fromArray(RObject array, boolean isRvar, int chains, Wanted wanted)
      throws IOException {
    FormatException.require(array.hasNumbers(), "draws are not numbers");
    RowFiller.requireRoom(0, array.dim().length == 0 ? array.length() : 0);
    int[] dim = array.dim().length == 0 ? new int[] {(int) array.length()} : array.dim();
    FormatException.require(dim[0] % chains == 0, "its chains differ in length");
    List<String> axes = RObjects.axes(array);
    int last = dim.length - 1;
    boolean isUsual = last == 1 || (last == 2 && ArrayDraws.drawAxis(axes) <= 0 && !isPooled(axes));
    if (!isRvar && isUsual && !array.dimNames(last).isEmpty()) {
      long rows = array.length() / dim[last];
      fromColumns(
          array.dimNames(last),
          rows,
          last == 2 ? dim[1] : chains,
          wanted,
          column -> {
            double[] values = new double[(int) rows];
            array.read(column * rows, values, values.length);
            return values;
          });
      return;
    }
    int[] stored = IntStream.rangeClosed(0, last).map(axis -> dim[last - axis]).toArray();
    NumberArray numbers = NumberArray.flat(stored, (at, to) -> array.read(at, to, to.length));
    ArrayDraws draws = new ArrayDraws(file, numbers, true, Convention.R).withAxes(axes);
    wanted.warnIfNamed(file);
    (isRvar || chains > 1 ? draws.withChainsInFirstAxis(chains) : draws)
        .read(wanted.name(), array::dimNames);
  }

  /** Each chain is a matrix with column names, or a named list of vectors. */
  private void fromChains(List<RObject> chains, Wanted wanted) throws IOException {
    if (chains.isEmpty()) {
      throw file.noDraws();
    }
    List<String> names = RObjects.columns(chains.get(0));
    long length = RObjects.rows(chains.get(0));
    for (RObject chain : chains) {
      if (!RObjects.columns(chain).equals(names) || RObjects.rows(chain) != length) {
        throw new InputException(
            file.name + " has chains that differ in their variables or lengths.");
      }
    }
    fromColumns(
        names,
        length * chains.size(),
        chains.size(),
        wanted,
        column -> {
          double[] one = new double[(int) length];
          double[] all = new double[one.length * chains.size()];
          for (int chain = 0; chain < chains.size(); chain++) {
            RObjects.readColumn(chains.get(chain), column, one);
            System.arraycopy(one, 0, all, chain * one.length, one.length);
          }
          return all;
        });
  }

  private void fromColumns(
      List<String> names, long rows, int chains, Wanted wanted, RowFiller.Columns columns)
      throws IOException {
    if (rows == 0) {
      throw file.noDraws();
    }
    RowFiller.requireRoom(rows, names.size());
    ColumnRoles roles = new ColumnRoles(file, names, false, wanted);
    if (roles.chain != ColumnRoles.ABSENT || roles.warmup != ColumnRoles.ABSENT) {
      FrameDraws.Reading cells =
          (column, sink) -> Arrays.stream(columns.read(column)).forEach(sink::number);
      new FrameDraws(file, names, (int) rows, cells).read(wanted);
      return;
    }
    RowFiller filler = new RowFiller(file.store, (int) rows, roles.wanted.length);
    filler.fill(place -> columns.read(roles.wanted[place]));
    file.setRows("draw", filler.rowsOfChains(chains));
    file.method = new StanComments().method(roles.names);
  }

  /** rstan's extract pools the chains, and names only the first axis. */
  private static boolean isPooled(List<String> axes) {
    return ArrayDraws.drawAxis(axes) == 0 && axes.get(1).isEmpty();
  }

  private static int chainsOf(RObject object) throws IOException {
    double[] count = object.attribute("nchains").numbers();
    return count.length == 1 && count[0] >= 1 ? (int) count[0] : 1;
  }
}
