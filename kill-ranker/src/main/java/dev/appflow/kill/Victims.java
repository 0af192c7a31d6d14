package dev.appflow.kill;

import dev.appflow.proto.KillRanking;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.RankedApp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Chooses from a ranking the apps to kill. Thread-safe. */
public final class Victims {
  private Victims() {}

  /** Returns the wait that killing the app is expected to cost the user. */
  public static double expectedCostMs(RankedApp app) {
    return app.getReturnProbability() * app.getColdPenaltyMs();
  }

  /**
   * Returns the apps that may be killed to free memory, in rank order: those that are idle or only
   * recently used, and would free at least {@code minVictimBytes}.
   */
  public static List<RankedApp> permitted(KillRanking ranking, long minVictimBytes) {
    return ranking.getAppsList().stream()
        .filter(app -> app.getTier().getNumber() <= KillTier.KILL_TIER_RECENTLY_USED_VALUE)
        .filter(app -> app.getFreedNowBytes() >= minVictimBytes)
        .toList();
  }

  /**
   * Returns the fewest apps that together free {@code demandBytes} at once, in rank order; none if
   * even all of them would not.
   *
   * <p>A later tier is drawn on only if the earlier ones fall short. Among sets of the least size,
   * it takes the one that reaches least far down the ranking.
   *
   * @param candidates in rank order, as from {@link #permitted}
   */
  public static List<RankedApp> fewest(List<RankedApp> candidates, long demandBytes) {
    List<RankedApp> pool = tiersThatCover(candidates, demandBytes);
    int count = 0;
    while (count < pool.size() && largestBytes(pool, count) < demandBytes) {
      count++;
    }
    // Fix the worst-ranked victim first, as high in the ranking as it can be, then the rest.
    List<RankedApp> victims = new ArrayList<>();
    long leftBytes = demandBytes;
    for (; count > 0; count--) {
      int reach = count;
      while (largestBytes(pool.subList(0, reach), count) < leftBytes) {
        reach++;
      }
      RankedApp victim = pool.get(reach - 1);
      victims.add(0, victim);
      leftBytes -= victim.getFreedNowBytes();
      pool = pool.subList(0, reach - 1);
    }
    return List.copyOf(victims);
  }

  private static List<RankedApp> tiersThatCover(List<RankedApp> candidates, long demandBytes) {
    long bytes = 0;
    for (int i = 0; i < candidates.size(); i++) {
      bytes += candidates.get(i).getFreedNowBytes();
      boolean tierEnds =
          i + 1 == candidates.size()
              || candidates.get(i + 1).getTier() != candidates.get(i).getTier();
      if (tierEnds && bytes >= demandBytes) {
        return candidates.subList(0, i + 1);
      }
    }
    return List.of();
  }

  private static long largestBytes(List<RankedApp> apps, int count) {
    long[] sizes = apps.stream().mapToLong(RankedApp::getFreedNowBytes).sorted().toArray();
    return Arrays.stream(sizes, sizes.length - count, sizes.length).sum();
  }
}
