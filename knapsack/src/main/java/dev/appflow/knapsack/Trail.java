package dev.appflow.knapsack;

import java.util.Arrays;

/**
 * How states came about, as chains of the options in which they depart from the base. States with a
 * common past share its links, and a link always comes after its parent.
 */
final class Trail {
  /** The empty chain: the base choice itself. */
  static final int ROOT = 0;

  private static final int INITIAL_CAPACITY = 256;

  private int[] parent = new int[INITIAL_CAPACITY];
  private int[] option = new int[INITIAL_CAPACITY];
  private int[] renumbered = {};
  private int size = ROOT + 1;

  int size() {
    return size;
  }

  int capacity() {
    return parent.length;
  }

  int parent(int link) {
    return parent[link];
  }

  int option(int link) {
    return option[link];
  }

  /** Returns a new link that adds an option to a chain. */
  int extend(int link, int newOption) {
    if (size == parent.length) {
      resize(2 * size);
    }
    parent[size] = link;
    option[size] = newOption;
    return size++;
  }

  /**
   * Drops the links that lead neither to a state nor to {@code keptLink}. Renumbers the states'
   * links, and returns the new number of {@code keptLink}.
   */
  int compact(States states, int keptLink) {
    if (renumbered.length < size) {
      renumbered = new int[parent.length];
    }
    // Until a link has its new number, the entry says whether it is needed.
    Arrays.fill(renumbered, 0, size, 0);
    renumbered[keptLink] = 1;
    for (int state = 0; state < states.size(); state++) {
      renumbered[states.link(state)] = 1;
    }
    for (int link = size - 1; link > ROOT; link--) {
      renumbered[parent[link]] |= renumbered[link];
    }
    int oldSize = size;
    clear();
    renumbered[ROOT] = ROOT;
    for (int link = ROOT + 1; link < oldSize; link++) {
      if (renumbered[link] != 0) {
        renumbered[link] = extend(renumbered[parent[link]], option[link]);
      }
    }
    for (int state = 0; state < states.size(); state++) {
      states.setLink(state, renumbered[states.link(state)]);
    }
    return renumbered[keptLink];
  }

  void clear() {
    size = ROOT + 1;
  }

  private void resize(int capacity) {
    parent = Arrays.copyOf(parent, capacity);
    option = Arrays.copyOf(option, capacity);
  }
}
