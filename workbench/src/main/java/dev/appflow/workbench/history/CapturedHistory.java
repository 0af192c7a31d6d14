package dev.appflow.workbench.history;

import static java.util.Comparator.comparingLong;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.Resume;
import dev.appflow.workbench.dump.ScreenUse;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.model.UserApps;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The app launches among the activities that a capture shows coming to the front. */
public final class CapturedHistory {
  private final ScreenUse screen;
  private final Set<String> homePackages;
  private final NavigableSet<Long> bootTimesMs;
  private final AppFilter apps;
  private final ReadLog log = new ReadLog();
  private final List<Resume> launches = new ArrayList<>();

  private CapturedHistory(Captures captures, ScreenUse screen, ReadOptions options) {
    this.screen = screen;
    homePackages = captures.log().homePackages();
    bootTimesMs = new TreeSet<>(screen.bootTimesMs());
    apps = new AppFilter(options);
    screen.resumes().stream().sorted(comparingLong(Resume::timeMs)).forEach(this::take);
  }

  public static CapturedHistory of(Captures captures) {
    return best(captures, ReadOptions.DETECT);
  }

  /** In time order, without the launcher, system UI or repeats. */
  public List<Resume> launches() {
    return List.copyOf(launches);
  }

  /** Everything that came to the front, in the capture that the launches are from. */
  public List<Resume> resumes() {
    return screen.resumes();
  }

  /**
   * Returns one history, whatever Android users there are: they share the device's memory.
   *
   * @throws dev.appflow.workbench.input.InputException if there is no launch
   */
  static History read(Captures captures, ReadOptions options) {
    CapturedHistory captured = best(captures, options);
    if (captured.launches.isEmpty()) {
      String besides =
          captured.screen.resumes().isEmpty() ? "" : " but of home, system UI or ignored apps";
      throw captures.lacking("no launches" + besides, Kind.USAGESTATS, Kind.LOGCAT);
    }
    return captured.toHistory();
  }

  /** Usagestats misses no launch of the last day; a log may be longer, or all that there is. */
  private static CapturedHistory best(Captures captures, ReadOptions options) {
    CapturedHistory usage = new CapturedHistory(captures, captures.usage().screenUse(), options);
    CapturedHistory logged = new CapturedHistory(captures, captures.log().screenUse(), options);
    boolean longerAndTimed =
        logged.launches.size() > usage.launches.size() && captures.log().endMs().isPresent();
    boolean fromLog =
        usage.launches.isEmpty() ? !logged.screen.resumes().isEmpty() : longerAndTimed;
    CapturedHistory best = fromLog ? logged : usage;
    if (!usage.launches.isEmpty() && !logged.launches.isEmpty()) {
      best.log.note(
          "the launches are taken from "
              + (fromLog ? "logcat, which has more than usagestats" : "usagestats, not logcat"));
    }
    return best;
  }

  private void take(Resume resume) {
    boolean home =
        homePackages.contains(resume.packageName()) || SystemApps.isHomeActivity(resume.activity());
    SkipReason reason = apps.judge(resume.packageName()).skipReason();
    if (reason == null && home && !apps.isKept(resume.packageName())) {
      reason = AppFilter.SYSTEM;
    }
    if (reason == null && repeats(resume)) {
      reason = UserRows.REPEAT;
    }
    if (reason == null) {
      launches.add(resume);
    } else {
      boolean standIn = SystemApps.isHomeActivity(resume.activity());
      log.skip(reason, 0, standIn ? resume.activity() : resume.packageName());
    }
  }

  private boolean repeats(Resume resume) {
    @Nullable Resume last = launches.isEmpty() ? null : launches.get(launches.size() - 1);
    return last != null
        && last.user() == resume.user()
        && last.packageName().equals(resume.packageName())
        && Objects.equals(bootTimesMs.floor(last.timeMs()), bootTimesMs.floor(resume.timeMs()));
  }

  private History toHistory() {
    Set<Integer> users = new TreeSet<>();
    launches.forEach(launch -> users.add(launch.user()));
    UserHistory.Builder history =
        UserHistory.builder(String.join("+", users.stream().map(String::valueOf).toList()));
    for (Resume launch : launches) {
      history.add(
          launch.timeMs(),
          users.size() == 1
              ? launch.packageName()
              : UserApps.of(launch.user(), launch.packageName()));
    }
    bootTimesMs.forEach(history::addBoot);
    if (users.size() > 1) {
      log.note("users " + users + " share the device's memory, so they are played as one history");
    }
    apps.noteUnmatchedFlags(log);
    return new History(
        List.of(history.build()), screen.resumes().size(), log.skipped(), log.notes());
  }
}
