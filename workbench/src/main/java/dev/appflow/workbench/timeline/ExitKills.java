package dev.appflow.workbench.timeline;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import dev.appflow.workbench.dump.dumpsys.Exit;
import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Kill.Killer;
import dev.appflow.workbench.dump.logcat.Restart;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.RandomAccess;

/** A log's kills, and among them those that only {@code dumpsys activity exit-info} remembers. */
final class ExitKills extends AbstractList<Kill> implements RandomAccess {
  /**
   * The reasons for which the system kills: low memory, a permission change, excessive use of
   * resources, the user's request, a stopped user, a dependency's death, other, the freezer, and a
   * package's change or update. The rest are crashes, signals and exits.
   */
  private static final ImmutableSet<Integer> KILL_REASONS =
      ImmutableSet.of(3, 8, 9, 10, 11, 12, 13, 14, 15, 16);

  private static final double YEAR_MS = 365.25 * 86_400_000;

  private final List<Kill> logged;
  private final List<Kill> added;

  /** Where each added kill is in this list. */
  private final int[] indexes;

  private ExitKills(List<Kill> logged, List<Kill> added) {
    this.logged = logged;
    this.added = added;
    indexes = new int[added.size()];
    for (int i = 0, before = 0; i < indexes.length; i++) {
      long timeMs = added.get(i).timeMs().orElseThrow();
      while (before < logged.size() && logged.get(before).timeMs().orElse(0) <= timeMs) {
        before++;
      }
      indexes[i] = before + i;
    }
  }

  /**
   * Takes both in time order.
   *
   * @param yearlessMs a time of the log, if its year is only a convention
   */
  static List<Kill> join(List<Kill> logged, List<Exit> exits, OptionalLong yearlessMs) {
    ListMultimap<Integer, Exit> byPid = LinkedListMultimap.create();
    exits.stream().filter(ExitKills::isKill).forEach(exit -> byPid.put(exit.pid(), exit));
    for (int i = 0; i < logged.size() && !byPid.isEmpty(); i++) {
      Kill kill = logged.get(i);
      byPid.get(kill.pid()).removeIf(exit -> exit.process().endsWith(kill.process()));
    }
    if (byPid.isEmpty()) {
      return logged;
    }
    long lastMs = exits.get(exits.size() - 1).timeMs();
    long years = Math.round((yearlessMs.orElse(lastMs) - lastMs) / YEAR_MS);
    return new ExitKills(logged, toKills(List.copyOf(byPid.values()), years));
  }

  @Override
  public int size() {
    return logged.size() + added.size();
  }

  @Override
  public Kill get(int index) {
    int found = Arrays.binarySearch(indexes, index);
    return found >= 0 ? added.get(found) : logged.get(index + found + 1);
  }

  private static boolean isKill(Exit exit) {
    return KILL_REASONS.contains(exit.reasonCode());
  }

  /** The records show no starts, but a later end shows that the process came back. */
  private static List<Kill> toKills(List<Exit> exits, long years) {
    List<Kill> kills = new ArrayList<>();
    Map<App, Long> nextEndsMs = new HashMap<>();
    for (int i = exits.size() - 1; i >= 0; i--) {
      Exit exit = exits.get(i);
      Long nextMs = nextEndsMs.put(new App(exit.user(), exit.process()), exit.timeMs());
      ZonedDateTime time = Instant.ofEpochMilli(exit.timeMs()).atZone(ZoneOffset.UTC);
      kills.add(
          new Kill(
              OptionalLong.of(time.plusYears(years).toInstant().toEpochMilli()),
              exit.isLowMemory() ? Killer.LMKD : Killer.ACTIVITY_MANAGER,
              exit.user(),
              exit.pid(),
              exit.process(),
              exit.packageName(),
              OptionalInt.empty(),
              reasonOf(exit),
              // The record's RSS is an earlier sample, not what the kill freed.
              OptionalLong.empty(),
              OptionalLong.empty(),
              exit.pssBytes(),
              Optional.ofNullable(nextMs)
                  .map(ms -> new Restart(ms - exit.timeMs(), Restart.Cause.UNSEEN))));
    }
    Collections.reverse(kills);
    return kills;
  }

  private static String reasonOf(Exit exit) {
    if (!exit.description().isEmpty()) {
      return exit.description();
    }
    String name = exit.subreason().isEmpty() ? exit.reason() : exit.subreason();
    return name.replace('_', ' ').toLowerCase(Locale.ROOT);
  }
}
