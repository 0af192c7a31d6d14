package dev.appflow.workbench.history;

import static com.google.common.base.Preconditions.checkPositionIndexes;

import com.google.common.primitives.ImmutableLongArray;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One user's launches in time order, ties in the order they happened. Immutable. */
public final class UserHistory {
  private final String user;
  private final long[] timesMs;
  private final String[] apps;
  private final BitSet firstAfterBoot;

  private UserHistory(String user, long[] timesMs, String[] apps, BitSet firstAfterBoot) {
    this.firstAfterBoot = firstAfterBoot;
    this.user = user;
    this.timesMs = timesMs;
    this.apps = apps;
  }

  public static Builder builder(String user) {
    return new Builder(user);
  }

  public String user() {
    return user;
  }

  public int size() {
    return apps.length;
  }

  /** Milliseconds since 1970. A time written without a zone is taken as UTC. */
  public long timeMs(int i) {
    return timesMs[i];
  }

  public String app(int i) {
    return apps[i];
  }

  /** Whether the device restarted between the launch before and this one. */
  public boolean rebootsBefore(int i) {
    return firstAfterBoot.get(i);
  }

  /** Returns the launches from one index up to, and without, another. */
  public UserHistory slice(int from, int to) {
    checkPositionIndexes(from, to, size());
    return new UserHistory(
        user,
        Arrays.copyOfRange(timesMs, from, to),
        Arrays.copyOfRange(apps, from, to),
        firstAfterBoot.get(from, to));
  }

  @Override
  public String toString() {
    return user + " (" + size() + " launches)";
  }

  /** Takes launches in any order and keeps them all, repeats too. */
  public static final class Builder {
    private final String user;
    private final ImmutableLongArray.Builder timesMs = ImmutableLongArray.builder();
    private final List<String> apps = new ArrayList<>();
    private final List<Long> bootTimesMs = new ArrayList<>();
    private final Map<String, String> names = new HashMap<>();

    private Builder(String user) {
      this.user = user;
    }

    @CanIgnoreReturnValue
    public Builder add(long timeMs, String app) {
      timesMs.add(timeMs);
      apps.add(names.computeIfAbsent(app, name -> name));
      return this;
    }

    @CanIgnoreReturnValue
    public Builder addBoot(long timeMs) {
      bootTimesMs.add(timeMs);
      return this;
    }

    /** Sorts by time; launches at the same time stay in the order they were added. */
    public UserHistory build() {
      ImmutableLongArray added = timesMs.build();
      long[] sorted = added.toArray();
      Arrays.sort(sorted);
      // Each app takes the next free place among those of its time: stable, and nothing is boxed.
      String[] placed = new String[sorted.length];
      int[] taken = new int[sorted.length];
      for (int i = 0; i < sorted.length; i++) {
        int first = firstIndexOf(sorted, added.get(i));
        placed[first + taken[first]++] = apps.get(i);
      }
      BitSet firstAfterBoot = new BitSet();
      bootTimesMs.stream()
          .mapToInt(timeMs -> firstIndexOf(sorted, timeMs))
          .filter(i -> i > 0 && i < sorted.length)
          .forEach(firstAfterBoot::set);
      return new UserHistory(user, sorted, placed, firstAfterBoot);
    }

    private static int firstIndexOf(long[] sorted, long value) {
      int low = 0;
      int high = sorted.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (sorted[middle] < value) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }
  }
}
