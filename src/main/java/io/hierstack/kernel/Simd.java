package io.hierstack.kernel;

import io.hierstack.internal.threads.Lazy;
import java.lang.reflect.Constructor;
import java.util.Optional;

/**
 * Finds the vector loops. They need the module jdk.incubator.vector, so nothing names their class;
 * without them every caller has scalar loops, in double precision, to fall back on.
 */
public final class Simd {
  private static final String MODULE = "jdk.incubator.vector";
  private static final Lazy<Optional<Constructor<? extends FloatLoops>>> LOOPS =
      new Lazy<>(Simd::find);

  private Simd() {}

  public static boolean isAvailable() {
    return LOOPS.get().isPresent();
  }

  /** Loops for one thread, if {@link #isAvailable}. */
  public static FloatLoops loops() {
    try {
      return LOOPS.get().orElseThrow().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Optional<Constructor<? extends FloatLoops>> find() {
    if (!Boolean.parseBoolean(System.getProperty("hierstack.vector", "true")) || !hasOptimiser()) {
      return Optional.empty();
    }
    try {
      Simd.class.getModule().addReads(module());
      Constructor<? extends FloatLoops> loops =
          Class.forName(Simd.class.getPackageName() + ".VectorLoops")
              .asSubclass(FloatLoops.class)
              .getDeclaredConstructor();
      // An x86 with narrower vectors may lack a fused multiply-add, which Java would emulate.
      int fewestLanes = System.getProperty("os.arch").equals("aarch64") ? 4 : 8;
      return loops.newInstance().lanes() >= fewestLanes ? Optional.of(loops) : Optional.empty();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return Optional.empty();
    }
  }

  /**
   * --add-modules makes the JVM print a notice that no flag silences. So the launchers export the
   * JDK's own module loader instead, and the module is added when needed.
   */
  private static Module module() throws ReflectiveOperationException {
    Optional<Module> added = ModuleLayer.boot().findModule(MODULE);
    if (added.isPresent()) {
      return added.get();
    }
    return (Module)
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
  }

  /** Only HotSpot's optimising compiler turns the Vector API into vector instructions. */
  private static boolean hasOptimiser() {
    String mode = System.getProperty("java.vm.info", "");
    return System.getProperty("java.vm.name", "").contains("Server VM")
        && !mode.contains("interpreted")
        && !mode.contains("emulated-client");
  }
}
