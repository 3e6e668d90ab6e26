package io.hierstack.formats;

import java.io.IOException;

/** A file that cannot be read. {@link Input#cannotRead} puts its name before the message. */
public final class FormatException extends IOException {
  private static final String REMEDY = ". Copy or save it again.";

  /** The message is a clause and a remedy: "it uses X. Save it with Y." */
  public FormatException(String problemAndRemedy) {
    super(problemAndRemedy);
  }

  /** For whatever a decoder throws on bytes that make no sense. */
  public FormatException(Exception cause) {
    super("it is damaged or cut short" + REMEDY, cause);
  }

  public static FormatException damaged(String symptom) {
    return new FormatException("it is damaged or cut short (" + symptom + ")" + REMEDY);
  }

  /** Throws {@link #damaged} unless the file is sound in this respect. */
  public static void require(boolean sound, String symptom) throws FormatException {
    if (!sound) {
      throw damaged(symptom);
    }
  }
}
