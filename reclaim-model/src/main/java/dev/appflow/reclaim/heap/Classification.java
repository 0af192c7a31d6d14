package dev.appflow.reclaim.heap;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The reachable objects of a heap, each with its distance from the roots and its {@link Category}.
 * It takes one full trace, in time linear in the objects and references. Immutable.
 */
public final class Classification {
  private static final int UNREACHABLE = -1;
  private static final Category[] CATEGORIES = Category.values();

  private final Trace trace;
  private final int[] depths;
  private final byte[] categories;

  @SuppressWarnings("EnumOrdinal") // A byte an object; the positions never leave this class.
  private Classification(ObjectGraph graph, ObjectUse use, HeapSettings settings) {
    depths = new int[graph.objectLimit()];
    categories = new byte[depths.length];
    Arrays.fill(depths, UNREACHABLE);
    trace = new Trace(graph, object -> true);
    int position = 0;
    int depth = 0;
    do {
      for (; position < trace.count(); position++) {
        int object = trace.object(position);
        depths[object] = depth;
        categories[object] = (byte) categorise(object, depth, use, settings).ordinal();
      }
      depth++;
    } while (trace.scanLevel());
  }

  /** Traces the graph from its roots. Neither the graph nor the use is kept. */
  public static Classification of(ObjectGraph graph, ObjectUse use, HeapSettings settings) {
    return new Classification(graph, use, settings);
  }

  /** Returns the reachable objects, nearest the roots first. */
  public IntStream objects() {
    return IntStream.range(0, trace.count()).map(trace::object);
  }

  /** Returns whether a root led to the object. False for one made since the trace. */
  public boolean isReachable(int object) {
    return object < depths.length && depths[object] != UNREACHABLE;
  }

  /** Returns the fewest references from a root to a reachable object: 0 for a root itself. */
  public int depth(int object) {
    checkArgument(isReachable(object), "object %s is unreachable", object);
    return depths[object];
  }

  /** Takes a reachable object. */
  public Category category(int object) {
    checkArgument(isReachable(object), "object %s is unreachable", object);
    return CATEGORIES[categories[object]];
  }

  private static Category categorise(int object, int depth, ObjectUse use, HeapSettings settings) {
    if (depth <= settings.nearRootDepth()) {
      return Category.NEAR_ROOT;
    } else if (use.isYoung().test(object)) {
      return Category.YOUNG;
    }
    return use.isInUse().test(object) ? Category.WORKING_SET : Category.COLD;
  }
}
