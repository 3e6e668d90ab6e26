package io.hierstack.formats.netcdf;

import io.hierstack.formats.Format;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Input;
import io.hierstack.formats.OptionalLibrary;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A file's groups of variables. Close it before its {@link Input}. */
public interface NetCdfFile extends Closeable {
  static NetCdfFile open(Input input) throws IOException {
    OptionalLibrary.JHDF.require("Reading NetCDF");
    return Hdf5File.open(input.file());
  }

  /** Whether this is a regular file in that format. Standard input is left unread. */
  static boolean isOne(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (Input input = Input.open(file)) {
      return input.format() == Format.NETCDF;
    } catch (IOException e) {
      throw Input.cannotRead(file, e);
    }
  }

  /** The root, which is named "", and the groups directly in it. */
  List<String> groups() throws FormatException;

  /** Those that are not just the coordinates of a dimension; none if there is no such group. */
  List<Variable> variables(String group) throws FormatException;
}
