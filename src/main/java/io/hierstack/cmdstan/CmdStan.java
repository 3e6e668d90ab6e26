package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.common.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A CmdStan installation, 2.27 or later. Immutable.
 *
 * <pre>{@code
 * StanExecutable program = CmdStan.require().compile(Path.of("logistic.stan"), Progress.NONE);
 * Draws draws = program.sample(data, SamplerSettings.defaults(), Progress.NONE);
 * }</pre>
 */
public final class CmdStan {
  private final Host host;
  private final Installation installation;

  CmdStan(Host host, Installation installation) {
    this.host = host;
    this.installation = installation;
  }

  /**
   * The installation that the CMDSTAN variable names, else the newest under {@code ~/.cmdstan},
   * else the active conda environment's, else that of the conda environment {@code
   * ~/.cmdstan/conda}. Starts no process.
   *
   * @throws io.hierstack.common.InputException if CMDSTAN is set but names no supported CmdStan
   */
  public static Optional<CmdStan> find() {
    Host host = Host.current();
    return Installation.find(host).map(found -> new CmdStan(host, found));
  }

  /** As {@link #find}, but fails with advice when there is none. */
  public static CmdStan require() {
    return find()
        .orElseThrow(
            () ->
                HierstackException.of(
                    "Found no CmdStan %s or later in %s. Run 'hierstack cmdstan install', or set"
                        + " CMDSTAN to its folder.",
                    Release.OLDEST_SUPPORTED, Host.current().installations()));
  }

  /** The installation in this folder, or the newest among the folder's children. */
  public static CmdStan at(Path home) {
    return new CmdStan(Host.current(), Installation.at(home));
  }

  /** Such as "2.39.0". */
  public String version() {
    return installation.release().toString();
  }

  /** The folder that CmdStan is installed in. */
  public Path home() {
    return installation.home();
  }

  /** Where compiled programs are kept: HIERSTACK_CACHE, else the user's cache folder. */
  public Path cache() {
    return host.cache();
  }

  /** What would stop or delay a compile, each with its remedy. Asks make, so it is not instant. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    new Make(host, installation).missingTool().ifPresent(warnings::add);
    if (!installation.isBuilt()) {
      warnings.add(
          "CmdStan is not fully built. The first compile builds it, which takes a few minutes and"
              + " needs write access to its folder.");
    }
    return List.copyOf(warnings);
  }

  /**
   * Compiles a program, or finds it in the cache. Includes are looked up in the working directory.
   *
   * @throws io.hierstack.common.InputException with Stan's message, if the program is wrong
   */
  public StanExecutable compile(String program, Progress progress) {
    return new ProgramCache(host, installation).get(StanSource.of(program), progress);
  }

  /** The same for a file. Includes are looked up in its folder, and nothing is written there. */
  public StanExecutable compile(Path program, Progress progress) {
    return new ProgramCache(host, installation).get(StanSource.read(program), progress);
  }

  @Override
  public String toString() {
    return "CmdStan " + version() + " at " + home();
  }
}
