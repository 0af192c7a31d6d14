package dev.appflow.workbench.agent;

import static dev.appflow.proto.Event.KindCase.LAUNCH_FINISHED;
import static dev.appflow.proto.Event.KindCase.LAUNCH_STARTED;
import static dev.appflow.proto.Event.KindCase.MEMORY_SAMPLE;
import static dev.appflow.proto.Event.KindCase.PROCESS_SNAPSHOT;
import static dev.appflow.proto.Event.KindCase.TICK;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.process.AppProcesses;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.linux.ProcScorer;
import dev.appflow.proto.Config;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.workbench.agent.Totals.Count;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.sim.Policy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class AgentTest {
  private final List<Event> events = new ArrayList<>();
  private final List<String> calls = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Totals totals = new Totals();
  private final FakeMachine machine;
  private final AppProcesses processes;
  private final Agent agent;
  private Policy policy = event -> Decisions.getDefaultInstance();
  private long nowMs;

  AgentTest(@TempDir Path dir) throws IOException {
    machine = new FakeMachine(dir);
    processes =
        new AppProcesses(
            machine.proc,
            pid -> PidfdProcess.hold(LinuxCalls.load(), pid),
            new ProcScorer(machine.proc),
            0,
            e -> warnings.add("" + e));
    AgentLog log =
        new AgentLog() {
          @Override
          public void decision(long timeMs, Decision decision, boolean acted) {
            calls.add("log");
          }

          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    Ticker ticker =
        new Ticker() {
          @Override
          public long read() {
            return nowMs * 1_000_000;
          }
        };
    Policy recording =
        event -> {
          events.add(event);
          return policy.onEvent(event);
        };
    Actuator slow =
        decision -> {
          nowMs += 3;
          return calls.add("act");
        };
    ProcSampler sampler = new ProcSampler(machine.proc, dir, 4096);
    agent = new Agent(recording, sampler, processes, slow, log, totals, ticker);
  }

  @AfterEach
  void endChildren() {
    processes.close();
    machine.close();
  }

  @Test
  void samplesBeforeALaunchAndTakesASnapshotAfterEachCommand() throws IOException {
    obey("launch mail");
    obey("process mail " + machine.start(0).pid());
    obey("ready mail");

    assertThat(kinds())
        .containsExactly(
            MEMORY_SAMPLE,
            LAUNCH_STARTED,
            PROCESS_SNAPSHOT,
            PROCESS_SNAPSHOT,
            LAUNCH_FINISHED,
            PROCESS_SNAPSHOT);
    assertThat(events.get(1).getLaunchStarted().hasLocalTimeMs()).isTrue();
  }

  @Test
  void aLaunchIsColdUnlessAGivenProcessLives() throws Exception {
    Process child = machine.start(900);
    obey("process mail " + child.pid());
    obey("launch mail");
    child.destroyForcibly().waitFor();
    obey("launch mail");

    assertThat(events)
        .filteredOn(Event::hasLaunchStarted)
        .extracting(event -> event.getLaunchStarted().getKind())
        .containsExactly(LaunchKind.LAUNCH_KIND_HOT, LaunchKind.LAUNCH_KIND_COLD);
  }

  @Test
  void samplesWhenAskedOnAStallAndSlowlyOtherwise() {
    agent.runDue();
    assertThat(agent.untilDueMs()).isEqualTo(1000);

    policy = event -> Decisions.newBuilder().setWakeAfterMs(100).build();
    agent.memoryStalled();
    agent.runDue();
    assertThat(agent.untilDueMs()).isEqualTo(100);
    pass(99);
    assertThat(totals.get(Count.SAMPLES)).isEqualTo(2);
    pass(1);
    assertThat(totals.get(Count.SAMPLES)).isEqualTo(3);
  }

  @Test
  void actsOnEverythingBeforeItLogsAnything() {
    policy = event -> Decisions.newBuilder().addDecisions(Decision.getDefaultInstance()).build();

    obey("launch mail");

    assertThat(calls).containsExactly("act", "act", "act", "log", "log", "log");
    assertThat(totals.medianHandoverMs()).hasValue(6);
  }

  @Test
  void blamesTheOomKillerForAsManyRecentDeathsAsItCaused() throws Exception {
    List<Process> children = List.of(machine.start(900), machine.start(900), machine.start(900));
    for (Process child : children) {
      obey("process app" + child.pid() + " " + child.pid());
    }
    pass(1000);
    machine.setOomKills(5);
    children.get(0).destroyForcibly().waitFor();
    children.get(1).destroyForcibly().waitFor();
    pass(1000);
    machine.setOomKills(6);
    pass(1000);
    pass(5000);
    children.get(2).destroyForcibly().waitFor();
    pass(1000);

    assertThat(events)
        .filteredOn(Event::hasProcessDied)
        .extracting(event -> event.getProcessDied().getCause())
        .containsExactly(
            DeathCause.DEATH_CAUSE_LOW_MEMORY,
            DeathCause.DEATH_CAUSE_UNSPECIFIED,
            DeathCause.DEATH_CAUSE_UNSPECIFIED);
  }

  @Test
  void ticksAndWarnsOnceWhileMemoryCannotBeSampled() throws IOException {
    machine.write("meminfo", "");
    pass(1000);
    pass(1000);

    assertThat(kinds()).containsExactly(TICK, PROCESS_SNAPSHOT, TICK, PROCESS_SNAPSHOT);
    assertThat(warnings).singleElement().asString().contains("meminfo");
  }

  @Test
  void saysOnceThatAProcessOutOfUseIsNotCached() throws IOException {
    obey("launch mail");
    obey("process mail " + machine.start(0).pid());
    obey("process maps " + machine.start(900).pid());
    obey("launch maps");
    assertThat(warnings).isEmpty();

    obey("launch notes");
    pass(1000);

    assertThat(warnings).singleElement().asString().contains("u0/mail is not cached");
  }

  @Test
  void goesOnAfterAnInvalidEventOrAFault() {
    policy = PolicyName.APPFLOW.createForDevice(Config.getDefaultInstance());
    agent.addProfile(LaunchProfile.getDefaultInstance());
    obey("launch mail");
    Decision undo =
        Decision.newBuilder()
            .setKillRanking(KillRanking.getDefaultInstance())
            .setReason(
                Reason.newBuilder().setCode(ReasonCode.REASON_CODE_ENGINE_FAULT).setDetail("oops"))
            .build();
    policy = event -> Decisions.newBuilder().addDecisions(undo).build();
    agent.preloadEnded(PreloadOutcome.getDefaultInstance());

    assertThat(totals.get(Count.INVALID_EVENTS)).isEqualTo(1);
    assertThat(totals.get(Count.LAUNCHES)).isEqualTo(1);
    assertThat(totals.get(Count.ENGINE_FAULTS)).isEqualTo(1);
    assertThat(warnings).containsExactly("the engine has faulted: oops");
  }

  private void obey(String line) {
    agent.obey(Command.parse(line, new AppNames(List.of())).orElseThrow(), nowMs * 1_000_000);
  }

  private void pass(long ms) {
    nowMs += ms;
    agent.runDue();
  }

  private List<Event.KindCase> kinds() {
    return events.stream().map(Event::getKindCase).toList();
  }
}
