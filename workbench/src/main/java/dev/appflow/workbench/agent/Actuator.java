package dev.appflow.workbench.agent;

import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.proto.Decision;
import dev.appflow.proto.ProcessSnapshot;
import java.util.List;

/** All that the agent can do to the machine. */
public interface Actuator {
  /** That of an agent which only observes. */
  Actuator NONE = decision -> false;

  /** Carries out or hands over a decision without waiting, and returns whether it did. */
  boolean execute(Decision decision);

  /** Takes a runtime's regions, if it guides swap. */
  default void setRegions(int pid, List<AddressRange> hot, List<AddressRange> cold) {}

  /** Adds what it knows of the processes' hot ranges. */
  default ProcessSnapshot withHotBytes(ProcessSnapshot snapshot) {
    return snapshot;
  }

  /** Called after each snapshot, which is every second or so. */
  default void maintain() {}
}
