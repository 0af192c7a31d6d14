package dev.appflow.workbench.classes;

import static java.util.Comparator.comparingInt;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.primitives.ImmutableIntArray;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses among the same classes twice: for the most time saved, and by AOSP's rule. */
public final class ClassPlanner {
  private static final double PICOS_PER_MICRO = 1e6;

  private final Catalog catalog;
  private final Set<String> denied;
  private final Set<String> allowed;
  private final Set<String> fixed = new HashSet<>();
  private final List<String> candidates;
  private final List<Item> items;

  /** Both lists will hold {@code kept}, save what is denied, even beyond the budget. */
  public ClassPlanner(Catalog catalog, Set<String> kept, Set<String> denied) {
    this.catalog = catalog;
    this.denied = denied;
    allowed = ImmutableSortedSet.copyOf(Sets.filter(catalog.bootClasses(), this::mayAddWhole));
    for (String name : Sets.difference(kept, denied)) {
      fixed.add(name);
      fixed.addAll(Sets.intersection(catalog.supertypes(name), allowed));
    }
    // Supertypes come first, so that they win ties with their subtypes.
    candidates =
        Sets.difference(allowed, fixed).stream()
            .sorted(comparingInt(name -> catalog.supertypes(name).size()))
            .toList();
    Map<String, Integer> places = new HashMap<>();
    candidates.forEach(name -> places.put(name, places.size()));
    items = candidates.stream().map(name -> item(name, places)).toList();
  }

  /** Zygote initialises each class, and with it the classes that it extends. */
  private boolean mayAddWhole(String name) {
    return mayAdd(name) && catalog.supertypes(name).stream().allMatch(this::mayAdd);
  }

  private boolean mayAdd(String name) {
    return catalog.bootClasses().contains(name)
        && !denied.contains(name)
        && !ClassNames.isNoPreloadHolder(name);
  }

  private Item item(String name, Map<String, Integer> places) {
    List<Integer> needs =
        catalog.supertypes(name).stream()
            .map(places::get)
            .filter(Objects::nonNull)
            .sorted()
            .toList();
    return new Item(
        catalog.bytes(name),
        Math.round(catalog.savedMicros(name) * PICOS_PER_MICRO),
        ImmutableIntArray.copyOf(needs));
  }

  public ClassPlan plan(long budgetBytes, AospRule rule) {
    long room = Math.max(0, budgetBytes - catalog.bytes(fixed));
    BestChoice.Result best = BestChoice.of(items, room);
    List<Integer> admitted = mostUsedFirst(rule);
    return new ClassPlan(
        budgetBytes,
        names(best.chosen()),
        best.gap() / PICOS_PER_MICRO,
        names(Items.fill(items, admitted, room)),
        names(Items.fill(items, admitted, Long.MAX_VALUE)),
        ImmutableSortedSet.copyOf(
            Sets.difference(catalog.bootClasses(), Sets.union(allowed, fixed))));
  }

  /**
   * profman has no budget. To cut its list from the end of this order is to raise its threshold.
   */
  private List<Integer> mostUsedFirst(AospRule rule) {
    int mostUsers =
        catalog.bootClasses().stream().mapToInt(name -> users(name).size()).max().orElse(0);
    return IntStream.range(0, candidates.size())
        .filter(i -> rule.admits(users(candidates.get(i)), mostUsers))
        .boxed()
        .sorted(comparingInt(i -> -users(candidates.get(i)).size()))
        .toList();
  }

  private List<String> users(String name) {
    return Lists.transform(catalog.usersOf(name), Catalog.App::name);
  }

  private ImmutableSortedSet<String> names(BitSet chosen) {
    return ImmutableSortedSet.<String>naturalOrder()
        .addAll(fixed)
        .addAll(chosen.stream().mapToObj(candidates::get).iterator())
        .build();
  }
}
