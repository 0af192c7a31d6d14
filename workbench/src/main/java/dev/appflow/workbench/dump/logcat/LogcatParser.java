package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.dump.logcat.Event.Origin;
import dev.appflow.workbench.dump.logcat.LogLine.Layout;
import org.jspecify.annotations.Nullable;

/** Reads logcat and the kernel's log, and hands each message to the reader for its tag. */
public final class LogcatParser implements Parser<Log> {
  /** Android Studio indents the later lines of a message by at least this much; dmesg by 3. */
  private static final String INDENT = "   ";

  private final Recorder recorder;
  private final ActivityMessages activityMessages;
  private final ActivityEvents activityEvents;
  private final KillMessages kills;
  private LogLine line = new LogLine();

  /** Scans the next line, so that the last header survives a line that only continues it. */
  private LogLine spare = new LogLine();

  /** The last header's layout, until a line comes that does not continue its message. */
  private @Nullable Layout continued;

  public LogcatParser(Reading reading) {
    recorder = new Recorder(reading);
    activityMessages = new ActivityMessages(recorder);
    activityEvents = new ActivityEvents(recorder);
    kills = new KillMessages(recorder);
  }

  @Override
  public boolean take(String text) {
    // In the long layout, a message may itself look like a header of another layout.
    if (spare.scan(text) && (continued != Layout.LONG || spare.layout() == Layout.LONG)) {
      LogLine scanned = spare;
      spare = line;
      line = scanned;
      continued = line.layout();
      recorder.startLine(line);
      if (continued != Layout.LONG) {
        readMessage(line.message());
      }
      return true;
    }
    if (continues(text)) {
      recorder.startLine(line);
      line.message().reset(text, 0);
      line.message().skipSpaces();
      readMessage(line.message());
      return true;
    }
    continued = null;
    return text.startsWith("--------- beginning of ") || text.startsWith("--------- switch to ");
  }

  @Override
  public void startSection(String title) {
    continued = null;
    kills.endMessage();
    recorder.startSection();
  }

  @Override
  public Log finish() {
    return recorder.finish();
  }

  private boolean continues(String text) {
    return continued != null
        && continued != Layout.PLAIN
        && !text.isBlank()
        && (continued == Layout.LONG || text.startsWith(INDENT));
  }

  private void readMessage(Cursor message) {
    char initial = line.tagInitial();
    if (line.layout() == Layout.DMESG) {
      kills.readKernel(Origin.DMESG, message);
    } else if (initial == 'A' && isActivityManager()) {
      activityMessages.read(message);
    } else if (line.isActivityEvent()) {
      activityEvents.read(line.activityEvent(), message);
    } else if (initial == 'l' && (line.hasTag("lowmemorykiller") || line.hasTag("lmkd"))) {
      kills.read(message);
    } else if (line.hasTag("killinfo")) {
      kills.readKillInfo(message);
    } else if (line.hasTag("sysui_multi_action")) {
      activityEvents.readTransition(message);
    } else if (line.hasTag("boot_progress_ams_ready")) {
      activityEvents.readBoot(message);
    } else if (initial == 0 || line.isFromKernel()) {
      kills.readKernel(Origin.KERNEL_BUFFER, message);
    }
  }

  private boolean isActivityManager() {
    return line.hasTag("ActivityManager") || line.hasTag("ActivityTaskManager");
  }
}
