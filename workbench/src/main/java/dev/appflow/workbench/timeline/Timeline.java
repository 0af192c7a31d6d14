package dev.appflow.workbench.timeline;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;

import com.google.common.base.Suppliers;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Log;
import dev.appflow.workbench.history.SystemApps;
import dev.appflow.workbench.input.HeapLimit;
import dev.appflow.workbench.input.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** The launches and kills that captures of one device show. */
public final class Timeline {
  private static final HeapLimit LAUNCHES = HeapLimit.inSmallHeap(500_000, "launches");

  private static final Comparator<AppSummary> WORST_FIRST =
      comparingInt((AppSummary app) -> -app.launches().totals().slowCount())
          .thenComparingInt(app -> -app.launches().size())
          .thenComparingInt(app -> -app.kills().needless())
          .thenComparingInt(app -> -app.kills().kills())
          .thenComparing(comparing(app -> app.app().label()));

  private final Captures captures;
  private final Supplier<List<Kill>> kills;
  private final List<Launch> launches = new ArrayList<>();
  private final List<Launch> systemLaunches = new ArrayList<>();

  private Timeline(Captures captures) {
    this.captures = captures;
    Log log = captures.log();
    OptionalLong yearlessMs = log.knowsYear() ? OptionalLong.empty() : log.endMs();
    kills =
        Suppliers.memoize(
            () -> ExitKills.join(log.kills(), captures.activity().exits(), yearlessMs));
  }

  /**
   * Returns the timeline, which may be empty.
   *
   * @throws InputException if there are more launches than the heap allows
   */
  public static Timeline of(Captures captures) {
    Log log = captures.log();
    List<Launch> all = new ArrayList<>();
    log.forEachSwitch(
        change -> {
          LAUNCHES.check(all.size() + 1, captures.account().name());
          all.add(new Launch(change));
        });
    all.addAll(AmStartMatcher.unmatched(captures.amStarts().results(), all));

    Timeline timeline = new Timeline(captures);
    Map<String, Boolean> systemPackages = new HashMap<>();
    Map<String, Boolean> homeActivities = new HashMap<>();
    log.homePackages().forEach(home -> systemPackages.put(home, true));
    for (Launch launch : all) {
      boolean system =
          systemPackages.computeIfAbsent(launch.packageName(), SystemApps::isHomeOrSystemUi)
              || homeActivities.computeIfAbsent(launch.activity(), SystemApps::isHomeActivity);
      (system ? timeline.systemLaunches : timeline.launches).add(launch);
    }
    return timeline;
  }

  /** The launches of apps in the order they happened, and then those known only from am start. */
  public List<Launch> launches() {
    return Collections.unmodifiableList(launches);
  }

  /** The times that the launcher or system UI came to the front. */
  public List<Launch> systemLaunches() {
    return Collections.unmodifiableList(systemLaunches);
  }

  /** Those of the log and of exit-info, in the order they happened. */
  public List<Kill> kills() {
    return kills.get();
  }

  public Summary summarise() {
    KillSummary killed = new KillSummary(kills());
    Map<App, KillCount> killsByApp = killed.byApp();
    Map<App, List<Launch>> byApp = new LinkedHashMap<>();
    for (Launch launch : launches) {
      App app = new App(launch.user(), launch.packageName());
      byApp.computeIfAbsent(app, unused -> new ArrayList<>()).add(launch);
    }
    killsByApp.keySet().forEach(app -> byApp.putIfAbsent(app, List.of()));
    List<AppSummary> apps = new ArrayList<>();
    byApp.forEach(
        (app, own) -> {
          Long peak = captures.log().peakPssBytes().get(app.packageName());
          apps.add(
              new AppSummary(
                  app,
                  LaunchGroup.of(own),
                  killsByApp.getOrDefault(app, new KillCount()),
                  peak == null ? OptionalLong.empty() : OptionalLong.of(peak)));
        });
    apps.sort(WORST_FIRST);
    return new Summary(LaunchGroup.of(launches()), LaunchGroup.of(systemLaunches()), apps, killed);
  }

  /**
   * What the launches and kills add up to.
   *
   * @param system the launcher and system UI, which are in no other figure of launches
   * @param apps those launched or killed; the ones with the most slow launches come first
   */
  public record Summary(
      LaunchGroup launches, LaunchGroup system, List<AppSummary> apps, KillSummary kills) {}
}
