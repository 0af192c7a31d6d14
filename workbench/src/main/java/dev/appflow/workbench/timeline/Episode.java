package dev.appflow.workbench.timeline;

/**
 * A run of kills: a storm, or one process's loop.
 *
 * @param process empty for a storm
 * @param freedBytes over the kills that give their size
 */
public record Episode(
    long fromMs, long toMs, int kills, long freedBytes, int user, String process) {
  Episode extendedTo(long timeMs, long moreBytes) {
    return new Episode(fromMs, timeMs, kills + 1, freedBytes + moreBytes, user, process);
  }

  public long lengthMs() {
    return toMs - fromMs;
  }
}
