package dev.appflow.workbench.timeline;

import dev.appflow.workbench.dump.logcat.AmStart;
import dev.appflow.workbench.dump.logcat.AppSwitch;
import dev.appflow.workbench.dump.logcat.StartState;
import java.util.Arrays;
import java.util.OptionalLong;

/** One time that an app came to the front. A long log has many, so the fields are kept plain. */
@SuppressWarnings("EnumOrdinal") // The positions never leave this object.
public final class Launch {
  /** Past this, people notice that they wait. */
  public static final long SLOW_MS = 1000;

  private static final int UNKNOWN = -1;
  private static final Stage[] STAGES = Stage.values();

  private final int user;
  private final String packageName;
  private final String activity;
  private final long startMs;
  private final boolean fromShell;
  private final int fullyDrawnMs;
  private final int[] stagesMs = new int[STAGES.length];
  private LaunchKind kind;
  private int totalMs;

  Launch(AppSwitch change) {
    user = change.user();
    packageName = change.packageName();
    activity = change.activity();
    startMs = change.startMs().orElse(UNKNOWN);
    fromShell = change.isFromShell();
    fullyDrawnMs = (int) change.fullyDrawnMs().orElse(UNKNOWN);
    kind = kindOf(change);
    totalMs = (int) change.totalMs().orElse(UNKNOWN);
    Arrays.fill(stagesMs, UNKNOWN);
    if (startMs != UNKNOWN) {
      split(change);
    }
  }

  Launch(AmStart result) {
    user = 0;
    packageName = result.packageName();
    activity = result.activity();
    startMs = UNKNOWN;
    fromShell = true;
    fullyDrawnMs = UNKNOWN;
    kind = kindOf(result.state());
    totalMs = (int) result.totalMs().orElse(UNKNOWN);
    Arrays.fill(stagesMs, UNKNOWN);
  }

  public int user() {
    return user;
  }

  public String packageName() {
    return packageName;
  }

  /** The class that was shown, after any trampolines; or empty. */
  public String activity() {
    return activity;
  }

  public LaunchKind kind() {
    return kind;
  }

  /** The device's wall clock, read as if it were UTC. */
  public OptionalLong startMs() {
    return known(startMs);
  }

  /** Android's own figure for the time to the first frame. */
  public OptionalLong totalMs() {
    return known(totalMs);
  }

  public OptionalLong fullyDrawnMs() {
    return known(fullyDrawnMs);
  }

  /** Is known only if the log shows both ends of the stage. */
  public OptionalLong stageMs(Stage stage) {
    return known(stagesMs[stage.ordinal()]);
  }

  /** The part of the total that is in no known stage. */
  public OptionalLong unsplitMs() {
    int splitMs = Arrays.stream(stagesMs).filter(ms -> ms != UNKNOWN).sum();
    return totalMs == UNKNOWN ? OptionalLong.empty() : known(Math.max(0, totalMs - splitMs));
  }

  public boolean isSlow() {
    return totalMs > SLOW_MS;
  }

  boolean isFromShell() {
    return fromShell;
  }

  /** Adds what am start said of this same launch. */
  void confirm(Launch result) {
    kind = result.kind == LaunchKind.UNKNOWN ? kind : result.kind;
    totalMs = totalMs == UNKNOWN ? result.totalMs : totalMs;
  }

  private void split(AppSwitch change) {
    long endMs = totalMs == UNKNOWN ? Long.MAX_VALUE : startMs + totalMs;
    long fromMs = startMs;
    boolean fromIsKnown = true;
    for (Stage stage : STAGES) {
      OptionalLong markMs = change.timeMs(stage.end);
      if (markMs.isPresent()) {
        // Lines come from several threads, and Android's stopwatch may start after the first.
        long toMs = Math.min(Math.max(markMs.getAsLong(), fromMs), endMs);
        boolean known = stage == Stage.INTENT ? totalMs != UNKNOWN : fromIsKnown;
        stagesMs[stage.ordinal()] = known ? (int) (toMs - fromMs) : UNKNOWN;
        fromMs = toMs;
        fromIsKnown = true;
      } else if (stage == Stage.INTENT) {
        // Without a total, the launch starts at its first line, which may be the process's start.
        fromIsKnown = totalMs != UNKNOWN || kind != LaunchKind.COLD;
      } else if (stage.isPartOf(kind)) {
        fromIsKnown = false;
      }
    }
  }

  private static LaunchKind kindOf(AppSwitch change) {
    if (change.stated() != StartState.UNSTATED) {
      return kindOf(change.stated());
    }
    return switch (change.found()) {
      case NO_PROCESS -> LaunchKind.COLD;
      case NO_ACTIVITY -> LaunchKind.WARM;
      case ACTIVITY -> LaunchKind.HOT;
      case PROCESS -> LaunchKind.WARM_OR_HOT;
      case UNKNOWN -> LaunchKind.UNKNOWN;
    };
  }

  private static LaunchKind kindOf(StartState state) {
    return switch (state) {
      case COLD -> LaunchKind.COLD;
      case WARM -> LaunchKind.WARM;
      case HOT -> LaunchKind.HOT;
      case UNSTATED -> LaunchKind.UNKNOWN;
    };
  }

  private static OptionalLong known(long value) {
    return value == UNKNOWN ? OptionalLong.empty() : OptionalLong.of(value);
  }
}
