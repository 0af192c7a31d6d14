package dev.appflow.benchmarks;

import dev.appflow.proto.Config;
import dev.appflow.workbench.cli.Main;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.replay.Replay;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Times a replay on one thread and on two: in a warm JVM, and as a whole command. */
final class ReplaySpeed {
  private static final int WARM_ROUNDS = 5;
  private static final int COLD_ROUNDS = 3;
  private static final List<PolicyName> POLICIES = List.of(PolicyName.STOCK, PolicyName.APPFLOW);
  private static final Instant FIRST_DAY = Instant.parse("2024-01-01T00:00:00Z");

  private final List<Script> users;
  private final Replay replay =
      new Replay(Devices.load("6gb"), Catalog.builtIn(1), Config.getDefaultInstance());

  ReplaySpeed(List<Script> users) {
    this.users = users;
  }

  void print() throws IOException, InterruptedException {
    System.out.printf(
        "%nreplay on one core or thread, against two (aim: at least 1.7).%n"
            + "%d users with %d launches in all, under %s.%n",
        users.size(), users.stream().mapToInt(user -> user.history().size()).sum(), POLICIES);
    warm().print();
    Path history = Files.createTempFile("appflow-speed", ".csv");
    try {
      Files.write(history, rows());
      Ratio cores = new Ratio("whole command, on one core", "s");
      Ratio threads = new Ratio("whole command, on one thread", "s");
      for (int round = 0; round < COLD_ROUNDS; round++) {
        double onTwo = commandSeconds(history, "0,1", 2);
        cores.add(commandSeconds(history, "0", 1), onTwo);
        // The JIT compiler has the second core to itself.
        threads.add(commandSeconds(history, "0,1", 1), onTwo);
      }
      cores.print();
      threads.print();
    } finally {
      Files.delete(history);
    }
  }

  private Ratio warm() {
    Map<PolicyName, Metrics> expected = replay.run(users, POLICIES, 1, () -> {});
    Ratio ratio = new Ratio("warm JVM, on one thread", "s");
    for (int round = 0; round < WARM_ROUNDS; round++) {
      ratio.add(seconds(1, expected), seconds(2, expected));
    }
    return ratio;
  }

  private double seconds(int threads, Map<PolicyName, Metrics> expected) {
    long startNs = System.nanoTime();
    if (!replay.run(users, POLICIES, threads, () -> {}).equals(expected)) {
      throw new IllegalStateException("a replay on " + threads + " threads gave other results");
    }
    return (System.nanoTime() - startNs) / 1e9;
  }

  private static double commandSeconds(Path history, String cores, int threads)
      throws IOException, InterruptedException {
    List<String> args = new ArrayList<>(List.of("replay", history.toString()));
    args.add("--threads=" + threads);
    POLICIES.forEach(policy -> args.add("--policy=" + policy));
    return ChildJvm.seconds(
        List.of("taskset", "-c", cores), "1g", Main.class, args.toArray(String[]::new));
  }

  private List<String> rows() {
    List<String> rows = new ArrayList<>(List.of("user,time,app"));
    for (int user = 0; user < users.size(); user++) {
      UserHistory history = users.get(user).history();
      for (int i = 0; i < history.size(); i++) {
        rows.add(user + "," + FIRST_DAY.plusMillis(history.timeMs(i)) + "," + history.app(i));
      }
    }
    return rows;
  }
}
