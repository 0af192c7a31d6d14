package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.input.SkipReason;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads the output of {@code am start -W}, among whatever else a script printed. */
public final class AmStartParser implements Parser<AmStarts> {
  private static final int MAX_RESULTS = 200_000;
  private static final SkipReason FAILED = new SkipReason("failed_am_start", "failed am start");

  private final Reading reading;
  private final Cursor in = new Cursor();
  private final List<AmStart> results = new ArrayList<>();
  private boolean inCommand;
  private boolean hasStatus;
  private boolean wasStopped;
  private boolean wasInFront;
  private @Nullable Component component;
  private StartState state = StartState.UNSTATED;
  private long totalMs;

  public AmStartParser(Reading reading) {
    this.reading = reading;
  }

  @Override
  public boolean take(String line) {
    in.reset(line, 0);
    in.skipSpaces();
    if (in.take("Stopping: ")) {
      endCommand(false);
      wasStopped = true;
    } else if (in.take("Starting: Intent {")) {
      endCommand(false);
      inCommand = true;
      component = in.seek("cmp=") ? readComponent() : null;
    } else if (in.take("Status: ok") || in.take("Status: timeout")) {
      if (hasStatus) {
        endCommand(false);
      }
      inCommand = true;
      hasStatus = true;
    } else {
      return inCommand && takeResultLine(line);
    }
    return true;
  }

  @Override
  public void startSection(String title) {
    endCommand(false);
  }

  @Override
  public AmStarts finish() {
    endCommand(false);
    return new AmStarts(List.copyOf(results));
  }

  private boolean takeResultLine(String line) {
    if (in.take("Warning: Activity not started")) {
      wasInFront = in.sees("top-most instance");
    } else if (in.take("LaunchState: ")) {
      state = stateOf(in.rest());
    } else if (in.take("Activity: ")) {
      Component shown = readComponent();
      boolean isCut = shown == null || (component != null && isCutFrom(shown, component));
      component = isCut ? component : shown;
    } else if (in.take("TotalTime: ")) {
      long ms = in.count();
      totalMs = in.isSound() ? ms : 0;
    } else if (in.take("WaitTime:") || in.take("Complete")) {
      endCommand(true);
      // Complete follows WaitTime.
      inCommand = line.contains("WaitTime");
    } else if (in.take("Error: ")) {
      reading.skip(FAILED, line);
      hasStatus = false;
      endCommand(false);
    } else {
      return in.take("ThisTime: ") || in.take("Error type ");
    }
    return true;
  }

  /** A TotalTime counts only if a line follows it, since it may be cut off. */
  private void endCommand(boolean isWhole) {
    Component shown = component;
    if (hasStatus && shown != null) {
      if (results.size() == MAX_RESULTS) {
        throw reading.error("is past the limit of 200,000 am start results; give a shorter file");
      }
      results.add(
          new AmStart(
              shown.packageName(),
              shown.activity(),
              wasStopped && state == StartState.UNSTATED ? StartState.COLD : state,
              isWhole && totalMs > 0 ? OptionalLong.of(totalMs) : OptionalLong.empty(),
              wasInFront));
    }
    wasStopped &= !inCommand;
    inCommand = false;
    hasStatus = false;
    wasInFront = false;
    component = null;
    state = StartState.UNSTATED;
    totalMs = 0;
  }

  private @Nullable Component readComponent() {
    Component read = Component.read(in);
    return in.isSound() ? read : null;
  }

  private static boolean isCutFrom(Component shown, Component asked) {
    return shown.packageName().equals(asked.packageName())
        && asked.activity().startsWith(shown.activity());
  }

  private static StartState stateOf(String word) {
    return switch (word) {
      case "COLD" -> StartState.COLD;
      // The activity was there, but had to be created again for a new configuration.
      case "WARM", "RELAUNCH" -> StartState.WARM;
      case "HOT" -> StartState.HOT;
      default -> StartState.UNSTATED;
    };
  }
}
