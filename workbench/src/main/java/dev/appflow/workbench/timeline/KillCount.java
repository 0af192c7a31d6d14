package dev.appflow.workbench.timeline;

import dev.appflow.workbench.dump.logcat.Kill;
import java.util.OptionalLong;

/** The sums over some kills. */
public final class KillCount {
  private int kills;
  private int underPressure;
  private int needless;
  private int backByUser;
  private int sized;
  private long freedBytes;

  void add(Kill kill, boolean isNeedless) {
    kills++;
    underPressure += KillRules.isUnderPressure(kill) ? 1 : 0;
    needless += isNeedless ? 1 : 0;
    backByUser += isNeedless && KillRules.isByUser(kill.restart().orElseThrow()) ? 1 : 0;
    sized += kill.rssBytes().isPresent() ? 1 : 0;
    freedBytes += kill.rssBytes().orElse(0);
  }

  public int kills() {
    return kills;
  }

  /** Those by lmkd or the kernel. */
  public int underPressure() {
    return underPressure;
  }

  public int needless() {
    return needless;
  }

  /** The needless kills after which it was the user who came back. */
  public int needlessForUser() {
    return backByUser;
  }

  /** The victims' RSS, over the kills that give it. */
  public OptionalLong freedBytes() {
    return sized == 0 ? OptionalLong.empty() : OptionalLong.of(freedBytes);
  }
}
