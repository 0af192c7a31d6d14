package dev.appflow.workbench.evict;

import java.util.BitSet;

/** At most a fixed number of different apps, oldest first. */
final class AppList {
  private final int[] apps;
  private final BitSet members = new BitSet();
  private int size;

  AppList(int capacity) {
    apps = new int[capacity];
  }

  boolean isFull() {
    return size == apps.length;
  }

  /** Returns the list's own array, all of which is in use once the list is full. */
  int[] array() {
    return apps;
  }

  /** Makes the app the newest, if it is there. Looks from that end, where most relaunches are. */
  boolean renew(int app) {
    if (!members.get(app)) {
      return false;
    }
    int position = size;
    int carried = app;
    do {
      int displaced = apps[--position];
      apps[position] = carried;
      carried = displaced;
    } while (carried != app);
    return true;
  }

  /** Returns whether the app was there. */
  boolean remove(int app) {
    boolean found = renew(app);
    if (found) {
      removeAt(size - 1);
    }
    return found;
  }

  int removeAt(int position) {
    int app = apps[position];
    size--;
    System.arraycopy(apps, position + 1, apps, position, size - position);
    members.clear(app);
    return app;
  }

  void add(int app) {
    apps[size++] = app;
    members.set(app);
  }
}
