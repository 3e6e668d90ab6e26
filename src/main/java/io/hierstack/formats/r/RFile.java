package io.hierstack.formats.r;

import io.hierstack.formats.FileCursor;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Input;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What saveRDS or save wrote. Close it before its {@link Input}. */
public final class RFile implements Closeable {
  private static final String WORKSPACE_MARK = "RDX3\n";

  private final FileChannel channel;
  private final Map<String, RObject> objects = new LinkedHashMap<>();

  private RFile(FileChannel channel) {
    this.channel = channel;
  }

  public static RFile open(Input input) throws IOException {
    RFile file = new RFile(FileChannel.open(input.file()));
    try {
      file.read();
      return file;
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** A workspace's objects by name, in the order saved. The one object of an .rds is named "". */
  public Map<String, RObject> objects() {
    return Collections.unmodifiableMap(objects);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private void read() throws IOException {
    boolean isWorkspace = new FileCursor(channel, 0, 1, ByteOrder.BIG_ENDIAN).bytes(1)[0] == 'R';
    RObject root = Unserializer.read(channel, isWorkspace ? WORKSPACE_MARK.length() : 0);
    if (!isWorkspace) {
      objects.put("", root);
      return;
    }
    List<String> names = root.names();
    FormatException.require(names.size() == root.items().size(), "its objects have no names");
    for (int i = 0; i < names.size(); i++) {
      objects.put(names.get(i), root.items().get(i));
    }
  }
}
