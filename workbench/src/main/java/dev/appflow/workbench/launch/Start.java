package dev.appflow.workbench.launch;

import java.util.Locale;

/** The state of the page cache in which a program is started. */
public enum Start {
  /** The plan's files are evicted. */
  COLD,

  /** They are evicted, and the plan is carried out. */
  PLANNED,

  /** They are evicted, and read whole before the launch. */
  WHOLE_FILES,

  /** They are as a cold start has just left them. */
  WARM;

  /** Returns its name in JSON. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
