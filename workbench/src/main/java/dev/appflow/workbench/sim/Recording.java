package dev.appflow.workbench.sim;

import dev.appflow.proto.DeathCause;
import dev.appflow.proto.ReclaimMode;
import java.util.List;
import java.util.OptionalLong;

/**
 * What happened in the measured part of one simulation, in order. Times are on the history's clock.
 *
 * @param memory empty unless it was asked for, as are the phases
 */
public record Recording(
    String user,
    Metrics metrics,
    List<Launch> launches,
    List<Kill> kills,
    List<MemoryUse> memory,
    List<Phase> phases,
    List<Long> bootTimesMs) {
  /** A failed launch is one in which the app itself was killed; its duration means nothing. */
  public record Launch(String app, long timeMs, long durationUs, boolean cold, boolean failed) {
    public boolean isSlow() {
      return !failed && durationUs > Metrics.SLOW_US;
    }
  }

  /** A kill, and how soon the user opened that app again, if they did before the next boot. */
  public record Kill(
      String app, long timeMs, DeathCause cause, long bytes, OptionalLong reopenedAfterMs) {}

  /** All of RAM. */
  public record MemoryUse(
      long timeMs,
      long systemBytes,
      long appBytes,
      long zramBytes,
      long fileBytes,
      long freeBytes) {}

  /** A stretch in which a policy had reclaim in a mode other than the standard one. */
  public record Phase(ReclaimMode mode, long fromMs, long toMs) {}
}
