package dev.appflow.knapsack;

/** Sorts numbers that stand for other things. The JDK does so only if they are boxed. */
final class Shellsort {
  /** A strict order. */
  interface Order {
    boolean precedes(int item, int other);
  }

  private Shellsort() {}

  /** Sorts in place, allocating nothing. Quick on items that are almost in order. */
  static void sort(int[] items, int from, int to, Order order) {
    int gap = 1;
    while (gap < (to - from) / 9) {
      gap = 3 * gap + 1;
    }
    for (; gap > 0; gap /= 3) {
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
}
