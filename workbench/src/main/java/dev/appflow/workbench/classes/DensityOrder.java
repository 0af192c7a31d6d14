package dev.appflow.workbench.classes;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/**
 * Orders items by gain per byte, where some need others.
 *
 * <p>The densest bundle goes next, unless it needs an item that has not gone: then it joins that
 * item's bundle. So a large superclass moves up as its small subclasses join it.
 */
final class DensityOrder {
  private static final class Bundle {
    final int head;
    final List<Integer> members = new ArrayList<>();
    final TreeSet<Integer> needs;
    long bytes;
    long gain;
    boolean gone;

    Bundle(int head, Item item) {
      this.head = head;
      members.add(head);
      needs = new TreeSet<>(item.needs().asList());
      bytes = item.bytes();
      gain = item.gain();
    }

    void absorb(Bundle other) {
      members.addAll(other.members);
      needs.addAll(other.needs);
      bytes += other.bytes;
      gain += other.gain;
    }
  }

  private DensityOrder() {}

  /** Leaves out what gains nothing, even with all that needs it. */
  static List<Integer> of(List<Item> items) {
    Bundle[] bundleOf = new Bundle[items.size()];
    TreeSet<Bundle> waiting =
        new TreeSet<>(
            comparingDouble((Bundle bundle) -> -(double) bundle.gain / bundle.bytes)
                .thenComparingInt(bundle -> bundle.head));
    for (int i = 0; i < items.size(); i++) {
      bundleOf[i] = new Bundle(i, items.get(i));
      waiting.add(bundleOf[i]);
    }
    List<Integer> order = new ArrayList<>();
    while (!waiting.isEmpty() && waiting.first().gain > 0) {
      Bundle densest = waiting.first();
      waiting.remove(densest);
      densest.needs.removeIf(need -> bundleOf[need].gone || bundleOf[need].head == densest.head);
      if (densest.needs.isEmpty()) {
        densest.gone = true;
        order.addAll(densest.members);
      } else {
        // Supertypes are listed before their subtypes, so the last is the nearest.
        Bundle needed = bundleOf[densest.needs.last()];
        waiting.remove(needed);
        needed.absorb(densest);
        densest.members.forEach(member -> bundleOf[member] = needed);
        waiting.add(needed);
      }
    }
    return order;
  }
}
