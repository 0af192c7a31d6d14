package dev.appflow.reclaim.heap;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** A breadth-first search, which needs no stack however long a chain is. */
final class Trace {
  private final ObjectGraph graph;
  private final IntPredicate enters;
  private final BitSet marked = new BitSet();
  private final IntConsumer reach = this::reach;
  private int[] order = new int[64];
  private int reached;
  private int scanned;

  /** Takes which objects to enter. The search stops at the others, and does not read them. */
  Trace(ObjectGraph graph, IntPredicate enters) {
    this.graph = graph;
    this.enters = enters;
    graph.forEachRoot(reach);
  }

  /** Adds an object to those that the next level reads, unless it is not entered or was before. */
  void reach(int object) {
    if (marked.get(object) || !enters.test(object)) {
      return;
    }
    marked.set(object);
    if (reached == order.length) {
      order = Arrays.copyOf(order, (int) Math.min(graph.objectLimit(), 2L * reached));
    }
    order[reached++] = object;
  }

  /** Reads every object reached so far. Returns false if there was none left. */
  boolean scanLevel() {
    int end = reached;
    boolean any = scanned < end;
    while (scanned < end) {
      graph.forEachReference(order[scanned++], reach);
    }
    return any;
  }

  void finish() {
    while (scanLevel()) {
      // Each level finds the next.
    }
  }

  int count() {
    return reached;
  }

  /** Returns the object that was reached at this place in the order. */
  int object(int position) {
    return order[position];
  }

  BitSet marked() {
    return marked;
  }
}
