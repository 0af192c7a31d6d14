package dev.appflow.workbench.timeline;

/** How much of an app a launch had to start. */
public enum LaunchKind {
  /** Its process. */
  COLD("cold"),

  /** An activity, in a process that was running. */
  WARM("warm"),

  /** Nothing: the activity was there. */
  HOT("hot"),

  /** The process was running, and the log shows no more. */
  WARM_OR_HOT("warm or hot"),

  UNKNOWN("unknown");

  private final String label;

  LaunchKind(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}
