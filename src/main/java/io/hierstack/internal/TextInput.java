package io.hierstack.internal;

import io.hierstack.common.InputException;
import io.hierstack.formats.Input;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;

/** Opens a user's file as text. */
public final class TextInput {
  private TextInput() {}

  public static String name(Path path) {
    return Input.name(path);
  }

  public static BufferedReader open(Path path) throws IOException {
    return new BufferedReader(io.hierstack.text.TextInput.decode(Input.open(path)));
  }

  public static InputException cannotRead(Path path, IOException failure) {
    return Input.cannotRead(path, failure);
  }
}
