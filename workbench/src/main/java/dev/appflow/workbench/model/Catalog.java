package dev.appflow.workbench.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparingDouble;
import static java.util.stream.Collectors.toSet;

import com.google.common.hash.Hashing;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.AppCatalog;
import dev.appflow.workbench.proto.JavaHeapSizes;
import dev.appflow.workbench.proto.KnownApp;
import dev.appflow.workbench.proto.SizeClass;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** Gives every app name a size, by a rule that knows nothing of policies. Immutable. */
public final class Catalog {
  public static final int MAX_APP_MIB = 32_768;
  public static final int MAX_CPU_MS = 600_000;
  private static final int MAX_SMALL_FILE_MIB = 512;

  /** Where an app's size comes from. Each outranks those after it. */
  public enum Origin {
    APPS_FILE,
    CAPTURE,
    CATALOGUE,
    ASSUMED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  private final AppCatalog catalog;
  private final List<KnownApp> usersOwn;
  private final Map<String, KnownApp> captured;
  private final long seed;
  private final Map<String, KnownApp> known = new HashMap<>();
  private final Map<String, JavaHeapSizes> heaps = new HashMap<>();
  private final Map<String, SizeClass> classified = new HashMap<>();

  private Catalog(
      AppCatalog catalog, List<KnownApp> usersOwn, Map<String, KnownApp> captured, long seed) {
    this.captured = captured;
    this.usersOwn = usersOwn;
    this.catalog = catalog;
    this.seed = seed;
    for (KnownApp app : catalog.getAppsList()) {
      if (!hasOnlyHeap(app)) {
        app.getNamesList().forEach(name -> known.put(key(name), app));
      }
      if (app.hasJavaHeap()) {
        app.getNamesList().forEach(name -> heaps.put(key(name), app.getJavaHeap()));
      }
    }
    for (SizeClass sizes : catalog.getClassesList()) {
      sizes.getNamesList().forEach(name -> classified.put(key(name), sizes));
    }
  }

  public static Catalog builtIn(long seed) {
    return new Catalog(
        TextProtos.builtIn("apps", AppCatalog.newBuilder()).build(), List.of(), Map.of(), seed);
  }

  /** Returns the built-in catalogue with a user's file laid over it. */
  public static Catalog withFile(String file, long seed) {
    AppCatalog own = TextProtos.readSome(file, AppCatalog.newBuilder()).build();
    checkEntries(file, own);
    AppCatalog.Builder merged = TextProtos.builtIn("apps", AppCatalog.newBuilder());
    if (own.getClassesCount() > 0) {
      merged.clearClasses();
    }
    merged.mergeFrom(own);
    checkBehaviour(file, merged.getBehaviour());
    return new Catalog(merged.build(), own.getAppsList(), Map.of(), seed);
  }

  /** Returns the same catalogue with another draw of whatever is assumed. */
  public Catalog withSeed(long otherSeed) {
    return new Catalog(catalog, usersOwn, captured, otherSeed);
  }

  /**
   * Returns the catalogue with what captures show of some apps laid over it, but under a user's
   * file. An entry may have sizes, a CPU time, or both.
   */
  public Catalog withCaptured(List<KnownApp> apps) {
    Map<String, KnownApp> byName = new HashMap<>();
    apps.forEach(app -> byName.put(key(app.getNames(0)), app));
    usersOwn.stream()
        .filter(app -> !hasOnlyHeap(app))
        .forEach(app -> app.getNamesList().forEach(name -> byName.remove(key(name))));
    return new Catalog(catalog, usersOwn, byName, seed);
  }

  /** Returns a name from each of the user's entries that matches none of these apps. */
  public List<String> unusedEntries(Set<String> apps) {
    Set<String> keys = apps.stream().map(Catalog::key).collect(toSet());
    return usersOwn.stream()
        .filter(app -> app.getNamesList().stream().noneMatch(name -> keys.contains(key(name))))
        .map(app -> app.getNames(0))
        .toList();
  }

  /** Returns whether the entry describes a Java heap, and leaves the app's size to others. */
  public static boolean hasOnlyHeap(KnownApp app) {
    return app.hasJavaHeap()
        && app.toBuilder().clearNames().clearJavaHeap().getAllFields().isEmpty();
  }

  public Origin origin(String name) {
    if (captured.getOrDefault(key(name), KnownApp.getDefaultInstance()).hasAnonMib()) {
      return Origin.CAPTURE;
    }
    KnownApp app = known.get(key(name));
    if (app == null) {
      return Origin.ASSUMED;
    }
    return usersOwn.contains(app) ? Origin.APPS_FILE : Origin.CATALOGUE;
  }

  public AppBehaviour behaviour() {
    return catalog.getBehaviour();
  }

  public AppSpec spec(String name) {
    String key = key(name);
    long appSeed =
        Hashing.murmur3_128().newHasher().putLong(seed).putString(key, UTF_8).hash().asLong();
    SplittableRandom random = new SplittableRandom(appSeed);
    AppBehaviour behaviour = behaviour();
    double growthPercent =
        between(random, behaviour.getMinGrowthPercent(), behaviour.getMaxGrowthPercent());
    KnownApp app = known.containsKey(key) ? known.get(key) : draw(key, random);
    if (captured.containsKey(key)) {
      app = overlay(app, captured.get(key), known.containsKey(key));
    }
    JavaHeapSizes heap = heaps.getOrDefault(key, JavaHeapSizes.getDefaultInstance());
    // A heap that was dumped outranks a smaller size from elsewhere.
    double anonMib = Math.max(app.getAnonMib(), heap.getSizeMib());
    long anonBytes = Units.bytes(anonMib);
    long fileBytes = Units.bytes(app.getFileMib());
    return new AppSpec(
        name,
        anonBytes,
        fileBytes,
        app.hasSmallFileMib()
            ? Units.bytes(app.getSmallFileMib())
            : Math.min(
                Units.bytes(MAX_SMALL_FILE_MIB),
                Units.percentOf(fileBytes, behaviour.getSmallFilePercent())),
        Math.round(app.getCpuMs() * 1000),
        Units.percentOf(anonBytes, growthPercent),
        JavaHeap.of(heap),
        anonMib + app.getFileMib() >= behaviour.getLargeAppMib(),
        origin(name) == Origin.ASSUMED,
        random.nextLong());
  }

  private KnownApp overlay(KnownApp app, KnownApp seen, boolean wasKnown) {
    KnownApp.Builder merged = app.toBuilder();
    if (seen.hasAnonMib()) {
      merged.clearSmallFileMib();
    }
    if (seen.hasAnonMib() && !wasKnown) {
      // The CPU time that was drawn belongs to the size that was drawn.
      double totalMib = seen.getAnonMib() + seen.getFileMib();
      catalog.getClassesList().stream()
          .min(comparingDouble(c -> Math.max(c.getMinMib() - totalMib, totalMib - c.getMaxMib())))
          .ifPresent(nearest -> merged.setCpuMs(nearest.getCpuMs()));
    }
    return merged.mergeFrom(seen).build();
  }

  private KnownApp draw(String key, SplittableRandom random) {
    SizeClass sizes = classified.getOrDefault(key, drawClass(random));
    double totalMib = between(random, sizes.getMinMib(), sizes.getMaxMib());
    double fileMib = totalMib / (1 + behaviour().getAnonToFileRatio());
    return KnownApp.newBuilder()
        .setAnonMib(totalMib - fileMib)
        .setFileMib(fileMib)
        .setCpuMs(sizes.getCpuMs())
        .build();
  }

  private SizeClass drawClass(SplittableRandom random) {
    long ticket =
        random.nextLong(catalog.getClassesList().stream().mapToLong(SizeClass::getWeight).sum());
    int index = 0;
    while (ticket >= catalog.getClasses(index).getWeight()) {
      ticket -= catalog.getClasses(index++).getWeight();
    }
    return catalog.getClasses(index);
  }

  private static double between(SplittableRandom random, double min, double max) {
    return min + random.nextDouble() * (max - min);
  }

  private static String key(String name) {
    return Normalizer.normalize(UserApps.withoutUser(name.strip()), Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT);
  }

  private static void checkEntries(String file, AppCatalog own) {
    Set<String> sized = new HashSet<>();
    Set<String> withHeap = new HashSet<>();
    for (int i = 0; i < own.getAppsCount(); i++) {
      KnownApp app = own.getApps(i);
      if (app.getNamesCount() == 0) {
        throw new InputException(file + ": apps[" + i + "] has no names; add names: \"...\"");
      }
      for (String name : app.getNamesList()) {
        if ((!hasOnlyHeap(app) && !sized.add(key(name)))
            || (app.hasJavaHeap() && !withHeap.add(key(name)))) {
          throw new InputException(
              file + ": " + InputException.quote(name) + " is named twice; keep one");
        }
      }
      if (!hasOnlyHeap(app)) {
        new FieldChecks(file, "apps[" + i + "].", app)
            .range("anon_mib", 1, MAX_APP_MIB)
            .range("file_mib", 0, MAX_APP_MIB)
            .range("cpu_ms", 1, MAX_CPU_MS)
            .range("small_file_mib", 0, Math.min(MAX_SMALL_FILE_MIB, app.getFileMib()));
      }
      if (app.hasJavaHeap()) {
        JavaHeapSizes heap = app.getJavaHeap();
        new FieldChecks(file, "apps[" + i + "].java_heap.", heap)
            .given("size_mib", "resident_mib", "grouped_resident_mib")
            .range("size_mib", 0, app.hasAnonMib() ? app.getAnonMib() : MAX_APP_MIB)
            .range("resident_mib", 0, heap.getSizeMib())
            .range("grouped_resident_mib", 0, heap.getSizeMib());
      }
    }
    for (int i = 0; i < own.getClassesCount(); i++) {
      new FieldChecks(file, "classes[" + i + "].", own.getClasses(i))
          .range("weight", 0, 1_000_000)
          .range("min_mib", 2, MAX_APP_MIB)
          .range("max_mib", own.getClasses(i).getMinMib(), MAX_APP_MIB)
          .range("cpu_ms", 1, MAX_CPU_MS);
    }
    if (own.getClassesCount() > 0
        && own.getClassesList().stream().allMatch(sizes -> sizes.getWeight() == 0)) {
      throw new InputException(file + ": every class has weight 0; give at least one a weight");
    }
  }

  private static void checkBehaviour(String file, AppBehaviour behaviour) {
    new FieldChecks(file, "behaviour.", behaviour)
        .range("large_app_mib", 0, 2 * MAX_APP_MIB)
        .range("anon_to_file_ratio", 0.01, 100)
        .percent("small_file_percent")
        .percent("scattered_percent")
        .percent("optional_percent")
        .percent("unpredictable_percent")
        .percent("system_file_percent")
        .range("hot_cpu_ms", 1, MAX_CPU_MS)
        .percent("hot_file_percent")
        .percent("hot_anon_percent")
        .percent("hot_repeat_percent")
        .percent("in_use_anon_percent")
        .rate("in_use_mib_per_second")
        .range("content_mib_per_minute", 0, 10_000)
        .range("min_growth_percent", 0, 1000)
        .range("max_growth_percent", behaviour.getMinGrowthPercent(), 1000)
        .range("growth_minutes", 1, 100_000);
  }
}
