package dev.appflow.workbench.dump.logcat;

import com.google.common.base.Suppliers;
import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.Resume;
import dev.appflow.workbench.dump.ScreenUse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What logcat and the kernel's log show. Times are the device's wall clock, read as if UTC. */
public final class Log implements Findings {
  /** A time below a year counts from the boot, or is from a clock that was never set. */
  public static final long MAX_UPTIME_MS = 365 * Years.DAY_MS;

  /** A process's memory, as ActivityManager sampled it. */
  public record PssSample(long timeMs, String process, long bytes) {}

  private static final long UNTIMED_GAP_MS = 60_000;

  private final long lines;
  private final boolean knowsYear;
  private final Chronicle chronicle;
  private final List<MemorySample> memory;
  private final Map<String, Long> peakPssBytes;
  private final Set<String> homePackages;
  private final Supplier<List<Kill>> kills;
  private final Supplier<ScreenUse> screenUse = Suppliers.memoize(this::findScreenUse);

  Log(
      long lines,
      boolean knowsYear,
      Chronicle chronicle,
      List<MemorySample> memory,
      Map<String, Long> peakPssBytes,
      Set<String> homePackages) {
    this.lines = lines;
    this.knowsYear = knowsYear;
    this.chronicle = chronicle;
    this.memory = memory;
    this.peakPssBytes = Collections.unmodifiableMap(peakPssBytes);
    this.homePackages = Collections.unmodifiableSet(homePackages);
    kills = Suppliers.memoize(() -> new Kills(chronicle));
  }

  @Override
  public List<Kind> kinds() {
    return lines == 0 ? List.of() : List.of(Kind.LOGCAT);
  }

  @Override
  public List<Fact> facts() {
    if (lines == 0) {
      return List.of();
    }
    return List.of(
        new Fact("log_lines", "Log lines", lines),
        fact("lmkd_kills", "Low-memory kills", EventType.LMKD_KILL, EventType.KERNEL_KILL),
        fact("oom_kills", "Kills by the kernel's OOM killer", EventType.OOM_KILL),
        fact("activity_manager_kills", "Kills by ActivityManager", EventType.ACTIVITY_MANAGER_KILL),
        fact(
            "resumes",
            "Resumes",
            chronicle.count(EventType.FRONT) > 0 ? EventType.FRONT : EventType.ON_RESUME),
        fact("activity_starts", "Activity starts", EventType.INTENT),
        fact("displayed_launches", "Launches with a Displayed time", EventType.DISPLAYED),
        fact("process_starts", "Process starts", EventType.PROCESS_START),
        fact("pss_samples", "PSS samples", EventType.PSS),
        fact("boots", "Boots", EventType.BOOT));
  }

  /** If not, the year of its times is only a convention. */
  public boolean knowsYear() {
    return knowsYear;
  }

  /** The time of its last event, if that is known. */
  public OptionalLong endMs() {
    long timeMs = chronicle.size() == 0 ? -1 : chronicle.get(chronicle.size() - 1).timeMs();
    return timeMs < 0 ? OptionalLong.empty() : OptionalLong.of(timeMs);
  }

  public ScreenUse screenUse() {
    return screenUse.get();
  }

  /** The packages that answered a HOME intent. */
  public Set<String> homePackages() {
    return homePackages;
  }

  /** Goes through the times that an app came to the front, the launcher and system UI included. */
  public void forEachSwitch(Consumer<AppSwitch> action) {
    SwitchFinder.find(chronicle, action);
  }

  /** The kills in the order they happened. */
  public List<Kill> kills() {
    return kills.get();
  }

  /** The largest am_pss of each process, by its name. */
  public Map<String, Long> peakPssBytes() {
    return peakPssBytes;
  }

  /** Samples of the device's memory in time order; of very many, evenly spaced ones. */
  public List<MemorySample> memory() {
    return memory;
  }

  public void forEachPssSample(Consumer<PssSample> action) {
    forEachTimed(
        EventType.PSS,
        pss -> action.accept(new PssSample(pss.timeMs(), pss.name(), pss.value() * 1024L)));
  }

  public List<Long> bootTimesMs() {
    List<Long> timesMs = new ArrayList<>();
    forEachTimed(EventType.BOOT, boot -> timesMs.add(boot.timeMs()));
    return timesMs;
  }

  private void forEachTimed(EventType type, Consumer<Event> action) {
    for (int i = 0; chronicle.count(type) > 0 && i < chronicle.size(); i++) {
      Event event = chronicle.get(i);
      if (event.type() == type && event.timeMs() >= 0) {
        action.accept(event);
      }
    }
  }

  private ScreenUse findScreenUse() {
    List<Resume> resumes = new ArrayList<>();
    forEachSwitch(
        change -> {
          long timeMs = change.firstMs < 0 ? resumes.size() * UNTIMED_GAP_MS : change.firstMs;
          resumes.add(new Resume(timeMs, change.user(), change.packageName(), change.activity()));
        });
    return new ScreenUse(Collections.unmodifiableList(resumes), bootTimesMs(), homePackages);
  }

  private Fact fact(String key, String label, EventType... types) {
    long count = 0;
    for (EventType type : types) {
      count += chronicle.count(type);
    }
    return new Fact(key, label, count);
  }
}
