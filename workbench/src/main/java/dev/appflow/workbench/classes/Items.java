package dev.appflow.workbench.classes;

import java.util.BitSet;
import java.util.List;

/** Sums over sets of items, and the simplest way to choose one. */
final class Items {
  private Items() {}

  static long bytes(List<Item> items, BitSet chosen) {
    return chosen.stream().mapToLong(i -> items.get(i).bytes()).sum();
  }

  static long gain(List<Item> items, BitSet chosen) {
    return chosen.stream().mapToLong(i -> items.get(i).gain()).sum();
  }

  /** Takes each item in turn, with what it needs, unless that would pass the budget. */
  static BitSet fill(List<Item> items, List<Integer> order, long budget) {
    BitSet chosen = new BitSet();
    long room = budget;
    for (int next : order) {
      int[] missing = items.get(next).needs().stream().filter(i -> !chosen.get(i)).toArray();
      long bytes = items.get(next).bytes();
      for (int need : missing) {
        bytes += items.get(need).bytes();
      }
      if (!chosen.get(next) && bytes <= room) {
        room -= bytes;
        chosen.set(next);
        for (int need : missing) {
          chosen.set(need);
        }
      }
    }
    return chosen;
  }
}
