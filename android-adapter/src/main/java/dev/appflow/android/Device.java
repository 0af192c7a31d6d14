package dev.appflow.android;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What the service asks of Android. An implementation translates, and decides nothing.
 *
 * <p>The clocks and {@link #warn} are called from any thread; the rest from the service's own,
 * which holds no lock.
 */
public interface Device {
  /** Returns the time since boot, with sleep. */
  long elapsedMs();

  /** Returns the time since boot, without sleep. It must not wait or allocate. */
  long uptimeMs();

  /** Returns what the user's clock shows, in milliseconds since 1970. */
  long localTimeMs();

  int pageSizeBytes();

  boolean isVehicle();

  boolean isScreenOn();

  /** Returns the flags that are set, by name. */
  Map<String, String> flags();

  /** Sets a flag, or with an empty value unsets it, and returns whether that was stored. */
  boolean setFlag(String name, String value);

  /** Returns the users who can see a screen: the current one, their profiles, passengers. */
  List<Integer> visibleUsers();

  /** Returns whose copy of the package was last brought to the front, if that can be told. */
  OptionalInt frontUserOf(String packageName);

  Optional<InstalledApp> installedApp(int userId, String packageName);

  /** Returns whether users only pass through it, as through the home screen or a chooser. */
  boolean isPassage(int userId, String packageName);

  RunningProcesses processes();

  /** Returns what a process holds, or empty if it has ended. */
  Optional<Footprint> footprint(int pid);

  /** Returns why a process ended, as far as Android knows yet. */
  ExitCause exitCause(int uid, int pid);

  /**
   * Kills those of the processes that still run, unless any of them is no longer cached. Looking
   * and killing are one step.
   *
   * @param why the victim can read this, so it names no other app
   * @return whether any was killed
   */
  boolean killIfCached(List<RunningProcess> processes, ExitCause cause, String why);

  /** Has Android score every process again, which takes each past the {@link ScoreBoard}. */
  void updateScores();

  void warn(String message, @Nullable Throwable cause);

  /** A process's anonymous memory, in RAM and in swap. */
  record Footprint(long anonBytes, long swapBytes) {}
}
