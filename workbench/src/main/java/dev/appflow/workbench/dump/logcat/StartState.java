package dev.appflow.workbench.dump.logcat;

/** What Android itself says that a launch had to start from. */
public enum StartState {
  COLD,
  WARM,
  HOT,
  UNSTATED
}
