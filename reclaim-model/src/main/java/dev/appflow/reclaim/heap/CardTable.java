package dev.appflow.reclaim.heap;

import com.google.common.primitives.ImmutableIntArray;
import java.util.BitSet;

/**
 * Which stretches of the foreground regions have been written. An object is on its first byte's.
 */
final class CardTable {
  private final Grouping grouping;
  private final int shift;
  private final BitSet dirty = new BitSet();

  /** For each card, and one past the last, where its objects start in the order of offsets. */
  private final int[] starts;

  private final int cardsWithObjects;

  CardTable(Grouping grouping) {
    this.grouping = grouping;
    shift = grouping.settings().cardShift();
    starts = new int[Math.toIntExact(grouping.spaceBytes() >> shift) + 1];
    for (int i = 0; i < grouping.byOffset().length(); i++) {
      starts[cardOf(grouping.byOffset().get(i)) + 1]++;
    }
    int occupied = 0;
    for (int card = 1; card < starts.length; card++) {
      occupied += starts[card] > 0 ? 1 : 0;
      starts[card] += starts[card - 1];
    }
    cardsWithObjects = occupied;
  }

  void markDirty(int object) {
    dirty.set(cardOf(object));
  }

  void clean(int card) {
    dirty.clear(card);
  }

  void cleanAll() {
    dirty.clear();
  }

  /** Returns the first dirty card from this one on, or -1. */
  int nextDirty(int card) {
    return dirty.nextSetBit(card);
  }

  boolean isDirtierThan(int percent) {
    return 100L * dirty.cardinality() > (long) percent * cardsWithObjects;
  }

  /** Includes those that have since been freed. */
  ImmutableIntArray objectsOn(int card) {
    return grouping.byOffset().subArray(starts[card], starts[card + 1]);
  }

  private int cardOf(int object) {
    return (int) (grouping.offsetBytes(object) >> shift);
  }
}
