package dev.appflow.workbench.heap;

import java.util.Arrays;

/**
 * Numbers objects in the order of their addresses, and finds one by its address in constant time.
 */
final class Addresses {
  static final int ABSENT = -1;

  private final long[] sorted;

  /** Open addressing: a map of boxes would take ten times the memory. */
  private final int[] slots;

  private final int shift;

  /** Takes over the array. An address that is given twice is one object. */
  Addresses(long[] addresses) {
    // Dumps list objects in a few long runs, which this sort merges.
    Arrays.sort(addresses);
    int count = 0;
    for (long address : addresses) {
      if (count == 0 || addresses[count - 1] != address) {
        addresses[count++] = address;
      }
    }
    sorted = count == addresses.length ? addresses : Arrays.copyOf(addresses, count);
    slots = new int[Integer.highestOneBit(count + count / 2 + 1) * 2];
    shift = Long.numberOfLeadingZeros(slots.length - 1L);
    Arrays.fill(slots, ABSENT);
    for (int object = 0; object < count; object++) {
      slots[slotOf(sorted[object])] = object;
    }
  }

  int count() {
    return sorted.length;
  }

  long of(int object) {
    return sorted[object];
  }

  /** Returns the object at an address, or {@link #ABSENT}. */
  int objectAt(long address) {
    return slots[slotOf(address)];
  }

  /** The distance to the next object, which no object's size can pass. */
  long roomBytes(int object) {
    long room = object + 1 < sorted.length ? sorted[object + 1] - sorted[object] : -1;
    return room > 0 ? room : Long.MAX_VALUE;
  }

  private int slotOf(long address) {
    int slot = (int) ((address * 0x9e37_79b9_7f4a_7c15L) >>> shift);
    while (slots[slot] != ABSENT && sorted[slots[slot]] != address) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
