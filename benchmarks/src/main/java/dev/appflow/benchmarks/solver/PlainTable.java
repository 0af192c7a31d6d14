package dev.appflow.benchmarks.solver;

import static dev.appflow.benchmarks.solver.GeneratedPhones.PAGE_BYTES;

import java.util.Arrays;

/** Textbook dynamic programming by capacity, in pages. It finds the cost, but not the choice. */
final class PlainTable {
  private long[] least = {};
  private long[] next = {};

  /** Option 0 of every app must weigh and cost nothing. */
  long leastCost(Knapsack instance) {
    int size = Math.toIntExact(instance.budget / PAGE_BYTES + 1);
    if (least.length != size) {
      least = new long[size];
      next = new long[size];
    }
    Arrays.fill(least, 0);
    for (int app = 0; app < instance.weights.length; app++) {
      System.arraycopy(least, 0, next, 0, size);
      for (int option = 1; option < instance.weights[app].length; option++) {
        int pages = Math.toIntExact(instance.weights[app][option] / PAGE_BYTES);
        offer(least, next, pages, instance.costs[app][option]);
      }
      long[] spare = least;
      least = next;
      next = spare;
    }
    return least[size - 1];
  }

  private static void offer(long[] before, long[] after, int pages, long cost) {
    for (int capacity = pages; capacity < after.length; capacity++) {
      after[capacity] = Math.min(after[capacity], before[capacity - pages] + cost);
    }
  }
}
