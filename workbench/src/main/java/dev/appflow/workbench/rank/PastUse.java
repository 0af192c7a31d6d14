package dev.appflow.workbench.rank;

import static java.util.stream.Collectors.toSet;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppBackgrounded;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Resume;
import dev.appflow.workbench.dump.dumpsys.ListedProcess;
import dev.appflow.workbench.history.CapturedHistory;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the captures show of apps on screen, as the events that a device would have sent. */
public final class PastUse {
  public enum Source {
    /** Usagestats or a log. */
    HISTORY,

    /** One launch for each app, from when its process was last on top. */
    LAST_TOP_TIME,
    NONE
  }

  /** Leaves room before it for the oldest time on top that is read. */
  private static final long NOW_WITHOUT_CLOCK_MS = 1L << 44;

  private final Source source;
  private final List<Event> events = new ArrayList<>();
  private final Map<AppId, Long> lastUsedMs = new HashMap<>();
  private @Nullable AppId onScreen;
  private long nowMs;
  private int launches;
  private boolean knowsNow;

  private PastUse(Source source) {
    this.source = source;
  }

  static PastUse of(Captures captures, Owners owners) {
    CapturedHistory history = CapturedHistory.of(captures);
    return history.launches().isEmpty()
        ? fromTopTimes(captures.activity().processes(), owners)
        : fromHistory(captures, history);
  }

  private static PastUse fromHistory(Captures captures, CapturedHistory history) {
    List<Resume> launches = history.launches();
    PastUse use = new PastUse(Source.HISTORY);
    use.launches = launches.size();
    Set<AppId> apps = launches.stream().map(PastUse::appOf).collect(toSet());
    // The home screen is no launch, but it tells when the app before it was left.
    history.resumes().stream()
        .sorted(Comparator.comparingLong(Resume::timeMs))
        .forEach(r -> use.show(r.timeMs(), apps.contains(appOf(r)) ? appOf(r) : null));
    LocalDateTime capturedAt = captures.account().capturedAt();
    if (capturedAt != null) {
      use.knowsNow = true;
      use.nowMs = Math.max(use.nowMs, capturedAt.toInstant(ZoneOffset.UTC).toEpochMilli());
    }
    return use;
  }

  private static PastUse fromTopTimes(List<ListedProcess> processes, Owners owners) {
    List<ListedProcess> oldestFirst =
        processes.stream()
            .filter(process -> process.sinceTopMs().isPresent())
            .sorted(Comparator.comparingLong(process -> -process.sinceTopMs().getAsLong()))
            .toList();
    PastUse use = new PastUse(oldestFirst.isEmpty() ? Source.NONE : Source.LAST_TOP_TIME);
    for (ListedProcess process : oldestFirst) {
      long timeMs = NOW_WITHOUT_CLOCK_MS - process.sinceTopMs().getAsLong();
      use.show(timeMs, owners.of(process));
      use.show(timeMs, null);
    }
    use.nowMs = NOW_WITHOUT_CLOCK_MS;
    return use;
  }

  public Source source() {
    return source;
  }

  /** Those of a history. */
  public int launches() {
    return launches;
  }

  /** If not, the processes are taken to be captured as the history ends. */
  boolean knowsNow() {
    return knowsNow;
  }

  long nowMs() {
    return nowMs;
  }

  /** Returns 0 for an app that was never seen on screen. */
  long lastUsedMs(AppId app) {
    return lastUsedMs.getOrDefault(app, 0L);
  }

  /** Returns the events. The last app was left as the history ends, unless it is still in use. */
  List<Event> events(Predicate<AppId> isInUse) {
    if (onScreen == null || isInUse.test(onScreen)) {
      return events;
    }
    Event left = left(lastUsedMs(onScreen), onScreen);
    return Stream.concat(events.stream(), Stream.of(left)).toList();
  }

  /** Takes null for anything on screen that is no app. */
  private void show(long timeMs, @Nullable AppId app) {
    nowMs = Math.max(nowMs, timeMs);
    if (onScreen != null) {
      lastUsedMs.put(onScreen, nowMs);
      if (onScreen.equals(app)) {
        return;
      }
      events.add(left(nowMs, onScreen));
    }
    onScreen = app;
    if (app != null) {
      lastUsedMs.put(app, nowMs);
      // The ranker learns no time or size from a warm launch, and there is none to teach it.
      LaunchStarted.Builder launch =
          LaunchStarted.newBuilder().setApp(app).setKind(LaunchKind.LAUNCH_KIND_WARM);
      if (source == Source.HISTORY) {
        launch.setLocalTimeMs(nowMs);
      }
      events.add(at(nowMs).setLaunchStarted(launch).build());
      events.add(at(nowMs).setLaunchFinished(LaunchFinished.newBuilder().setApp(app)).build());
    }
  }

  private static Event left(long timeMs, AppId app) {
    return at(timeMs).setAppBackgrounded(AppBackgrounded.newBuilder().setApp(app)).build();
  }

  private static Event.Builder at(long timeMs) {
    return Event.newBuilder().setTimeMs(timeMs);
  }

  private static AppId appOf(Resume resume) {
    return AppIds.of(resume.user(), resume.packageName());
  }
}
