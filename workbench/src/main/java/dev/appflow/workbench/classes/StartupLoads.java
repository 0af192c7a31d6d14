package dev.appflow.workbench.classes;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import dev.appflow.workbench.input.HeapLimit;
import dev.appflow.workbench.input.InputException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The classes that each app loads as it starts. */
public final class StartupLoads {
  /** A class counts once for each app that loads it. */
  public static final HeapLimit CLASSES = HeapLimit.inSmallHeap(200_000, "classes");

  private static final int MAX_SUPERTYPES = 500;

  private final SetMultimap<String, String> byApp =
      MultimapBuilder.treeKeys().hashSetValues().build();
  private final Interner<String> names = Interners.newStrongInterner();
  private final Map<String, ClassFacts> facts = new HashMap<>();

  StartupLoads() {}

  /** Reads the files, and says what was left out of each. Those of one app are merged. */
  public static StartupLoads read(List<AppFile> files, Consumer<String> notes) {
    StartupLoads loads = new StartupLoads();
    Map<String, AppFile> firstFiles = new HashMap<>();
    for (AppFile file : files.stream().distinct().toList()) {
      AppFileReader reader = new AppFileReader(file, loads);
      reader.read(notes);
      AppFile first = reader.usedOwnApp() ? firstFiles.putIfAbsent(file.app(), file) : null;
      if (first != null && !first.named() && !file.named()) {
        throw new InputException(
            "%s and %s would both be the app %s; give each as APP=FILE, with one APP to merge them"
                .formatted(first.file(), file.file(), quote(file.app())));
      }
    }
    return loads;
  }

  /** Returns the apps, sorted. */
  public ImmutableList<String> apps() {
    return ImmutableList.copyOf(byApp.keySet());
  }

  Set<String> classesOf(String app) {
    return Collections.unmodifiableSet(byApp.get(app));
  }

  ClassFacts facts(String name) {
    return facts.getOrDefault(name, ClassFacts.NONE);
  }

  /** Returns all that loading a class is known to bring with it. */
  ImmutableSet<String> supertypes(String name) {
    Traverser<String> hierarchy = Traverser.forGraph(type -> facts(type).supertypes());
    ImmutableSet<String> supertypes =
        Streams.stream(hierarchy.breadthFirst(name)).skip(1).collect(toImmutableSet());
    if (supertypes.size() > MAX_SUPERTYPES) {
      throw new InputException(
          "%s has over %s supertypes; is its log damaged?".formatted(quote(name), MAX_SUPERTYPES));
    }
    return supertypes;
  }

  void add(String app, String name, String file) {
    byApp.put(app, names.intern(name));
    CLASSES.check(byApp.size(), file);
  }

  void learn(String name, ClassFacts more) {
    facts.merge(name, more, ClassFacts::merge);
  }
}
