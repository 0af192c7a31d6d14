package dev.appflow.workbench.dump;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.workbench.dump.dumpsys.ActivityParser;
import dev.appflow.workbench.dump.dumpsys.MeminfoParser;
import dev.appflow.workbench.dump.logcat.AmStartParser;
import dev.appflow.workbench.dump.logcat.LogcatParser;
import dev.appflow.workbench.dump.proc.ProcParser;
import dev.appflow.workbench.dump.usage.UsageParser;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Lines;
import dev.appflow.workbench.input.Source;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Feeds the lines of captures to a parser for each kind. It keeps none of them. */
public final class CaptureReader {
  static final long MAX_LINES = 100_000_000;

  /** What {@code logcat -v color} and terminal recorders add. */
  private static final Pattern COLOUR = Pattern.compile("\u001b\\[[\\d;?]*[A-Za-z]");

  private final Tally tally = new Tally();
  private final LogcatParser log = new LogcatParser(tally);
  private final MeminfoParser meminfo = new MeminfoParser(tally);
  private final UsageParser usage = new UsageParser(tally);
  private final ActivityParser activity = new ActivityParser(tally);
  private final AmStartParser amStarts = new AmStartParser(tally);
  private final ProcParser proc = new ProcParser(tally);
  private final List<Parser<?>> dumps = List.of(meminfo, usage, activity, amStarts, proc);
  private final Kind[] wanted;
  private boolean inWantedSection;
  private boolean fileIsCapture;

  /** Takes the kinds to suggest for a file that is no capture; by default, a bugreport. */
  public CaptureReader(Kind... wanted) {
    this.wanted = wanted.length == 0 ? new Kind[] {Kind.BUGREPORT} : wanted.clone();
  }

  /** Returns whether a source starts as a capture does, and leaves it unread. */
  public static boolean recognises(Source source) {
    if (source.skippedFiles() > 0 && source.fileName().matches("(.*/)?(bugreport|dumpstate).*")) {
      return true;
    }
    CaptureReader trial = new CaptureReader();
    try (Source head = source.head()) {
      trial.readLines(head);
    }
    Captures found = trial.finish();
    return !found.kinds().isEmpty() || found.account().skippedSections().count() > 0;
  }

  public void read(String fileOrDash) {
    try (Source source = CaptureFiles.open(fileOrDash)) {
      read(source);
    }
  }

  /** Reads a source from {@link CaptureFiles#open} to its end. */
  public void read(Source source) {
    read(
        source,
        whatItIs ->
            new InputException(
                source.name() + ": " + whatItIs + "; capture with " + Kind.commands(wanted)));
  }

  /** As above, with an error of the caller's own for a file that turns out to be no capture. */
  public void read(Source source, Function<String, InputException> noCapture) {
    fileIsCapture = false;
    String whatItIs = null;
    do {
      Optional<String> unreadable = NoCapture.describeUnreadable(source);
      if (unreadable.isPresent()) {
        tally.skipFile(source.fileName());
      }
      String description = unreadable.orElseGet(() -> NoCapture.describeText(readLines(source)));
      whatItIs = whatItIs == null ? description : whatItIs;
    } while (source.nextFile());
    tally.endFile(source);
    if (!fileIsCapture) {
      throw noCapture.apply(whatItIs);
    }
  }

  public Captures finish() {
    return new Captures(
        meminfo.finish(),
        usage.finish(),
        log.finish(),
        activity.finish(),
        amStarts.finish(),
        proc.finish(),
        tally.account());
  }

  /** Returns the first line that is not blank. */
  @CanIgnoreReturnValue
  private String readLines(Source source) {
    Lines lines = Lines.ofDump(source);
    tally.startFile(source.name(), lines);
    startSection(new Sections.Start("", true));
    String first = "";
    for (String line; (line = lines.next()) != null; ) {
      if (tally.countLine() > MAX_LINES) {
        throw tally.error("is past the limit of 100,000,000 lines; give a shorter capture");
      }
      if (first.isEmpty() && !line.isBlank()) {
        first = line;
      }
      take(line.indexOf('\u001b') < 0 ? line : COLOUR.matcher(line).replaceAll(""));
    }
    return first;
  }

  private void take(String line) {
    Optional<Sections.Start> start =
        Sections.mayFrame(line) ? Sections.start(line) : Optional.empty();
    if (start.isPresent()) {
      Sections.capturedAt(line).ifPresent(tally::startBugreport);
      startSection(start.get());
    } else if (line.startsWith("*** SERVICE ")) {
      Sections.timeout(line).ifPresent(tally::note);
    } else if (inWantedSection && offer(line)) {
      fileIsCapture = true;
    } else if (!line.isBlank()) {
      tally.countOtherLine();
    }
  }

  private boolean offer(String line) {
    // A log's messages may quote any dump, and its lines are by far the most.
    if (log.take(line)) {
      return true;
    }
    // All the others see the line, as one that starts a dump also ends the dump before.
    boolean taken = false;
    for (Parser<?> parser : dumps) {
      taken |= parser.take(line);
    }
    return taken;
  }

  private void startSection(Sections.Start start) {
    inWantedSection = start.isWanted();
    if (!inWantedSection) {
      tally.skipSection(start.title());
    }
    log.startSection(start.title());
    dumps.forEach(parser -> parser.startSection(start.title()));
  }
}
