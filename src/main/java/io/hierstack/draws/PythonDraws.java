package io.hierstack.draws;

import io.hierstack.draws.ArrayDraws.Convention;
import io.hierstack.formats.Format;
import io.hierstack.formats.Input;
import io.hierstack.formats.netcdf.NetCdfFile;
import io.hierstack.formats.netcdf.Variable;
import io.hierstack.formats.numpy.NpyHeader;
import io.hierstack.formats.numpy.NumpyFile;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads the draws that ArviZ and NumPy save. */
final class PythonDraws {
  private PythonDraws() {}

  static void fromNetCdf(Input input, Wanted wanted, DrawFile draws) throws IOException {
    try (NetCdfFile file = NetCdfFile.open(input)) {
      Map<String, List<String>> names = new LinkedHashMap<>();
      Map<Wanted.Place, Variable> variables = new LinkedHashMap<>();
      for (String group : file.groups()) {
        List<Variable> drawn = file.variables(group).stream().filter(PythonDraws::isDrawn).toList();
        drawn.forEach(
            variable -> variables.put(new Wanted.Place(group, variable.name()), variable));
        if (!drawn.isEmpty()) {
          names.put(group, drawn.stream().map(Variable::name).toList());
        }
      }
      Wanted.Place place = wanted.among(input.name(), names);
      Variable variable = Objects.requireNonNull(variables.get(place));
      List<String> axes =
          variable.dimensions().stream().map(name -> Variable.isUnnamed(name) ? "" : name).toList();
      wanted.checkName(draws, variable.name(), place.group());
      new ArrayDraws(draws, variable.numbers(), false, Convention.PYTHON)
          .withAxes(axes)
          .read(variable.name(), variable::labels);
    }
  }

  static void fromNumpy(Input input, Wanted wanted, DrawFile draws) throws IOException {
    try (NumpyFile file = new NumpyFile(input)) {
      Map<String, NpyHeader> headers = file.headers();
      boolean archive = input.format() == Format.NPZ;
      String name = archive ? choose(input.name(), headers, wanted) : "";
      boolean fortran = Objects.requireNonNull(headers.get(name)).fortranOrder();
      if (archive) {
        wanted.checkName(draws, name, "");
      } else {
        wanted.warnIfNamed(draws);
      }
      new ArrayDraws(draws, file.array(name), fortran, Convention.PYTHON)
          .read(archive ? name : wanted.name(), axis -> List.of());
    }
  }

  private static String choose(String file, Map<String, NpyHeader> headers, Wanted wanted) {
    List<String> matrices =
        headers.entrySet().stream()
            .filter(array -> headers.size() == 1 || array.getValue().shape().size() > 1)
            .map(Map.Entry::getKey)
            .toList();
    return wanted
        .namedAmong(headers.keySet())
        .or(() -> wanted.among(matrices))
        .orElseThrow(() -> wanted.notAmong(file, matrices));
  }

  /** Whether it may hold draws. In plain HDF5, whose axes have no names, any matrix may. */
  private static boolean isDrawn(Variable variable) {
    List<String> axes = variable.dimensions();
    return variable.isNumeric()
        && axes.size() > 1
        && (ArrayDraws.drawAxis(axes) >= 0 || axes.stream().allMatch(String::isEmpty));
  }
}
