package dev.appflow.workbench.classes;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Sorts the apps' classes into the platform's and their own, and says what each is worth. */
public final class Catalog {
  /**
   * An app and the classes that it loads as it starts.
   *
   * @param launchShare its part of all launches
   */
  public record App(
      String name,
      double launchShare,
      SortedSet<String> bootClasses,
      SortedSet<String> ownClasses) {}

  /** How many of the apps' classes there are, and how many of them lack a figure or a fact. */
  public record Census(
      int classes,
      int assumedSizes,
      int classFileSizes,
      int assumedLoadTimes,
      int placedByPackage,
      int withSupertypes,
      int generated) {}

  private final StartupLoads loads;
  private final BootClassPath bootPath;
  private final ClassCosts costs;
  private final List<App> apps;
  private final Set<String> generated = new HashSet<>();
  private final ListMultimap<String, App> users =
      MultimapBuilder.treeKeys().arrayListValues().build();
  private final Map<String, Set<String>> supertypes = new HashMap<>();

  /** Takes a weight for each app, of which at least one is above 0. */
  public Catalog(
      StartupLoads loads, Map<String, Double> weights, BootClassPath bootPath, ClassCosts costs) {
    this.loads = loads;
    this.bootPath = bootPath;
    this.costs = costs;
    double total = loads.apps().stream().mapToDouble(app -> weights.getOrDefault(app, 0.0)).sum();
    apps =
        loads.apps().stream()
            .map(app -> sort(app, weights.getOrDefault(app, 0.0) / total))
            .toList();
    apps.forEach(app -> app.bootClasses().forEach(name -> users.put(name, app)));
  }

  private App sort(String appName, double launchShare) {
    App app = new App(appName, launchShare, new TreeSet<>(), new TreeSet<>());
    Set<String> classes = new HashSet<>(loads.classesOf(appName));
    // One app's log may show supertypes that another's list leaves out.
    loads.classesOf(appName).forEach(name -> classes.addAll(supertypes(name)));
    for (String name : classes) {
      if (ClassNames.isGenerated(name) || loads.facts(name).origin() == Origin.GENERATED) {
        generated.add(name);
      } else {
        (bootPath.holds(name, loads) ? app.bootClasses() : app.ownClasses()).add(name);
      }
    }
    return app;
  }

  /** Returns the apps, by name. */
  public List<App> apps() {
    return apps;
  }

  /** Returns the classes on the boot class path that any app loads, sorted. */
  public Set<String> bootClasses() {
    return users.keySet();
  }

  List<App> usersOf(String bootClass) {
    return users.get(bootClass);
  }

  Set<String> supertypes(String name) {
    return supertypes.computeIfAbsent(name, loads::supertypes);
  }

  long bytes(String name) {
    return costs.bytes(name, loads.facts(name));
  }

  public long bytes(Collection<String> names) {
    return names.stream().mapToLong(this::bytes).sum();
  }

  private double loadMicros(String name) {
    return costs.loadMicros(name, loads.facts(name));
  }

  public double loadMicros(Collection<String> names) {
    return names.stream().mapToDouble(this::loadMicros).sum();
  }

  /** Returns the time that preloading the class takes off the mean launch. */
  double savedMicros(String name) {
    return launchShare(name) * loadMicros(name);
  }

  public double savedMicros(SortedSet<String> preloaded) {
    return preloaded.stream().mapToDouble(this::savedMicros).sum();
  }

  /** Returns the part of the mean launch's boot classes that it finds preloaded. */
  public double coveredRatio(SortedSet<String> preloaded) {
    double all = bootClasses().stream().mapToDouble(this::launchShare).sum();
    return all == 0 ? 0 : preloaded.stream().mapToDouble(this::launchShare).sum() / all;
  }

  private double launchShare(String name) {
    return usersOf(name).stream().mapToDouble(App::launchShare).sum();
  }

  public Census census() {
    Set<String> classes = new HashSet<>(bootClasses());
    apps.forEach(app -> classes.addAll(app.ownClasses()));
    Set<String> unsized = Sets.difference(classes, costs.bytes().keySet());
    int classFileSizes = Sets.filter(unsized, name -> loads.facts(name).fileBytes() > 0).size();
    return new Census(
        classes.size(),
        unsized.size() - classFileSizes,
        classFileSizes,
        Sets.difference(classes, costs.loadMicros().keySet()).size(),
        Sets.filter(classes, name -> bootPath.guesses(name, loads)).size(),
        Sets.filter(classes, name -> !supertypes(name).isEmpty()).size(),
        generated.size());
  }
}
