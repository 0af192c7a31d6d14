package dev.appflow.workbench.cli;

import dev.appflow.proto.Config;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.replay.Replay;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Recording;
import dev.appflow.workbench.sim.Script;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The further runs that a replay's report needs.
 *
 * @param baseline stock if it was run, and otherwise the first policy
 * @param candidate appflow if it was run, and otherwise the last; the baseline if it is alone
 * @param recordings of those two, by name
 * @param otherDraws their totals with the assumed app sizes drawn again; none for a long history
 * @param withoutKillAhead appflow's totals as a device runs it by default, if that differs
 */
record ReplayDetail(
    PolicyName baseline,
    PolicyName candidate,
    Map<String, List<Recording>> recordings,
    List<Map<PolicyName, Metrics>> otherDraws,
    @Nullable Metrics withoutKillAhead) {
  private static final int OTHER_DRAWS = 4;
  private static final int MAX_LAUNCHES_TO_REDRAW = 5000;

  static ReplayDetail of(
      Setting setting,
      Replay replay,
      List<Script> scripts,
      Map<PolicyName, Metrics> results,
      int threads,
      PrintWriter err) {
    List<PolicyName> pair = pairAmong(results);
    PolicyName candidate = pair.get(pair.size() - 1);
    long launches = scripts.stream().mapToLong(script -> script.history().size()).sum();
    boolean assumes =
        setting.workload().apps().stream().anyMatch(app -> setting.catalog().spec(app).assumed());
    int draws = assumes && pair.size() == 2 && launches <= MAX_LAUNCHES_TO_REDRAW ? OTHER_DRAWS : 0;
    boolean killsAhead =
        (candidate == PolicyName.APPFLOW || candidate == PolicyName.APPFLOW_GUIDED_SWAP)
            && replay.config().getKill().getEnabled()
            && replay.config().getKill().getAheadOfLaunch();

    long runs = pair.size() * (1L + draws) + (killsAhead ? 1 : 0);
    try (ProgressBar progress = ProgressBar.start(err, launches * runs)) {
      Map<String, List<Recording>> recordings = new LinkedHashMap<>();
      for (PolicyName policy : pair) {
        recordings.put(policy.toString(), replay.record(scripts, policy, threads, progress::step));
      }
      List<Map<PolicyName, Metrics>> otherDraws = new ArrayList<>();
      for (int i = 1; i <= draws; i++) {
        otherDraws.add(
            new Replay(
                    replay.device(), replay.catalog().withSeed(setting.seed() + i), replay.config())
                .run(scripts, pair, threads, progress::step));
      }
      Metrics withoutKillAhead =
          killsAhead
              ? withoutKillAhead(replay)
                  .run(scripts, List.of(candidate), threads, progress::step)
                  .get(candidate)
              : null;
      return new ReplayDetail(pair.get(0), candidate, recordings, otherDraws, withoutKillAhead);
    }
  }

  private static List<PolicyName> pairAmong(Map<PolicyName, Metrics> results) {
    List<PolicyName> ordered = new ArrayList<>(results.keySet());
    if (ordered.remove(PolicyName.STOCK)) {
      ordered.add(0, PolicyName.STOCK);
    }
    if (ordered.remove(PolicyName.APPFLOW)) {
      ordered.add(PolicyName.APPFLOW);
    }
    return ordered.size() == 1 ? ordered : List.of(ordered.get(0), ordered.get(ordered.size() - 1));
  }

  private static Replay withoutKillAhead(Replay replay) {
    Config.Builder config = replay.config().toBuilder();
    config.getKillBuilder().setAheadOfLaunch(false);
    return new Replay(replay.device(), replay.catalog(), config.build());
  }
}
