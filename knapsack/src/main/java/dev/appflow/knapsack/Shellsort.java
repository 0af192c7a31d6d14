package dev.appflow.knapsack;

/** Sorts numbers that stand for other things. The JDK does so only if they are boxed. */
final class Shellsort {
  /** A strict order. */
  interface Order {
    boolean precedes(int item, int other);
  }

  /** So few that even their worst order costs little. */
  private static final int FEW = 256;

  private Shellsort() {}

  /** Sorts in place, allocating nothing. */
  static void sort(int[] items, int from, int to, Order order) {
    int gap = 1;
    while (gap < (to - from) / 9) {
      gap = 3 * gap + 1;
    }
    for (; gap > 0; gap /= 3) {
      insert(items, from, to, gap, order);
    }
  }

  /** The same for items that are likely to be almost in order. */
  static void touchUp(int[] items, int from, int to, Order order) {
    if (to - from <= FEW) {
      insert(items, from, to, 1, order);
    } else {
      sort(items, from, to, order);
    }
  }

  private static void insert(int[] items, int from, int to, int gap, Order order) {
    for (int i = from + gap; i < to; i++) {
      int item = items[i];
      int hole = i;
      while (hole - gap >= from && order.precedes(item, items[hole - gap])) {
        items[hole] = items[hole - gap];
        hole -= gap;
      }
      items[hole] = item;
    }
  }
}
