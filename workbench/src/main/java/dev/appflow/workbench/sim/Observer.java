package dev.appflow.workbench.sim;

import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;

/** Watches a simulation. But for boots, it is told only of the part that is measured. */
interface Observer {
  Observer NONE = new Observer() {};

  /** Takes the history's time, in microseconds, at which the new device's clock read zero. */
  default void booted(long zeroUs) {}

  default void opening(Device device, InstalledApp app) {}

  default void launched(Device device, AppProcess process, long startUs, boolean cold) {}

  /** Comes before the decisions are carried out. */
  default void decided(Device device, Event event, Decisions decisions) {}

  /** Comes at the same points under every policy: around each launch, and after the app's use. */
  default void sample(Device device) {}
}
