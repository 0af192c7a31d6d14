package dev.appflow.workbench.tune;

import dev.appflow.workbench.sim.Script;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A history, cut in two by time for each user.
 *
 * @param searched scripts that end before the cut, and so cannot tell what follows it
 * @param heldOut the whole scripts, measured from the cut on
 */
public record Split(List<Script> searched, List<Script> heldOut) {
  /** Each part needs this many launches: a few for each block of a {@link Difference}. */
  public static final int MIN_LAUNCHES = 30;

  /** A shorter run would show little but a device that is filling up and an engine that is new. */
  private static final int SHORTEST_RUN = 400;

  /** Searches the launches nearest to the cut, if there are more than {@code maxSearched}. */
  public static Split of(List<Script> scripts, int heldOutPercent, int maxSearched, long seed) {
    List<Script> users = new ArrayList<>(scripts);
    users.removeIf(script -> cut(script, heldOutPercent) == 0);
    Collections.shuffle(users, new Random(seed));
    users = new ArrayList<>(fewEnough(users, heldOutPercent, maxSearched));
    // Shortest first, so that what they cannot use of their share goes to the others.
    users.sort(Comparator.comparingInt(script -> cut(script, heldOutPercent)));
    List<Script> searched = new ArrayList<>();
    int left = maxSearched;
    for (Script user : users) {
      int cut = cut(user, heldOutPercent);
      int share = Math.min(cut, left / (users.size() - searched.size()));
      searched.add(slice(user, cut - share, cut));
      left -= share;
    }
    return new Split(
        searched, scripts.stream().map(s -> s.afterWarmUp(cut(s, heldOutPercent))).toList());
  }

  public long searchedLaunches() {
    return measured(searched);
  }

  public long heldOutLaunches() {
    return measured(heldOut);
  }

  /** Returns the launches of the whole history. */
  public long launches() {
    return heldOut.stream().mapToLong(script -> script.history().size()).sum();
  }

  private static List<Script> fewEnough(List<Script> users, int heldOutPercent, int maxSearched) {
    int needed = 0;
    for (int i = 0; i < users.size(); i++) {
      needed += Math.min(SHORTEST_RUN, cut(users.get(i), heldOutPercent));
      if (needed > maxSearched) {
        return users.subList(0, Math.max(1, i));
      }
    }
    return users;
  }

  private static int cut(Script script, int heldOutPercent) {
    return (int) (script.history().size() * (100L - heldOutPercent) / 100);
  }

  private static Script slice(Script script, int from, int to) {
    return new Script(
        script.history().slice(from, to),
        i -> script.rebootsBefore().test(from + i),
        i -> script.measured().test(from + i));
  }

  private static long measured(List<Script> scripts) {
    return scripts.stream()
        .mapToLong(s -> IntStream.range(0, s.history().size()).filter(s.measured()).count())
        .sum();
  }
}
