package dev.appflow.workbench.agent;

import dev.appflow.proto.Decision;

/** Where the agent says what it does. No call may wait for a reader. */
public interface AgentLog {
  /** Tells of a decision, and whether anything was done about it. */
  void decision(long timeMs, Decision decision, boolean acted);

  /** May be called from any thread. */
  void warn(String message);
}
