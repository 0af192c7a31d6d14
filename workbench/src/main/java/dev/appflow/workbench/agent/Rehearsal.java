package dev.appflow.workbench.agent;

import com.google.common.base.Ticker;
import com.google.common.collect.Iterables;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.process.AppProcesses;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.linux.ProcScorer;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.LaunchProfile;
import java.util.List;

/**
 * Plays a few launches to an agent that cannot act and is then thrown away. Otherwise the first
 * real launch would wait while the JVM loads and links the code that decides it.
 */
final class Rehearsal implements AgentLog {
  private static final List<String> LINES =
      List.of("launch a", "ready a", "launch b", "ready b", "launch a", "ready a");

  private Rehearsal() {}

  static void run(Settings settings, Config config, ProcSampler sampler) {
    Ticker ticker = Ticker.systemTicker();
    Agent agent =
        new Agent(
            settings.policy().createForDevice(config),
            sampler,
            new AppProcesses(
                settings.proc(),
                pid -> PidfdProcess.hold(LinuxCalls.load(), pid),
                new ProcScorer(settings.proc()),
                0,
                unused -> {}),
            Actuator.NONE,
            new Rehearsal(),
            new Totals(),
            ticker);
    AppNames names = new AppNames(List.of());
    for (LaunchProfile profile : Iterables.limit(settings.profiles(), 1)) {
      agent.addProfile(profile.toBuilder().setApp(names.resolve("a")).build());
    }
    for (String line : LINES) {
      agent.obey(Command.parse(line, names).orElseThrow(), ticker.read());
    }
  }

  @Override
  public void decision(long timeMs, Decision decision, boolean acted) {}

  @Override
  public void warn(String message) {}
}
