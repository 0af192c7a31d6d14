package dev.appflow.workbench.dump.usage;

import static java.util.Comparator.comparingLong;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.Multiset;
import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.dump.Resume;
import dev.appflow.workbench.dump.ScreenUse;
import dev.appflow.workbench.input.HeapLimit;
import dev.appflow.workbench.input.SkipReason;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the event lists of {@code dumpsys usagestats}. */
public final class UsageParser implements Parser<Usage> {
  private static final HeapLimit KEPT = HeapLimit.inSmallHeap(500_000, "resume events");
  private static final SkipReason UNREADABLE =
      new SkipReason(
          "unreadable_usage_event", "a usage event that is cut off or has no readable time");
  private static final SkipReason LISTED_BEFORE =
      new SkipReason("repeated_usage_event", "a usage event that an earlier dump listed");

  private static final Pattern USER = Pattern.compile("user=(\\d{1,6})(?: .*)?");
  private static final Pattern HEADING =
      Pattern.compile("Last 24 hour events.*|In-memory (daily|weekly|monthly|yearly) stats");
  private static final Pattern EVENT =
      Pattern.compile(
          "time=(?:\"([^\"]*)\"|(\\d+)) +type=(\\w+) +package=(\\S{1,255}) (?: *class=(\\S+))?");

  /** A resume, or a boot if it has no package. */
  private record Event(EventTime time, int user, String packageName, String activity) {}

  private final Reading reading;
  private final Interner<String> names = Interners.newStrongInterner();
  private final List<Event> kept = new ArrayList<>();

  // Dumps taken hours apart overlap. Within one, equal events are real: times can be to the minute.
  private final Multiset<Event> inAnyDump = HashMultiset.create();
  private final Multiset<Event> inThisDump = HashMultiset.create();
  private boolean present;
  private boolean inDump;
  private int user;
  private long events;
  private long resumes;

  public UsageParser(Reading reading) {
    this.reading = reading;
  }

  @Override
  public boolean take(String line) {
    String text = line.strip();
    if (text.startsWith("time=") && takeEvent(line.stripLeading())) {
      present = inDump = true;
      return true;
    }
    Matcher header = text.startsWith("user=") ? USER.matcher(text) : null;
    if (header != null && header.matches()) {
      user = Integer.parseInt(header.group(1));
      inThisDump.clear();
      return line.startsWith("user=");
    }
    if ((text.startsWith("Last ") || text.startsWith("In-")) && HEADING.matcher(text).matches()) {
      present = inDump = true;
      inThisDump.clear();
    } else if (!text.isEmpty() && !Character.isWhitespace(line.charAt(0))) {
      inDump = false;
    }
    return inDump && !text.isEmpty();
  }

  @Override
  public void startSection(String title) {
    inDump = false;
    user = 0;
    inThisDump.clear();
  }

  @Override
  public Usage finish() {
    boolean monthFirst = isMonthFirst();
    // A work profile logs a start of its own when it is unlocked.
    int firstUser = kept.stream().mapToInt(Event::user).min().orElse(0);
    List<Resume> screen = new ArrayList<>();
    List<Long> bootTimesMs = new ArrayList<>();
    for (Event event : kept) {
      long timeMs = event.time.ms(monthFirst);
      if (!event.packageName.isEmpty()) {
        screen.add(new Resume(timeMs, event.user, event.packageName, event.activity));
      } else if (event.user == firstUser) {
        bootTimesMs.add(timeMs);
      }
    }
    screen.sort(comparingLong(Resume::timeMs));
    if (kept.stream().anyMatch(event -> event.time.toTheMinute())) {
      reading.note(
          "usagestats gives times only to the minute, so launches within one run together");
    }
    return new Usage(present, events, resumes, new ScreenUse(screen, bootTimesMs, Set.of()));
  }

  private boolean takeEvent(String text) {
    // The space after the package, which every version writes, shows that it is not cut off.
    Matcher event = EVENT.matcher(text);
    if (!event.lookingAt()) {
      if (inDump && text.startsWith("time=\"")) {
        reading.skip(UNREADABLE, text);
      }
      return false;
    }
    events++;
    String type = event.group(3);
    boolean resume = type.equals("ACTIVITY_RESUMED") || type.equals("MOVE_TO_FOREGROUND");
    resumes += resume ? 1 : 0;
    if (resume || type.equals("DEVICE_STARTUP")) {
      Optional<EventTime> time = EventTime.parse(event.group(event.group(1) == null ? 2 : 1));
      String packageName = names.intern(resume ? event.group(4) : "");
      String activity = names.intern(event.group(5) == null ? "" : event.group(5));
      time.ifPresentOrElse(
          known -> keep(new Event(known, user, packageName, activity), text),
          () -> reading.skip(UNREADABLE, text));
    }
    return true;
  }

  private void keep(Event event, String line) {
    if (inThisDump.add(event, 1) < inAnyDump.count(event)) {
      reading.skip(LISTED_BEFORE, line);
    } else if (kept.size() == KEPT.most()) {
      throw reading.error(KEPT.problem());
    } else {
      inAnyDump.add(event);
      kept.add(event);
    }
  }

  /** A dump covers a day, so the right reading is the one that keeps its events closest. */
  private boolean isMonthFirst() {
    if (kept.stream().anyMatch(event -> event.time.monthFirstMs() == EventTime.IMPOSSIBLE)) {
      return false;
    }
    return kept.stream().anyMatch(event -> event.time.dayFirstMs() == EventTime.IMPOSSIBLE)
        || spanMs(true) <= spanMs(false);
  }

  private long spanMs(boolean monthFirst) {
    LongSummaryStatistics times =
        kept.stream().mapToLong(event -> event.time.ms(monthFirst)).summaryStatistics();
    return times.getMax() - times.getMin();
  }
}
