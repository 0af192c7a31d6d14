package dev.appflow.reclaim.heap;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntConsumer;

/** A heap that fails on any use of a freed object, and reuses numbers as soon as it can. */
final class ToyHeap implements ObjectGraph {
  static final int NULL = -1;
  static final int SLOTS = 3;

  private record Cell(long sizeBytes, List<Integer> slots) {}

  final Set<Integer> roots = new TreeSet<>();
  final Set<Integer> read = new TreeSet<>();
  private final TreeMap<Integer, Cell> cells = new TreeMap<>();
  private int firstMaybeFree;

  int allocate(long sizeBytes) {
    while (cells.containsKey(firstMaybeFree)) {
      firstMaybeFree++;
    }
    cells.put(firstMaybeFree, new Cell(sizeBytes, Arrays.asList(NULL, NULL, NULL)));
    return firstMaybeFree;
  }

  /** Allocates objects that each refer to the next, the first being a root. */
  @CanIgnoreReturnValue
  List<Integer> chain(int length, long sizeBytes) {
    List<Integer> chain = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      chain.add(allocate(sizeBytes));
      if (i > 0) {
        store(chain.get(i - 1), 0, chain.get(i));
      }
    }
    roots.add(chain.get(0));
    return chain;
  }

  void store(int object, int slot, int referent) {
    cell(object).slots().set(slot, referent);
  }

  void sweep(Survivors survivors) {
    cells.keySet().removeIf(object -> !survivors.contains(object));
    firstMaybeFree = 0;
  }

  void keepOnly(Set<Integer> objects) {
    cells.keySet().retainAll(objects);
    firstMaybeFree = 0;
  }

  Set<Integer> objects() {
    return new TreeSet<>(cells.keySet());
  }

  List<Integer> referents(int object) {
    return cell(object).slots().stream().filter(referent -> referent != NULL).toList();
  }

  /** By relaxation, so that it shares no idea with the search under test. */
  Map<Integer, Integer> depths() {
    Map<Integer, Integer> depths = new TreeMap<>();
    roots.forEach(root -> depths.put(root, 0));
    for (Deque<Integer> changed = new ArrayDeque<>(roots); !changed.isEmpty(); ) {
      int object = changed.pop();
      int depth = requireNonNull(depths.get(object)) + 1;
      for (int referent : referents(object)) {
        if (depth < depths.getOrDefault(referent, Integer.MAX_VALUE)) {
          depths.put(referent, depth);
          changed.push(referent);
        }
      }
    }
    return depths;
  }

  @Override
  public int objectLimit() {
    return cells.isEmpty() ? 0 : cells.lastKey() + 1;
  }

  @Override
  public void forEachRoot(IntConsumer object) {
    roots.forEach(object::accept);
  }

  @Override
  public void forEachReference(int object, IntConsumer referent) {
    read.add(object);
    referents(object).forEach(referent::accept);
  }

  @Override
  public long sizeBytes(int object) {
    read.add(object);
    return cell(object).sizeBytes();
  }

  private Cell cell(int object) {
    return requireNonNull(cells.get(object), "the object has been freed");
  }
}
