package dev.appflow.workbench.rank;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import dev.appflow.api.internal.OomScores;
import dev.appflow.kill.KillRanker;
import dev.appflow.kill.Victims;
import dev.appflow.kill.internal.StockOrder;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.KillOrder;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.RankedApp;
import dev.appflow.reclaim.MemoryMonitor;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.dumpsys.Meminfo;
import dev.appflow.workbench.dump.dumpsys.Tier;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * The kill order of a captured device, from the ranker that a device runs, beside stock's.
 *
 * @param ranked first victim first
 * @param spared those with nothing cached or in a tier that the engine never kills, most important
 *     first
 * @param stockOrder every app with a cached process, whether spared or not
 * @param stockIsEstimated whether the captures lack a cached process's score
 * @param assumptions what stood in for what the captures lack, one line each
 */
public record Ranking(
    List<RunningApp> ranked,
    List<RunningApp> spared,
    List<RunningApp> stockOrder,
    boolean stockIsEstimated,
    PastUse pastUse,
    KillOrder order,
    List<String> assumptions) {
  private static final Comparator<CapturedProcess> MOST_IMPORTANT_FIRST =
      Comparator.comparingInt(CapturedProcess::assumedScore);

  /**
   * Ranks the processes in the captures.
   *
   * @throws dev.appflow.workbench.input.InputException if they give no process's importance
   */
  public static Ranking of(Captures captures, Config config) {
    Owners owners = new Owners(captures.activity().processes());
    ProcessJoin join =
        new ProcessJoin(captures.activity().processes(), captures.meminfo().processes(), owners);
    List<CapturedProcess> processes = join.processes();
    if (processes.stream().allMatch(p -> p.tier() == Tier.UNKNOWN && p.tierName().isEmpty())) {
      throw captures.lacking(
          "no list of app processes by importance", Kind.PROCESSES, Kind.MEMINFO);
    }
    PastUse use = PastUse.of(captures, owners);
    ProcessSnapshot snapshot = snapshot(processes, use);
    Map<AppId, List<CapturedProcess>> byApp =
        processes.stream()
            .sorted(MOST_IMPORTANT_FIRST)
            .collect(groupingBy(CapturedProcess::app, LinkedHashMap::new, toList()));

    KillRanker ranker = new KillRanker(config);
    use.events(app -> RunningApp.isInUse(byApp.getOrDefault(app, List.of())))
        .forEach(ranker::observe);
    ranker.observe(Event.newBuilder().setTimeMs(use.nowMs()).setProcessSnapshot(snapshot).build());
    KillRanking ranking = ranker.rank(use.nowMs(), swapRamShare(captures.meminfo(), config));

    List<AppId> stock =
        StockOrder.lmkd(snapshot, OomScores.CACHED_MIN).stream()
            .filter(OomScores::isCached)
            .map(ProcessInfo::getApp)
            .distinct()
            .toList();
    Map<AppId, RunningApp> apps = describe(byApp, ranking, stock, config);
    List<AppId> ranked = Victims.permitted(ranking, 0).stream().map(RankedApp::getApp).toList();
    Set<AppId> rankedIds = Set.copyOf(ranked);
    return new Ranking(
        ranked.stream().map(apps::get).toList(),
        apps.values().stream().filter(app -> !rankedIds.contains(app.id())).toList(),
        stock.stream().map(apps::get).toList(),
        processes.stream().anyMatch(process -> process.isCached() && process.score().isEmpty()),
        use,
        config.getKill().getOrder(),
        Assumptions.of(captures, processes, join.disagreements(), use));
  }

  /** Least recently used first. Meminfo does not say, so there the history and then size do. */
  private static ProcessSnapshot snapshot(List<CapturedProcess> processes, PastUse use) {
    Comparator<CapturedProcess> oldestFirst =
        Comparator.<CapturedProcess>comparingInt(process -> -process.age())
            .thenComparingLong(process -> use.lastUsedMs(process.app()))
            .thenComparingLong(process -> -process.footprint().bytes());
    return ProcessSnapshot.newBuilder()
        .addAllProcesses(
            processes.stream().sorted(oldestFirst).map(CapturedProcess::toInfo).toList())
        .build();
  }

  private static double swapRamShare(Meminfo meminfo, Config config) {
    MemorySample.Builder sample =
        MemorySample.newBuilder().setSwapTotalBytes(Math.max(0, meminfo.swapUsedBytes().orElse(0)));
    meminfo.zramBytes().ifPresent(bytes -> sample.setZramBytes(Math.max(0, bytes)));
    return new MemoryMonitor(config).read(0, sample.build()).swapRamShare();
  }

  private static Map<AppId, RunningApp> describe(
      Map<AppId, List<CapturedProcess>> byApp,
      KillRanking ranking,
      List<AppId> stock,
      Config config) {
    Map<AppId, RankedApp> appraisals = Maps.uniqueIndex(ranking.getAppsList(), RankedApp::getApp);
    Set<AppId> permitted =
        Victims.permitted(ranking, config.getKill().getMinVictimBytes()).stream()
            .map(RankedApp::getApp)
            .collect(toSet());
    Map<AppId, OptionalInt> positions = new HashMap<>();
    stock.forEach(app -> positions.put(app, OptionalInt.of(positions.size() + 1)));
    Map<AppId, RunningApp> apps = new LinkedHashMap<>();
    byApp.forEach(
        (app, processes) ->
            apps.put(
                app,
                new RunningApp(
                    app,
                    processes,
                    Optional.ofNullable(appraisals.get(app)),
                    positions.getOrDefault(app, OptionalInt.empty()),
                    permitted.contains(app))));
    return apps;
  }
}
