package dev.appflow.workbench.agent;

import dev.appflow.kernel.reclaim.BackEnd;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.policies.PolicyName;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a run of the agent is to do.
 *
 * @param backEnd null for the best that the kernel offers
 * @param roots the absolute directories under which files may be read or protected
 */
public record Settings(
    boolean act,
    PolicyName policy,
    @Nullable BackEnd backEnd,
    Config config,
    List<LaunchProfile> profiles,
    List<String> roots,
    Path proc,
    Path stateDir) {

  /** Returns the sys beside a folder named proc, and otherwise the one inside it. */
  Path sys() {
    return proc.endsWith("proc") ? proc.resolveSibling("sys") : proc.resolve("sys");
  }
}
