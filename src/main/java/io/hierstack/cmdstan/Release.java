package io.hierstack.cmdstan;

import io.hierstack.common.InputException;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A CmdStan version number; release candidates rank below their release. */
record Release(int major, int minor, int patch, int candidate) implements Comparable<Release> {
  private static final int FINAL = Integer.MAX_VALUE;
  private static final Pattern FORM =
      Pattern.compile("v?(\\d{1,4})\\.(\\d{1,4})\\.(\\d{1,4})(?:-rc(\\d{1,4}))?");
  private static final Comparator<Release> ORDER =
      Comparator.comparingInt(Release::major)
          .thenComparingInt(Release::minor)
          .thenComparingInt(Release::patch)
          .thenComparingInt(Release::candidate);

  static final String FOLDER_PREFIX = "cmdstan-";
  static final Release OLDEST_SUPPORTED = new Release(2, 27, 0, FINAL);

  static Optional<Release> parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new Release(
            Integer.parseInt(parts.group(1)),
            Integer.parseInt(parts.group(2)),
            Integer.parseInt(parts.group(3)),
            parts.group(4) == null ? FINAL : Integer.parseInt(parts.group(4))));
  }

  String folderName() {
    return FOLDER_PREFIX + this;
  }

  boolean isSupported() {
    return compareTo(OLDEST_SUPPORTED) >= 0;
  }

  Release requireSupported() {
    if (!isSupported()) {
      throw InputException.of(
          "CmdStan %s is too old: hierstack needs %s or later. 'hierstack cmdstan install'"
              + " installs a recent one.",
          this, OLDEST_SUPPORTED);
    }
    return this;
  }

  @Override
  public int compareTo(Release other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return major + "." + minor + "." + patch + (candidate == FINAL ? "" : "-rc" + candidate);
  }
}
