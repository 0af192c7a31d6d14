package dev.appflow.knapsack;

import java.util.Arrays;

/** Undominated states of the search, by strictly rising weight and gain. */
final class States {
  /** In place of an option: the state keeps the base option of the group being opened. */
  static final int BASE = -1;

  private static final int INITIAL_CAPACITY = 64;

  private long[] weight = new long[INITIAL_CAPACITY];
  private long[] gain = new long[INITIAL_CAPACITY];
  private int[] link = new int[INITIAL_CAPACITY];
  private int[] option = new int[INITIAL_CAPACITY];
  private int size;

  int size() {
    return size;
  }

  int capacity() {
    return weight.length;
  }

  long weight(int state) {
    return weight[state];
  }

  long gain(int state) {
    return gain[state];
  }

  /** The end of the state's chain in the {@link Trail}. */
  int link(int state) {
    return link[state];
  }

  void setLink(int state, int newLink) {
    link[state] = newLink;
  }

  /** The state's option in the group being opened, which the trail does not have yet. */
  int option(int state) {
    return option[state];
  }

  void add(long newWeight, long newGain, int newLink, int newOption) {
    if (size == weight.length) {
      resize(2 * size);
    }
    weight[size] = newWeight;
    gain[size] = newGain;
    link[size] = newLink;
    option[size] = newOption;
    size++;
  }

  void clear() {
    size = 0;
  }

  private void resize(int capacity) {
    weight = Arrays.copyOf(weight, capacity);
    gain = Arrays.copyOf(gain, capacity);
    link = Arrays.copyOf(link, capacity);
    option = Arrays.copyOf(option, capacity);
  }
}
