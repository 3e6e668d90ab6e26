package io.hierstack.formats.netcdf;

import io.hierstack.formats.FormatException;
import io.hierstack.internal.threads.Parallel;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** NetCDF's view of HDF5. Links are never followed, since they can lead to other files. */
final class Hdf5File implements NetCdfFile {
  @FunctionalInterface
  interface Reading<T> {
    T get() throws FormatException;
  }

  private final HdfFile file;

  private Hdf5File(HdfFile file) {
    this.file = file;
  }

  static NetCdfFile open(Path path) throws FormatException {
    return guarded(() -> new Hdf5File(new HdfFile(path)));
  }

  /** On damaged bytes, jhdf throws whatever its arithmetic and allocations happen to. */
  static <T> T guarded(Reading<T> reading) throws FormatException {
    try {
      return reading.get();
    } catch (RuntimeException e) {
      Parallel.checkInterrupt();
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof HdfFilterException && isUnknownFilter(cause)) {
          throw new FormatException(
              "it uses a compression other than zlib, LZF and LZ4. Save it with ArviZ's defaults.");
        }
        if (cause instanceof UnsupportedHdfException) {
          throw new FormatException(
              "it uses a part of HDF5 that is not read, or is damaged. Save it with ArviZ's"
                  + " defaults, or as .npy.");
        }
      }
      throw new FormatException(e);
    } catch (StackOverflowError e) {
      throw FormatException.damaged("its index is circular");
    } catch (OutOfMemoryError e) {
      // jhdf allocates a declared size unchecked, and such a failure leaves the heap as it was.
      throw new FormatException(
          "a part of it is larger than Java's memory. Either it is damaged, or -Xmx must be raised.");
    }
  }

  @Override
  public List<String> groups() throws FormatException {
    return guarded(
        () -> {
          List<String> names = new ArrayList<>(List.of(""));
          children(file, Group.class).forEach(group -> names.add(group.getName()));
          return names;
        });
  }

  @Override
  public List<Variable> variables(String name) throws FormatException {
    return guarded(
        () -> {
          Group group = group(name);
          List<Variable> variables = new ArrayList<>();
          if (group != null) {
            // A group may use the dimensions of the root.
            Map<Long, Dataset> byAddress = new HashMap<>();
            children(file, Dataset.class).forEach(set -> byAddress.put(set.getAddress(), set));
            children(group, Dataset.class).forEach(set -> byAddress.put(set.getAddress(), set));
            for (Dataset dataset : children(group, Dataset.class)) {
              if (!Variable.text(dataset, "CLASS").equals("DIMENSION_SCALE")) {
                variables.add(new Variable(dataset, scales(dataset, byAddress)));
              }
            }
          }
          return variables;
        });
  }

  @Override
  public void close() {
    file.close();
  }

  private @Nullable Group group(String name) {
    return name.isEmpty()
        ? file
        : children(file, Group.class).stream()
            .filter(group -> group.getName().equals(name))
            .findFirst()
            .orElse(null);
  }

  /** The dataset that names and labels each axis; none in plain HDF5. */
  private static List<Dataset> scales(Dataset dataset, Map<Long, Dataset> byAddress) {
    Attribute list = dataset.getAttribute("DIMENSION_LIST");
    List<Dataset> scales = new ArrayList<>();
    for (Object references : list == null ? new Object[0] : (Object[]) list.getData()) {
      long[] addresses = (long[]) references;
      if (addresses.length > 0 && byAddress.containsKey(addresses[0])) {
        scales.add(byAddress.get(addresses[0]));
      }
    }
    return scales.size() == dataset.getDimensions().length ? scales : List.of();
  }

  private static <T extends Node> List<T> children(Group group, Class<T> kind) {
    return group.getChildren().values().stream()
        .filter(node -> !node.isLink() && kind.isInstance(node))
        .map(kind::cast)
        .toList();
  }

  private static boolean isUnknownFilter(Throwable failure) {
    return String.valueOf(failure.getMessage()).contains("not available");
  }
}
