package dev.appflow.kill.forecast;

import dev.appflow.proto.FollowerState;
import java.util.ArrayList;
import java.util.List;

/** The apps most often launched right after one app, with fading counts. */
final class Followers {
  private static final int CAPACITY = 24;
  private static final float FADE = 1 - 1 / 300f;

  /** Oldest entry first. */
  private final List<AppUsage> apps = new ArrayList<>(0);

  private final float[] counts = new float[CAPACITY];

  void add(AppUsage next) {
    for (int i = 0; i < apps.size(); i++) {
      counts[i] *= FADE;
    }
    add(next, 1);
  }

  /** If there is no room for a new app, the rarest makes way. */
  void add(AppUsage app, float count) {
    if (!apps.contains(app)) {
      if (apps.size() == CAPACITY) {
        remove(rarest());
      }
      apps.add(app);
    }
    counts[apps.indexOf(app)] += count;
  }

  void forget(AppUsage app) {
    int index = apps.indexOf(app);
    if (index >= 0) {
      remove(index);
    }
  }

  double count(AppUsage app) {
    int index = apps.indexOf(app);
    return index < 0 ? 0 : counts[index];
  }

  double total() {
    double total = 0;
    for (int i = 0; i < apps.size(); i++) {
      total += counts[i];
    }
    return total;
  }

  List<FollowerState> toState() {
    List<FollowerState> state = new ArrayList<>();
    for (int i = 0; i < apps.size(); i++) {
      state.add(
          FollowerState.newBuilder()
              .setAppIndex(apps.get(i).distinctAge)
              .setCount(counts[i])
              .build());
    }
    return state;
  }

  private int rarest() {
    int rarest = 0;
    for (int i = 1; i < apps.size(); i++) {
      rarest = counts[i] < counts[rarest] ? i : rarest;
    }
    return rarest;
  }

  private void remove(int index) {
    apps.remove(index);
    System.arraycopy(counts, index + 1, counts, index, apps.size() - index);
    counts[apps.size()] = 0;
  }
}
