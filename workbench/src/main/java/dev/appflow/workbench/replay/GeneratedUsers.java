package dev.appflow.workbench.replay;

import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.sim.Script;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Invents everyday use: favourite apps by Zipf's law, frequent returns to one of the last few, and
 * log-normal pauses through a waking day. All of its constants are assumed.
 */
public final class GeneratedUsers {
  private static final int USERS = 4;
  private static final int APPS = 60;
  private static final int DAYS = 14;
  private static final long DAY_MS = 86_400_000;
  private static final long WAKING_MS = 16 * 3_600_000;
  private static final double MEDIAN_PAUSE_MS = 120_000;
  private static final double PAUSE_SIGMA = 1.8;
  private static final double RETURN_CHANCE = 0.4;
  private static final int RETURN_DEPTH = 4;

  private GeneratedUsers() {}

  static List<Script> of(long seed, List<String> smallApps, List<String> largeApps) {
    Random random = new Random(seed);
    List<Script> scripts = new ArrayList<>();
    for (int user = 1; user <= USERS; user++) {
      List<String> apps = new ArrayList<>(smallApps);
      apps.addAll(largeApps);
      while (apps.size() < APPS) {
        apps.add("generated-app-" + apps.size());
      }
      Collections.shuffle(apps, random);
      scripts.add(Script.of(history("generated-" + user, apps, random)));
    }
    return scripts;
  }

  /** Returns the endless launches of one user of these apps, at least five, without times. */
  public static Stream<String> switches(long seed, List<String> apps) {
    Random random = new Random(seed);
    List<String> byPopularity = new ArrayList<>(apps);
    Collections.shuffle(byPopularity, random);
    List<String> byRecency = new ArrayList<>(byPopularity);
    return Stream.generate(() -> open(byPopularity, byRecency, random));
  }

  private static UserHistory history(String user, List<String> byPopularity, Random random) {
    UserHistory.Builder history = UserHistory.builder(user);
    List<String> byRecency = new ArrayList<>(byPopularity);
    for (long dayMs = 0; dayMs < DAYS * DAY_MS; dayMs += DAY_MS) {
      for (long ms = 0; ms < WAKING_MS; ms += pauseMs(random)) {
        history.add(dayMs + ms, open(byPopularity, byRecency, random));
      }
    }
    return history.build();
  }

  private static String open(List<String> byPopularity, List<String> byRecency, Random random) {
    String app = nextApp(byPopularity, byRecency, random);
    byRecency.remove(app);
    byRecency.add(0, app);
    return app;
  }

  private static String nextApp(List<String> byPopularity, List<String> byRecency, Random random) {
    if (random.nextDouble() < RETURN_CHANCE) {
      return byRecency.get(1 + random.nextInt(RETURN_DEPTH));
    }
    String app;
    do {
      // Log-uniform ranks fall off as 1 / rank.
      app =
          byPopularity.get((int) StrictMath.pow(byPopularity.size() + 1, random.nextDouble()) - 1);
    } while (app.equals(byRecency.get(0)));
    return app;
  }

  private static long pauseMs(Random random) {
    return 1000 + (long) (MEDIAN_PAUSE_MS * StrictMath.exp(PAUSE_SIGMA * random.nextGaussian()));
  }
}
