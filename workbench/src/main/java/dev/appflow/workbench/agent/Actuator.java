package dev.appflow.workbench.agent;

import dev.appflow.proto.Decision;

/** All that the agent can do to the machine. */
public interface Actuator {
  /** That of an agent which only observes. */
  Actuator NONE = decision -> false;

  /** Carries out or hands over a decision without waiting, and returns whether it did. */
  boolean execute(Decision decision);

  /** Called after each snapshot, which is every second or so. */
  default void maintain() {}
}
