package dev.appflow.workbench.sim;

import dev.appflow.workbench.history.UserHistory;
import java.util.function.IntPredicate;

/**
 * What one user does with one device.
 *
 * @param rebootsBefore the launches before which the device restarts
 * @param measured the launches that count; the others only set the scene
 */
public record Script(UserHistory history, IntPredicate rebootsBefore, IntPredicate measured) {
  /** Returns the script that plays a history as it is, and measures all of it. */
  public static Script of(UserHistory history) {
    return new Script(history, history::rebootsBefore, unused -> true);
  }

  /** Returns this script with its first launches left unmeasured. */
  public Script afterWarmUp(int launches) {
    return new Script(history, rebootsBefore, measured.and(i -> i >= launches));
  }
}
