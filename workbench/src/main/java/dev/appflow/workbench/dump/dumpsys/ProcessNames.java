package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.workbench.dump.Reading;

/** What a process's name says of its package. */
public final class ProcessNames {
  /** The most that the engine takes in one snapshot. */
  static final int MAX_PROCESSES = 10_000;

  /** A name as a group. An app chooses it, so its length is bounded here. */
  static final String NAME = "(\\S.{0,999}?)";

  /** On most devices, and its processes are named with a dot where others have a colon. */
  private static final String PLAY_SERVICES = "com.google.android.gms";

  private ProcessNames() {}

  /** Returns the likely package: a manifest may give a process any name. */
  public static String packageOf(String process) {
    if (process.equals("system")) {
      return "android";
    }
    if (process.startsWith(PLAY_SERVICES + ".")) {
      return PLAY_SERVICES;
    }
    int colon = process.indexOf(':');
    return colon > 0 ? process.substring(0, colon) : process;
  }

  static void checkCount(int processes, Reading reading) {
    if (processes > MAX_PROCESSES) {
      throw reading.error("lists over 10,000 processes; give the dumps of one moment");
    }
  }
}
