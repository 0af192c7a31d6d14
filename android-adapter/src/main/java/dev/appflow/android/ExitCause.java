package dev.appflow.android;

/** Why a process ends. */
public enum ExitCause {
  UNKNOWN,
  LOW_MEMORY,
  PROCESS_LIMIT,
  CRASH,

  /** It exited, or was closed for a reason that has nothing to do with memory. */
  CLOSED
}
