package io.hierstack.formats.netcdf;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.formats.array.Box;
import io.hierstack.formats.array.NumberArray;
import io.hierstack.formats.array.NumberType;
import io.hierstack.formats.array.NumberType.Kind;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A dataset's numbers, with fill values as NaN and any packing undone. */
final class StoredNumbers implements NumberArray {
  /** jhdf holds about this many copies of a chunk while it inflates it. */
  private static final int COPIES_OF_A_CHUNK = 4;

  /** jhdf leaves a Fletcher checksum at the end of its chunk. */
  private static final int CHECKSUM_BYTES = 4;

  private final Dataset dataset;
  private final NumberType type;
  private final double[] fillValues;
  private final double scale;
  private final double offset;

  StoredNumbers(Dataset dataset) throws FormatException {
    this.dataset = dataset;
    DataType stored = dataset.getDataType();
    Kind kind =
        stored instanceof FixedPoint whole
            ? whole.isSigned() ? Kind.SIGNED : Kind.UNSIGNED
            : Kind.FLOAT;
    this.type = NumberType.of(kind, stored.getSize(), ((OrderedDataType) stored).getByteOrder());
    this.fillValues = Variable.fillValues(dataset);
    this.scale = Variable.number(dataset, "scale_factor", 1);
    this.offset = Variable.number(dataset, "add_offset", 0);
    FormatException.require(Arrays.stream(chunk()).allMatch(n -> n > 0), "a chunk is empty");
    int chunkBytes = Limit.BLOCK_BYTES.check(Limit.BLOCK_BYTES.check(Box.product(chunk())) * 8L);
    Limit.checkMemory((long) COPIES_OF_A_CHUNK * chunkBytes);
    Limit.checkUnpacked(dataset.getHdfFile().size(), dataset.getSizeInBytes());
  }

  @Override
  public int[] shape() {
    return dataset.getDimensions();
  }

  @Override
  public int[] chunk() {
    return dataset instanceof ChunkedDataset chunked
        ? chunked.getChunkDimensions().clone()
        : Arrays.stream(shape()).map(length -> 1).toArray();
  }

  @Override
  public double[] read(Box box) throws FormatException {
    double[] values =
        Hdf5File.guarded(
            () ->
                dataset instanceof ChunkedDataset chunked ? fromChunks(chunked, box) : slice(box));
    for (double fill : fillValues) {
      Arrays.setAll(values, i -> values[i] == fill ? Double.NaN : values[i]);
    }
    if (scale != 1 || offset != 0) {
      Arrays.setAll(values, i -> values[i] * scale + offset);
    }
    return values;
  }

  private double[] slice(Box box) throws FormatException {
    FormatException.require(!dataset.isEmpty(), "a variable was never written");
    DatasetBase stored = (DatasetBase) dataset;
    long[] origin = Arrays.stream(box.origin()).asLongStream().toArray();
    ByteBuffer bytes =
        box.size() == dataset.getSize()
            ? stored.getDataBuffer()
            : stored.getSliceDataBuffer(origin, box.extent());
    double[] values = new double[box.size()];
    type.decode(bytes.slice(), 0, values, 0, values.length);
    return values;
  }

  /** jhdf's own slices would give zeros for a chunk that was never written. */
  private double[] fromChunks(ChunkedDataset chunked, Box box) throws FormatException {
    int[] chunk = chunk();
    int last = chunk.length - 1;
    int[] outerAxes = IntStream.range(0, last).toArray();
    int[] boxStrides = Box.strides(box.extent());
    int[] corner = box.origin();
    double[] values = new double[box.size()];
    for (Box part : box.split(chunk)) {
      int[] origin = part.origin();
      ByteBuffer bytes = ByteBuffer.wrap(chunked.getDecompressedChunk(origin));
      long surplus = bytes.capacity() - Box.product(chunk) * type.bytes();
      FormatException.require(
          surplus == 0 || surplus == CHECKSUM_BYTES, "a chunk has the wrong size");
      int start =
          IntStream.rangeClosed(0, last).map(a -> (origin[a] - corner[a]) * boxStrides[a]).sum();
      int[] from = part.offsets(outerAxes, Box.strides(chunk));
      int[] to = part.offsets(outerAxes, boxStrides);
      int run = part.extent()[last];
      for (int i = 0; i < from.length; i++) {
        type.decode(bytes, from[i], values, start + to[i], run);
      }
    }
    return values;
  }
}
