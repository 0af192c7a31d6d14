package dev.appflow.workbench.dump;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;

/** A kind of capture, and the command that produces it. */
public enum Kind {
  BUGREPORT("bugreport", "adb bugreport"),
  LOGCAT("logcat", "adb logcat -b all -d"),
  AM_START("am start -W", "adb shell am start -W PACKAGE"),
  USAGESTATS("dumpsys usagestats", "adb shell dumpsys usagestats"),
  MEMINFO("dumpsys meminfo", "adb shell dumpsys meminfo"),
  PROCESSES("dumpsys activity processes", "adb shell dumpsys activity processes"),
  EXIT_INFO("dumpsys activity exit-info", "adb shell dumpsys activity exit-info"),
  LMK("dumpsys activity lmk", "adb shell dumpsys activity lmk"),
  PROC_MEMINFO("/proc/meminfo", "adb shell cat /proc/meminfo"),
  PROC_VMSTAT("/proc/vmstat", "adb shell cat /proc/vmstat"),
  PROC_ZONEINFO("/proc/zoneinfo", "adb shell cat /proc/zoneinfo"),
  PROC_PRESSURE("/proc/pressure/memory", "adb shell cat /proc/pressure/memory"),
  PROC_STATUS("/proc/PID/status", "adb shell cat /proc/PID/status");

  private final String label;
  private final String command;

  Kind(String label, String command) {
    this.label = label;
    this.command = command;
  }

  public String label() {
    return label;
  }

  /** Returns the commands that produce these kinds, as alternatives in a message. */
  public static String commands(Kind... kinds) {
    return Arrays.stream(kinds).map(kind -> "'" + kind.command + "'").collect(joining(" or "));
  }
}
