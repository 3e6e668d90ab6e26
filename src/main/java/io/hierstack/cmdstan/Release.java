package io.hierstack.cmdstan;

import io.hierstack.common.InputException;
import java.lang.module.ModuleDescriptor.Version;
import java.util.Optional;

/** A CmdStan version number; release candidates rank below their release. */
record Release(Version version) implements Comparable<Release> {
  static final String FOLDER_PREFIX = "cmdstan-";
  static final Release OLDEST_SUPPORTED = new Release(Version.parse("2.27.0"));

  static Optional<Release> parse(String text) {
    return text.matches("v?\\d{1,4}\\.\\d{1,4}\\.\\d{1,4}(-rc\\d{1,4})?")
        ? Optional.of(new Release(Version.parse(text.replace("v", ""))))
        : Optional.empty();
  }

  /** Whether this precedes a release, such as "2.35", and all of its candidates. */
  boolean isBefore(String release) {
    return version.compareTo(Version.parse(release + "-rc0")) < 0;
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
    return version.compareTo(other.version);
  }

  @Override
  public String toString() {
    return version.toString();
  }
}
